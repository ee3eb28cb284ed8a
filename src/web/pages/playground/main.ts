import { doubtfulGaps, languageOf, wordsAgainstRules } from '../../../annotation/model-hints.js';
import { formatCount } from '../../../evaluation/figures.js';
import { READY_MODELS } from '../../../loading/load.js';
import type { Segmenter } from '../../../segment/segmenter.js';
import type { Token } from '../../../segment/tokens.js';
import { quoteForShell } from '../../../support/terminal.js';
import { markGraphemes } from '../../../text/graphemes.js';
import { isBlank, NO_BOUNDARY, rawSentence, sentenceFromEnds, wordsOf, type Sentence } from '../../../text/sentence.js';
import { button, byId, element, showCommand, wordList } from '../dom.js';
import { CutEditor, ruleNotices } from '../editor.js';
import { Corrections } from './corrections.js';
import { ModelPicker, type NamedModel } from './models.js';
import { recall, remember } from './storage.js';
import { among, isWord, renderAlternatives, renderCut } from './words.js';

/** A longer text would make the page slow to draw. */
const MOST_UNITS_SHOWN = 4000;
const ALTERNATIVES_SHOWN = 3;
/** What the text box holds until the user types. */
const SAMPLES = new Map([
  ['ja', '新しい抹茶ラテが駅前のカフェで人気になっています。\n詳しくはhttps://example.com/menuをご覧ください。'],
  ['zh', '这家书店周末会举办免费的读书活动。\n报名请写信到help@example.org，名额有限。'],
  ['th', 'วันนี้อากาศดีมากเราจึงไปเดินเล่นที่สวนสาธารณะ\nค่าเข้าชมทั้งหมด 1,284.75 บาท'],
]);

const textBox = byId<HTMLTextAreaElement>('text');
const entryBox = byId<HTMLInputElement>('entry');
const differencesBox = byId<HTMLInputElement>('differences');
let models: (NamedModel & { readonly withUserWords: Segmenter })[] = [];
/** The model that the corrections are for: the user's own if one is open. */
let base: NamedModel;
let corrections: Corrections;
/** The number of the line that is open in the editor. */
let editedLine: number | undefined;

const editorNotices = element('div', '');
const editor = new CutEditor((hasChanged) => {
  if (!hasChanged) return;
  corrections.set(editor.sentence);
  editorNotices.replaceChildren(...noticesOn(editor.sentence));
  showCorrections();
});

/** As much of the start of a line as fits in `length` UTF-16 units, in whole graphemes. */
function startOf(line: string, length: number): string {
  if (line.length <= length) return line;
  const sentence = rawSentence(line.slice(0, length + 2));
  markGraphemes(sentence);
  while (sentence.marks[length] === NO_BOUNDARY) length--;
  return line.slice(0, length);
}

function noticesOn(sentence: Sentence): HTMLElement[] {
  return ruleNotices(wordsAgainstRules(base.model, sentence));
}

function showAlternatives(): void {
  const { value, selectionStart } = textBox;
  const line = startOf(value.split('\n')[value.slice(0, selectionStart).split('\n').length - 1], MOST_UNITS_SHOWN);
  const model = models.at(-1)?.withUserWords;
  const isShown = model?.hasProbabilities && !isBlank(line);
  byId('alternatives-card').hidden = !isShown;
  if (!isShown) return;
  byId('alternatives-model').textContent = models.length > 1 ? `, by ${models[1].name}` : '';
  byId('alternatives').replaceChildren(...renderAlternatives(model.alternatives(line, ALTERNATIVES_SHOWN)));
}

function removeCorrection(text: string): void {
  corrections.remove(text);
  closeEditor();
}

function showCorrections(): void {
  const sentences = [...corrections.all().values()];
  const items = sentences.map((sentence) => {
    const remove = button('Remove', 'small', () => removeCorrection(sentence.text));
    return element('li', '', element('div', '', wordList(wordsOf(sentence)), ...noticesOn(sentence)), remove);
  });
  byId('corrections').replaceChildren(...items.reverse());
  byId('correction-count').textContent = items.length === 0 ? 'none yet' : formatCount(items.length, 'line');
  for (const id of ['save', 'clear']) byId<HTMLButtonElement>(id).disabled = items.length === 0;
  showCommand('command', `kireme train ${corrections.fileName} --from ${quoteForShell(base.path)} -o corrected.kireme`);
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

function openEditor(line: number, sentence: Sentence, doubtful?: readonly number[]): void {
  editedLine = line;
  editor.open(sentence, doubtful);
  editorNotices.replaceChildren(...noticesOn(sentence));
  showWords();
  editor.focus();
}

function closeEditor(): void {
  const line = editedLine;
  editedLine = undefined;
  showWords();
  document.querySelector<HTMLElement>(`[data-line="${line}"] button`)?.focus({ preventScroll: true });
}

function confirmCut(sentence: Sentence): void {
  corrections.set(sentence);
  closeEditor();
}

/** The user's cut of a line, under the models' own. */
function renderYours(line: number, corrected: Sentence | undefined): HTMLElement[] {
  if (line === editedLine) {
    const hint = element('span', 'hint', 'Click a gap to cut or join it, or use the arrow keys and Space.');
    const done = button('Done', 'small primary', () => confirmCut(editor.sentence));
    const undo = button('Undo', 'small', () => editor.undo());
    return [element('div', 'yours', editor.element, editorNotices, element('div', 'actions', done, undo, hint))];
  }
  if (!corrected) return [];
  const edit = button('Edit', 'small', () => openEditor(line, corrected));
  return [element('div', 'yours actions', element('h3', '', 'Yours'), wordList(wordsOf(corrected)), edit)];
}

function showWords(): void {
  if (models.length === 0) return;
  const differencesOnly = models.length > 1 && differencesBox.checked;
  const corrected = corrections.all();
  const rows: HTMLElement[] = [];
  const cuts: Token[][][] = [];
  let room = MOST_UNITS_SHOWN;
  for (const [line, whole] of textBox.value.split('\n').entries()) {
    if (room <= 0) break;
    const text = startOf(whole, room);
    room -= whole.length + 1;
    if (isBlank(text)) continue;
    const both = models.map(({ withUserWords: model }) => model.tokens(text, { confidence: model.hasProbabilities }));
    cuts.push(both);
    if (differencesOnly && both[0].every(among(both[1]))) continue;
    const sides = models.map(({ name, model, withUserWords }, side) => {
      const [tokens, other = tokens] = [both[side], both[1 - side]];
      const words = renderCut({ tokens, plain: model.tokens(text), other }, differencesOnly);
      const cut = sentenceFromEnds(text, withUserWords.boundaries(text));
      const correct = button('Correct', 'small', () => openEditor(line, cut, doubtfulGaps(withUserWords, text)));
      const confirm = button('Confirm', 'small', () => confirmCut(cut));
      if (line !== editedLine && !corrected.has(text)) words.append(element('span', 'actions', correct, confirm));
      const cell = element('div', 'side', element('h3', '', name), words);
      cell.dataset.side = String(side);
      return cell;
    });
    const row = element('div', 'row', element('div', 'sides', ...sides), ...renderYours(line, corrected.get(text)));
    row.dataset.line = String(line);
    rows.push(row);
  }
  byId('results').classList.toggle('paired', models.length > 1);
  byId('names').replaceChildren(...models.map(({ name }) => element('h3', '', name)));
  byId('words').replaceChildren(...rows);
  showSummary(cuts);
  showAlternatives();
  showCorrections();
}

/** Shows the stored user words, and cuts the text with them. */
function useModels(chosen: readonly NamedModel[]): void {
  const entries = recall<string[]>('user-words', []);
  const items = entries.map((entry) => {
    const remove = button(`${entry} ×`, '', () => setUserWords(entries.filter((other) => other !== entry)));
    remove.ariaLabel = `Remove ${entry}`;
    return element('li', '', remove);
  });
  byId('user-words').replaceChildren(...items);
  const userWords = entries.map((entry) => entry.split('|').filter((piece) => piece !== ''));
  models = chosen.map((named) => ({ ...named, withUserWords: named.model.with({ userWords }) }));
  showWords();
}

function setUserWords(entries: readonly string[]): void {
  remember('user-words', [...new Set(entries)]);
  useModels(models);
  entryBox.focus();
}

textBox.value = recall('text', '');
textBox.addEventListener('input', () => {
  remember('text', textBox.value);
  editedLine = undefined;
  showWords();
});
for (const type of ['click', 'keyup']) textBox.addEventListener(type, showAlternatives);
differencesBox.addEventListener('change', showWords);
editor.element.addEventListener('keydown', (event) => {
  if (event.key !== 'Enter' && event.key !== 'Escape') return;
  event.preventDefault();
  if (event.key === 'Enter') confirmCut(editor.sentence);
  else closeEditor();
});
byId('add').addEventListener('submit', (event) => {
  event.preventDefault();
  const entry = entryBox.value.trim();
  entryBox.value = '';
  if (!isBlank(entry.replaceAll('|', ''))) setUserWords([...recall<string[]>('user-words', []), entry]);
});
byId('save').addEventListener('click', () => corrections.download());
byId('clear').addEventListener('click', () => {
  if (!confirm(`Remove ${formatCount(corrections.all().size, 'corrected line')}?`)) return;
  corrections.clear();
  closeEditor();
});
addEventListener('storage', () => useModels(models));

await new ModelPicker((chosen) => {
  base = chosen.findLast(({ name }) => !READY_MODELS.includes(name)) ?? chosen[0];
  const language = languageOf(base.model);
  corrections = new Corrections(language ?? base.path);
  editedLine = undefined;
  for (const id of ['text', 'words', 'alternatives', 'user-words', 'corrections']) byId(id).lang = language ?? '';
  if (textBox.value === '' || [...SAMPLES.values()].includes(textBox.value)) {
    textBox.value = SAMPLES.get(language ?? '') ?? textBox.value;
    textBox.setSelectionRange(0, 0);
  }
  useModels(chosen);
}).start();
