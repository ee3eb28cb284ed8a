// Which sentences teach a model most.
import { Heap } from '../../crf/heap.js';
import type { Segmenter } from '../../segment/segmenter.js';
import { cutProbabilities } from '../model-hints.js';

/** The share of a context's weight that is left once a chosen sentence has it. */
const WEIGHT_LEFT = 0.3;
/** What it costs the user to start on a sentence, in characters read. */
const COST_OF_SENTENCE = 10;

/**
 * The indices of the `count` texts whose labels would teach the model most, best first. A gap is worth the chance that
 * the model is wrong there, times the root of how many texts have the same two characters around a gap.
 */
export function rankSentences(model: Segmenter, texts: readonly string[], count: number): number[] {
  const frequencies = new Map<string, number>();
  const doubts = texts.map((text) => {
    const byContext = new Map<string, number>();
    cutProbabilities(model, text).forEach((probability, gap) => {
      if (probability === 0 || probability === 1) return;
      const context = text.slice(gap - 1, gap + 1);
      const doubt = Math.min(probability, 1 - probability);
      byContext.set(context, Math.max(doubt, byContext.get(context) ?? 0));
    });
    for (const context of byContext.keys()) frequencies.set(context, (frequencies.get(context) ?? 0) + 1);
    return byContext;
  });
  const weights = new Map([...frequencies].map(([context, frequency]) => [context, Math.sqrt(frequency)]));
  const valueOf = (index: number): number => {
    let sum = 0;
    for (const [context, doubt] of doubts[index]) sum += doubt * (weights.get(context) ?? 0);
    return sum / (texts[index].length + COST_OF_SENTENCE);
  };
  // Values only fall as texts are chosen, so a text need be valued again only when it reaches the top.
  const bestFirst = new Heap<{ index: number; value: number }>((one, other) => other.value - one.value);
  texts.forEach((_, index) => bestFirst.push({ index, value: valueOf(index) }));
  const ranked: number[] = [];
  for (let top = bestFirst.pop(); top && ranked.length < count; top = bestFirst.pop()) {
    const value = valueOf(top.index);
    if (value < top.value) {
      bestFirst.push({ index: top.index, value });
      continue;
    }
    ranked.push(top.index);
    for (const context of doubts[top.index].keys()) weights.set(context, WEIGHT_LEFT * (weights.get(context) ?? 0));
  }
  return ranked;
}
