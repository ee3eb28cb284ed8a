import type { Reply } from '../../annotation/annotate.js';
import type { Question } from '../../annotation/question.js';
import { clearProgress } from '../progress.js';
import { drawPage, drawPlainQuestion, KEYS } from './page.js';

const ENTER_SCREEN = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE_SCREEN = '\x1b[?7h\x1b[?25h\x1b[?1049l';
const CLEAR = '\x1b[H\x1b[J';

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
