import type { Finding } from '../../../annotation/check.js';
import type { Card, Order, Status } from '../../../annotation/workbench/workbench.js';
import { formatCount } from '../../../evaluation/figures.js';
import { sentenceFromTokens, type Sentence } from '../../../text/sentence.js';
import type { About } from '../../protocol.js';
import { button, byId, showCommand } from '../dom.js';
import { CutEditor, ruleNotices } from '../editor.js';
import { renderContradiction, renderFinding, renderPrecedents } from './advice.js';
import { Conflict, connect, Unreachable } from './client.js';
import { showProgress } from './progress.js';

const TABS = ['label', 'check', 'finish'] as const;
type Tab = (typeof TABS)[number];

/** What is on the screen. */
interface View {
  readonly tab: Tab;
  readonly card?: Card;
  /** In the check, the number of the finding, from 0. */
  readonly step?: number;
  readonly finding?: Finding;
}

/** Something that the user did, with the view and the cut that they did it in. */
interface Deed {
  readonly view: View;
  readonly cut: Sentence;
  takeBack(): Promise<unknown>;
}

const MILLISECONDS_BETWEEN_POLLS = 1000;

const searchBox = byId<HTMLInputElement>('search');
const deeds: Deed[] = [];
let about: About;
let status: Status;
let view: View = { tab: 'label' };
let findings: Finding[] = [];
let isBusy = false;
let isUnreachable = false;
/** Counts the requests for advice, so that a late answer to an old one is dropped. */
let adviceRequests = 0;

const call = connect((latest) => {
  showProgress((status = latest));
  if (isUnreachable) showError(undefined);
});
const editor = new CutEditor(() => void showAdvice().catch(showError));

function showError(error: Error | undefined): void {
  isUnreachable = error instanceof Unreachable;
  byId('error').hidden = !error;
  byId('error').textContent = error?.message ?? '';
  if (error && isBusy) byId('error').scrollIntoView({ block: 'nearest' });
}

/** Does one thing at a time. A key that is pressed meanwhile is dropped, so no sentence is accepted unseen. */
async function act(action: () => unknown): Promise<void> {
  if (isBusy) return;
  const main = document.querySelector('main') as HTMLElement;
  main.ariaBusy = String((isBusy = true));
  try {
    showError(undefined);
    await action();
  } catch (error) {
    if (error instanceof Conflict) await showStored().catch(showError);
    showError(error as Error);
  } finally {
    main.ariaBusy = String((isBusy = false));
  }
}

async function showPrecedents(): Promise<void> {
  const string = searchBox.value;
  const precedents = await call('precedents', string, view.card?.sentence.text ?? '');
  if (string !== searchBox.value) return;
  const open = (index: number): void => void act(() => showEntry(index));
  byId('precedents').replaceChildren(...renderPrecedents(string, precedents, open));
}

async function showAdvice(): Promise<void> {
  const { sentence } = editor;
  const request = ++adviceRequests;
  searchBox.value = editor.stringAtCursor;
  const [advice] = await Promise.all([call('advise', sentence), showPrecedents()]);
  if (request !== adviceRequests) return;
  const { finding } = view;
  const isUnchanged = ({ start, words }: Finding): boolean =>
    sentenceFromTokens(words).marks.every((mark, gap) => sentence.marks[start + gap] === mark);
  const open = finding && isUnchanged(finding) ? [finding] : [];
  const contradictions = advice.contradictions.filter(({ start }) => start !== open.at(0)?.start);
  editor.flag([...open, ...contradictions]);
  byId('advice').replaceChildren(
    ...open.map((found) => renderFinding(editor, found)),
    ...contradictions.map((contradiction) => renderContradiction(editor, contradiction)),
    ...(about.model ? ruleNotices(advice.againstRules) : []),
  );
}

function describeOrigin({ passage, index, sentence }: Card): string {
  if (!passage) return index === undefined ? '' : `${about.corpus}, line ${sentence.line}`;
  return [passage.document.source, passage.document.id, `line ${passage.line}`].filter(Boolean).join(', ');
}

/** Draws a view. `cut` is the user's own, if they come back to a sentence that they had changed. */
function show(next: View, cut?: Sentence): void {
  const { tab, card, step, finding } = (view = next);
  const isNew = card !== undefined && card.index === undefined;
  for (const name of TABS) byId(`tab-${name}`).ariaCurrent = String(name === tab);
  const shown = {
    sentence: card,
    controls: card,
    message: !card && tab !== 'finish',
    finish: tab === 'finish',
    earlier: tab !== 'finish',
    progress: about.model,
    skip: isNew,
    forward: !isNew,
    remove: !isNew && tab === 'label',
  };
  for (const [id, isShown] of Object.entries(shown)) byId(id).hidden = !isShown;
  adviceRequests++;
  byId('advice').replaceChildren();
  if (!card) return;
  const number = (card.index ?? status.sentences) + 1;
  const place = isNew ? `Sentence ${number}` : `Sentence ${number} of ${status.sentences}, saved`;
  byId('place').textContent = step === undefined ? place : `Finding ${step + 1} of ${findings.length}`;
  byId('origin').textContent = describeOrigin(card);
  byId('plain').textContent = card.sentence.text;
  byId('accept-label').textContent = isNew ? 'Accept' : 'Save';
  byId<HTMLButtonElement>('back').disabled = (step ?? number - 1) === 0;
  editor.open(cut ?? card.sentence, card.doubtful, card.sentence.marks);
  if (finding) editor.moveTo(finding.start + 1);
  editor.focus();
  if (byId('sentence').getBoundingClientRect().top < 0) byId('sentence').scrollIntoView();
  if (finding) document.activeElement?.scrollIntoView({ block: 'nearest' });
  showAdvice().catch(showError);
}

function showMessage(tab: Tab, title: string, text: string, actions: Record<string, () => unknown> = {}): void {
  byId('message-title').textContent = title;
  byId('message-text').textContent = text;
  const buttons = Object.entries(actions).map(([label, action], at) =>
    button(label, at === 0 ? 'primary' : '', () => void act(action)),
  );
  byId('message-actions').replaceChildren(...buttons);
  show({ tab, step: tab === 'check' ? findings.length : undefined });
}

async function showNext(): Promise<void> {
  if (!about.model) return showFinding(0);
  const card = await call('next');
  if (card) return show({ tab: 'label', card });
  const actions = { 'Check the corpus': startCheck, 'Go back': goBack };
  return showMessage('label', 'No sentence is left', 'You have accepted or skipped them all.', actions);
}

async function showEntry(which: number | string): Promise<void> {
  const card = await call('entry', which);
  return card ? show({ tab: about.model ? 'label' : 'check', card }) : showNext();
}

/** After a conflict, shows the sentence as the corpus has it. */
function showStored(): Promise<void> {
  return view.step === undefined ? showEntry(view.card?.sentence.text ?? -1) : showFinding(view.step);
}

async function showFinding(step: number): Promise<void> {
  if (step >= findings.length) {
    const title =
      findings.length === 0 ? 'Nothing looks wrong' : `You have seen ${formatCount(findings.length, 'finding')}`;
    const actions = { Finish: () => show({ tab: 'finish' }), 'Check again': startCheck };
    return showMessage('check', title, `The corpus has ${formatCount(status.sentences, 'sentence')}.`, actions);
  }
  // The index holds unless sentences were added or removed meanwhile.
  const { index, text } = findings[step];
  const byIndex = await call('entry', index);
  const card = byIndex?.sentence.text === text ? byIndex : await call('entry', text);
  return card ? show({ tab: 'check', card, step, finding: findings[step] }) : showFinding(step + 1);
}

/** The check may take a while, so the user can go back to labelling meanwhile. */
function startCheck(): void {
  findings = [];
  showMessage('check', 'Checking…', 'Each sentence is being cut by a model that was trained on the others.');
  const waiting = view;
  const showResult = async (found: Finding[] | Error): Promise<void> => {
    if (found instanceof Error)
      return showMessage('check', 'The check failed', found.message, { 'Try again': startCheck });
    findings = found;
    return showFinding(0);
  };
  void call('check')
    .catch((error: Error) => error)
    .then((found) => (view === waiting ? act(() => showResult(found)) : undefined));
}

function goForward(): Promise<void> {
  const { card, step } = view;
  if (step !== undefined) return showFinding(step + 1);
  return card?.index === undefined ? Promise.resolve() : showEntry(card.index + 1);
}

function goBack(): Promise<void> {
  const { card, step } = view;
  const previous = (step ?? card?.index ?? status.sentences) - 1;
  if (previous < 0) return Promise.resolve();
  return step === undefined ? showEntry(previous) : showFinding(previous);
}

async function accept(card: Card): Promise<void> {
  const cut = { ...editor.sentence, marks: editor.sentence.marks.slice() };
  const stored = await call('accept', card, cut.marks);
  const { saved, passage } = card;
  const takeBack = (): Promise<unknown> =>
    saved ? call('accept', { sentence: stored, saved: stored }, saved.marks) : call('remove', stored, passage);
  deeds.push({ view, cut, takeBack });
  await (view.step === undefined ? showNext() : goForward());
}

async function skip({ passage, index }: Card): Promise<void> {
  if (index !== undefined || !passage) return goForward();
  await call('skip', passage);
  deeds.push({ view, cut: editor.sentence, takeBack: () => call('unskip', passage.text) });
  await showNext();
}

async function remove({ sentence, passage }: Card): Promise<void> {
  await call('remove', sentence, passage);
  const takeBack = (): Promise<unknown> => call('accept', { sentence, passage }, sentence.marks);
  deeds.push({ view, cut: sentence, takeBack });
  await showNext();
}

/** Takes back the last change to a gap, or else the last sentence. */
async function undo(): Promise<void> {
  const deed = view.card && editor.undo() ? undefined : deeds.at(-1);
  if (!deed) return editor.focus();
  await deed.takeBack().catch((error: unknown) => {
    if (error instanceof Conflict) view = deeds.splice(-1)[0].view;
    throw error;
  });
  deeds.pop();
  show(deed.view, deed.view.card?.index === undefined ? deed.cut : undefined);
}

const onCard = (action: (card: Card) => Promise<void>) => (): Promise<void> =>
  view.card ? action(view.card) : Promise.resolve();
const ACTIONS: Record<string, () => unknown> = {
  accept: onCard(accept),
  skip: onCard(skip),
  remove: onCard(remove),
  undo,
  back: goBack,
  forward: goForward,
  unskip: () => call('unskip').then(showNext),
  'tab-label': showNext,
  'tab-check': startCheck,
  'tab-finish': () => show({ tab: 'finish' }),
};
const KEYS = new Map(Object.entries({ s: 'skip', u: 'undo', b: 'back', n: 'forward' }));

/** The letter on a key. Under a Thai layout or an input method, it is the letter that a US keyboard has there. */
function letterOf({ key, code }: KeyboardEvent): string {
  return (/^[a-z]$/i.test(key) ? key : (/^Key(.)$/.exec(code)?.[1] ?? '')).toLowerCase();
}

function handleKey(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  if (target === searchBox && event.key === 'Escape') editor.focus();
  if (view.tab === 'finish' || target.matches('input, select') || event.altKey) return;
  const isOnButton = target.matches('button:not(.gap)');
  const letter = letterOf(event);
  let action = KEYS.get(letter);
  if (event.ctrlKey || event.metaKey) action = letter === 'z' ? 'undo' : undefined;
  else if (event.key === 'Enter' && !isOnButton) action = 'accept';
  else if (letter === 'c') document.querySelector<HTMLElement>('.take')?.click();
  else if (event.key === ' ' && view.card && !target.matches('button')) editor.toggle();
  else if (!action && view.card) return editor.handleKey(event);
  if (action || (event.key === ' ' && view.card && !target.matches('button'))) event.preventDefault();
  // A key that is held down must not accept one sentence after another.
  if (action && !event.repeat) void act(ACTIONS[action]);
}

await act(async () => {
  about = await call('about');
  byId('editor').append(editor.element);
  for (const id of ['sentence', 'earlier']) byId(id).lang = about.language ?? '';
  byId('corpus-path').textContent = about.corpus;
  for (const id of ['tab-label', 'finish-model']) byId(id).hidden = !about.model;
  byId('model-path').textContent = about.model?.path ?? '';
  byId('finish-label').hidden = !about.model?.label;
  showCommand('rebuild', about.model?.rebuild ?? '');
  showCommand('label', about.model?.label ?? '');

  for (const [id, action] of Object.entries(ACTIONS)) byId(id).addEventListener('click', () => void act(action));
  byId('order').addEventListener('change', ({ target }) => {
    void act(() => call('setOrder', (target as HTMLSelectElement).value as Order).then(showNext));
  });
  searchBox.addEventListener('input', () => void showPrecedents().catch(showError));
  addEventListener('keydown', handleKey);
  setInterval(() => void (document.hidden || call('about').catch(showError)), MILLISECONDS_BETWEEN_POLLS);
  await (about.model ? showNext() : startCheck());
});
