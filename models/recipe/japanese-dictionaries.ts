// Reads the dictionaries of Debian's packages, and runs MeCab with them.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

const EUC_JP = new TextDecoder('euc-jp');

/** The rows of one of MeCab's dictionaries. */
export function mecabRows(name: 'juman' | 'ipadic' | 'naist-jdic-eucjp', files = /\.csv$/): string[][] {
  const folder = `/usr/share/mecab/dic/${name}`;
  return readdirSync(folder)
    .filter((file) => files.test(file))
    .sort()
    .flatMap((file) => {
      const bytes = readFileSync(`${folder}/${file}`);
      return (name === 'juman' ? bytes.toString() : EUC_JP.decode(bytes)).split('\n').filter(Boolean);
    })
    .map((line) => line.split(','));
}

export interface MecabWord {
  readonly form: string;
  readonly features: readonly string[];
}

export function runMecab(dictionary: 'juman-utf8' | 'ipadic-utf8', lines: readonly string[]): MecabWord[][] {
  const input = `${lines.join('\n')}\n`;
  const flags = ['-d', `/var/lib/mecab/dic/${dictionary}`, '--input-buffer-size=1000000'];
  const sentences = execFileSync('mecab', flags, { input, maxBuffer: Infinity })
    .toString()
    .split(/^EOS\n/m);
  return sentences.slice(0, -1).map((sentence) =>
    sentence
      .split('\n')
      .slice(0, -1)
      .map((line) => line.split('\t'))
      .map(([form, features]) => ({ form, features: features.split(',') })),
  );
}

export interface EdictEntry {
  readonly form: string;
  readonly reading: string;
  /** The codes in brackets, such as `n`, `v5r` and `P`, the first sense's first. */
  readonly codes: readonly string[];
}

export function edictEntries(): EdictEntry[] {
  return EUC_JP.decode(readFileSync('/usr/share/edict/edict'))
    .split('\n')
    .slice(1, -1)
    .map((line) => {
      const [, form, reading = form, senses] = /^(\S+) (?:\[(\S+)\] )?(.*)/.exec(line) ?? [];
      return { form, reading, codes: [...senses.matchAll(/\(([\w,-]+)\)/g)].flatMap(([, codes]) => codes.split(',')) };
    });
}
