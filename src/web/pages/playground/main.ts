import { formatCount } from '../../../evaluation/figures.js';
import type { Segmenter } from '../../../segment/segmenter.js';
import type { Token } from '../../../segment/tokens.js';
import { BOUNDARY, isBlank, NO_BOUNDARY, UNKNOWN, type Sentence } from '../../../text/sentence.js';
import { Answers } from './answers.js';
import { byId, element } from './dom.js';
import { GapCursor } from './gaps.js';
import { ModelPicker, type NamedModel } from './models.js';
import { isSample, sampleFor } from './samples.js';
import { among, isWord, renderAlternatives, renderCut } from './words.js';

/** The page, not the segmenter, is what a longer text would slow down. */
const MOST_UNITS_SHOWN = 4000;
const ALTERNATIVES_SHOWN = 3;
const ANSWERS_FILE = 'answers.partial';

const textBox = byId('text') as HTMLTextAreaElement;
const entryBox = byId('entry') as HTMLInputElement;
const answers = new Answers();
const userWords = new Set<string>();
let models: (NamedModel & { readonly withUserWords: Segmenter })[] = [];

/** The start of a line, with its answers. They are saved with the whole line, since its end counts as a boundary. */
function shownPart(line: string, length: number): Sentence {
  return { text: line.slice(0, length), marks: answers.sentenceOf(line).marks.slice(0, length + 1) };
}

function showAlternatives(): void {
  const { value, selectionStart } = textBox;
  const line = value.split('\n')[value.slice(0, selectionStart).split('\n').length - 1];
  const model = models.at(-1)?.withUserWords;
  const isShown = model?.hasProbabilities && !isBlank(line);
  byId('alternatives-card').hidden = !isShown;
  if (!isShown) return;
  const alternatives = model.alternatives(shownPart(line, MOST_UNITS_SHOWN), ALTERNATIVES_SHOWN);
  byId('alternatives-model').textContent = models.length > 1 ? `, by ${models[1].name}` : '';
  byId('alternatives').replaceChildren(...renderAlternatives(alternatives));
}

function showAnswers(): void {
  const { count } = answers;
  const name = models.at(-1)?.name ?? 'MODEL';
  byId('answer-count').textContent = count === 0 ? 'none yet' : formatCount(count, 'gap');
  (byId('save') as HTMLButtonElement).disabled = count === 0;
  (byId('undo') as HTMLButtonElement).disabled = !answers.canUndo;
  const from = /^[\p{L}\p{N}_./-]+$/u.test(name) ? name : 'MODEL';
  byId('from').textContent = from;
}

function showSummary(cuts: readonly (readonly Token[][])[]): void {
  const words = models.map((_, side) => cuts.flatMap((line) => line[side]).filter(isWord).length);
  const places = cuts.flatMap(([first, second = first]) => {
    const [isShared, starts] = [among(second), new Set(second.map(({ start }) => start))];
    return first.filter((token) => starts.has(token.start) && !isShared(token));
  }).length;
  const parts = [words.join(' and ')];
  if (models.length > 1) parts.push(places > 0 ? `which differ in ${formatCount(places, 'place')}` : 'all alike');
  if (textBox.value.length > MOST_UNITS_SHOWN) parts.push(`in the first ${MOST_UNITS_SHOWN} characters`);
  byId('summary').textContent = parts.join(', ');
}

function showWords(): void {
  const rows: HTMLElement[] = [];
  const cuts: Token[][][] = [];
  let room = MOST_UNITS_SHOWN;
  for (const [number, line] of textBox.value.split('\n').entries()) {
    if (room <= 0 || models.length === 0) break;
    const answered = shownPart(line, room);
    room -= line.length + 1;
    if (isBlank(answered.text)) continue;
    const both = models.map(({ withUserWords: model }) =>
      model.tokens(answered, { confidence: model.hasProbabilities }),
    );
    const sides = models.map(({ name, model }, side) => {
      const [tokens, other = tokens] = [both[side], both[1 - side]];
      const plain = userWords.size > 0 ? model.tokens(answered) : tokens;
      const cell = element('div', 'side', element('h3', '', name), renderCut({ answered, tokens, plain, other }));
      Object.assign(cell.dataset, { line: number, side });
      return cell;
    });
    rows.push(element('div', 'row', ...sides));
    cuts.push(both);
  }
  byId('results').classList.toggle('paired', models.length > 1);
  byId('words').replaceChildren(...rows);
  cursor.restore();
  showSummary(cuts);
  showAlternatives();
  showAnswers();
}

function useModels(chosen: readonly NamedModel[]): void {
  const entries = [...userWords].map((entry) => entry.split('|').filter((piece) => piece !== ''));
  models = chosen.map(({ name, model }) => ({ name, model, withUserWords: model.with({ userWords: entries }) }));
  showWords();
}

function showUserWords(): void {
  const items = [...userWords].map((entry) => {
    const button = element('button', '', `${entry} ×`);
    button.ariaLabel = `Remove ${entry}`;
    button.addEventListener('click', () => {
      userWords.delete(entry);
      showUserWords();
      entryBox.focus();
    });
    return element('li', '', button);
  });
  byId('user-words').replaceChildren(...items);
  useModels(models);
}

const cursor = new GapCursor(byId('words'), ({ line, gap }, isCut) => {
  const text = textBox.value.split('\n')[line];
  const isAnswered = answers.sentenceOf(text).marks[gap] !== UNKNOWN;
  answers.add([text, gap, isAnswered ? UNKNOWN : isCut ? NO_BOUNDARY : BOUNDARY]);
  showWords();
});

textBox.addEventListener('input', showWords);
for (const type of ['click', 'keyup']) textBox.addEventListener(type, showAlternatives);
byId('add').addEventListener('submit', (event) => {
  event.preventDefault();
  const entry = entryBox.value.trim();
  if (!isBlank(entry.replaceAll('|', ''))) userWords.add(entry);
  entryBox.value = '';
  showUserWords();
});
byId('save').addEventListener('click', () => answers.save(ANSWERS_FILE));
byId('undo').addEventListener('click', () => {
  answers.undo();
  showWords();
});
addEventListener('beforeunload', (event) => {
  if (!answers.isSaved) event.preventDefault();
});

await new ModelPicker((chosen) => {
  const sample = sampleFor(chosen[0].model);
  for (const id of ['text', 'words', 'alternatives', 'user-words']) byId(id).lang = sample?.language ?? '';
  if (sample && (textBox.value === '' || isSample(textBox.value))) {
    textBox.value = sample.text;
    textBox.setSelectionRange(0, 0);
  }
  useModels(chosen);
}).start();
