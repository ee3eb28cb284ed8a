import { hasKanji, isKana, toHiragana } from '../../text/kana.js';
import { normalizeString } from '../../text/normalize.js';
import type { DictionaryEntry } from '../../text/resources.js';
import { Lexicon } from '../../words/lexicon/lexicon.js';

/** A form's readings, each with the tags that speak for it. */
export type Readings = ReadonlyMap<string, readonly string[]>;

/** The table of a reading model while it is being built. */
export class TableBuilder {
  readonly forms = new Map<string, Map<string, readonly string[]>>();

  /** Takes a dictionary's entries, of which only those with kanji and a reading in kana are of use. */
  addEntries(entries: Iterable<DictionaryEntry>): void {
    for (const { form, reading = '', tags } of entries) {
      const kana = toHiragana(normalizeString(reading));
      if (hasKanji(form) && isKana(kana)) this.add(form.startsWith('\t') ? form : normalizeString(form), kana, tags);
    }
  }

  add(form: string, reading: string, tags: readonly string[] = []): void {
    let readings = this.forms.get(form);
    if (!readings) this.forms.set(form, (readings = new Map<string, readonly string[]>()));
    const earlier = readings.get(reading);
    readings.set(reading, earlier ? [...new Set([...earlier, ...tags])].sort() : tags);
  }

  *entries(): Iterable<DictionaryEntry> {
    for (const [form, readings] of this.forms) for (const [reading, tags] of readings) yield { form, reading, tags };
  }

  build(): Lexicon {
    return Lexicon.build([...this.entries()], (form) => form).lexicon;
  }
}
