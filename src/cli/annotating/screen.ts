// Shows the questions in a terminal.
import type { Reply } from '../../annotation/questions/annotate.js';
import { wordingOf, type Question } from '../../annotation/questions/question.js';
import { displayWidth, escapeControls, fitEnd, fitStart } from '../../support/terminal.js';
import { clearProgress } from '../progress.js';

const KEYS = 'y cut  n join  s skip  u undo  q quit';
const STYLES = { bold: '1', dim: '2', marked: '1;4' };
const WIDEST_SIDE = 44;
const ANSWERS_SHOWN = 5;
const ENTER_SCREEN = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE_SCREEN = '\x1b[?7h\x1b[?25h\x1b[?1049l';
const CLEAR = '\x1b[H\x1b[J';

function styled(style: keyof typeof STYLES, text: string): string {
  return `\x1b[${STYLES[style]}m${text}\x1b[0m`;
}

/**
 * The text runs on unbroken, since a mark or a space inside it makes Thai hard to read. The stretch in question is
 * underlined, and its gap stays in one column.
 */
export function drawContext(question: Question, width: number): string {
  const { before, stretch, after } = wordingOf(question);
  const [left, right] = [fitEnd(stretch[0], width), fitStart(stretch[1], width)];
  const start = left === stretch[0] ? fitEnd(before, width - displayWidth(left)) : '';
  const end = right === stretch[1] ? fitStart(after, width - displayWidth(right)) : '';
  const padding = ' '.repeat(Math.max(0, width - displayWidth(start + left)));
  return padding + start + styled('marked', left + right) + end;
}

function describeAnswer(question: Question, reply: Reply): string {
  const { cut, join, stretch } = wordingOf(question);
  if (reply === 'skip') return `s  skip   ${stretch.join('')}`;
  return reply === 'cut' ? `y  cut    ${cut}` : `n  join   ${join}`;
}

function describeSimilar(question: Question): string[] {
  const { similarCut, similarWhole } = wordingOf(question);
  const lines = [similarCut && `cuts     ${similarCut}`, similarWhole && `keeps    ${similarWhole}`];
  return lines.filter((line) => line !== '');
}

/** The first question that has no reply, and as many of the last answers as there is room for. */
export function drawPage(
  questions: readonly Question[],
  replies: readonly Reply[],
  columns: number,
  rows: number,
): string {
  const question = questions[replies.length];
  const indented = (line: string): string => `  ${fitStart(line, columns - 4)}`;
  const similar = describeSimilar(question);
  const earlier = replies.map((reply, index) => describeAnswer(questions[index], reply)).slice(-ANSWERS_SHOWN);
  return [
    styled('bold', `Question ${replies.length + 1} of ${questions.length}: cut or join?`),
    '',
    drawContext(question, Math.max(4, Math.min(WIDEST_SIDE, Math.floor((columns - 2) / 2)))),
    '',
    indented(describeAnswer(question, 'cut')),
    indented(describeAnswer(question, 'join')),
    '',
    similar.length > 0 ? 'By its standard, the model' : 'The model knows no similar strings.',
    ...[0, 1].map((line) => indented(similar[line] ?? '')),
    '',
    KEYS,
    '',
    ...earlier.reverse().map((line) => styled('dim', indented(line))),
  ]
    .slice(0, rows - 1)
    .map((line) => `\r\n ${line}`)
    .join('');
}

/** For where there is no terminal. */
function drawPlainQuestion(questions: readonly Question[], index: number): string {
  const question = questions[index];
  const { text, gap } = question;
  const context = `${fitEnd(text.slice(0, gap), WIDEST_SIDE).trimStart()} [?] ${fitStart(text.slice(gap), WIDEST_SIDE)}`;
  const details = [
    describeAnswer(question, 'cut'),
    describeAnswer(question, 'join'),
    ...describeSimilar(question).map((line) => `the model ${line.replace(/ +/, ' ')}`),
  ];
  return `${index + 1} of ${questions.length}: ${context}\n${details.map((line) => `  ${escapeControls(line)}\n`).join('')}`;
}

export interface Screen {
  /** Shows the first question that has no reply. */
  show(replies: readonly Reply[]): void;
  close(): void;
}

function openPlainScreen(questions: readonly Question[]): Screen {
  process.stderr.write(`Is there a boundary at the mark? ${KEYS}\n`);
  return {
    show: ({ length }) => void process.stderr.write(drawPlainQuestion(questions, length)),
    close() {},
  };
}

/** Takes over the terminal until it is closed. Where there is none, each question is a plain line. */
export function openScreen(questions: readonly Question[]): Screen {
  const output = process.stderr;
  clearProgress();
  if (!output.isTTY || process.env.TERM === 'dumb') return openPlainScreen(questions);
  let shown: readonly Reply[] = [];
  const draw = (): void =>
    void output.write(CLEAR + drawPage(questions, shown, output.columns || 80, output.rows || 24));
  const close = (): void => {
    output.off('resize', draw);
    process.off('SIGTERM', terminate);
    output.write(LEAVE_SCREEN);
  };
  const terminate = (): void => {
    close();
    process.exit(143);
  };
  output.on('resize', draw);
  process.on('SIGTERM', terminate);
  output.write(ENTER_SCREEN);
  return {
    show(replies) {
      shown = [...replies];
      draw();
    },
    close,
  };
}
