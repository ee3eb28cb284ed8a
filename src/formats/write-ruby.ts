import type { Furigana } from '../text/furigana.js';
import { toKatakana } from '../text/kana.js';
import { concatenate } from './labelled/builder.js';

const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => REFERENCES[character]);
}

/** A line as HTML, with a `ruby` element for each stretch that has a reading. */
export function formatRuby(stretches: readonly Furigana[], katakana = false): string {
  return concatenate(
    stretches.map(({ text, reading }) =>
      reading === undefined
        ? escapeHtml(text)
        : `<ruby>${escapeHtml(text)}<rt>${escapeHtml(katakana ? toKatakana(reading) : reading)}</rt></ruby>`,
    ),
  );
}
