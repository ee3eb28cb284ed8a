// Tags, lemmas and readings beside MeCab. `model=FILE` measures a file in place of ja-tagged.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { evaluate, load, readLabelled, readRaw, train, trainTagger } from '../../dist/index.js';
import type { Scores, Segmenter, Sentence } from '../../dist/index.js';
import { corpusPath } from '../corpora.js';
import { runParts } from '../parts.js';
import { inScratchFolder } from '../process.js';
import { printTable, score } from '../table.js';

const READY = fileURLToPath(new URL('../../models/ja-tagged.kireme', import.meta.url));
const MECAB = ['-d', '/var/lib/mecab/dic/juman-utf8', '--input-buffer-size=1000000'];

/** The sentences without their whitespace, which would give boundaries away. */
async function goldOf(name: string): Promise<Sentence[]> {
  return (await readLabelled(corpusPath(name))).map(({ text, marks, annotations }) => {
    const kept = Array.from(marks.keys()).filter((at) => !/\s/.test(text.charAt(at)));
    const moved = (offset: number): number => kept.findIndex((at) => at >= offset);
    return {
      text: text.replace(/\s/g, ''),
      marks: Uint8Array.from(kept, (at) => marks[at]),
      annotations: annotations
        ?.map((word) => ({ ...word, start: moved(word.start), end: moved(word.end) }))
        .filter(({ start, end }) => start < end),
    };
  });
}

function scoresOf(gold: readonly Sentence[], model: Segmenter): Scores {
  return evaluate(
    gold,
    gold.map(({ text }) => model.annotate(text)),
  );
}

async function byMecab(gold: readonly Sentence[]): Promise<Scores> {
  const input = gold.map(({ text }) => `${text}\n`).join('');
  const output = execFileSync('mecab', MECAB, { input, maxBuffer: Infinity });
  return inScratchFolder(async (folder) => {
    const path = join(folder, 'cut.mecab');
    // The dictionary has a few broken bytes, which decoding replaces.
    writeFileSync(path, output.toString());
    return evaluate(gold, await readLabelled(path));
  });
}

async function accuracy(path: string): Promise<void> {
  const model = await load(path);
  const rows: string[][] = [];
  for (const name of ['ja-wiki', 'ja-web']) {
    const gold = await goldOf(`${name}/dev.knp`);
    const systems = { 'MeCab with JUMAN': await byMecab(gold), 'ja-tagged': scoresOf(gold, model) };
    for (const [system, { token, tags, fineTags, lemmas, readings }] of Object.entries(systems)) {
      rows.push([`${name}: ${system}`, ...[token, tags, fineTags, lemmas, readings].map((field) => score(field?.f))]);
    }
  }
  printTable(['F on dev', 'words', 'main tag', 'fine tag', 'lemma', 'reading'], rows);
}

async function thai(): Promise<void> {
  const [labelled, gold] = await Promise.all(
    ['train', 'dev'].map((part) => readLabelled(corpusPath(`th-tud/${part}.conllu`))),
  );
  const raw = await Promise.all(['wiki', 'news'].map((name) => readRaw(corpusPath(`raw/th-${name}.txt`))));
  const systems = { HMM: await trainTagger(labelled), 'train --tags': await train(labelled, { raw, tags: true }) };
  printTable(
    ['F on th-tud', 'words', 'words and tags'],
    Object.entries(systems).map(([name, model]) => {
      const { token, tags } = scoresOf(gold, model);
      return [name, score(token.f), score(tags?.f)];
    }),
  );
}

export function run(args: string[]): Promise<void> {
  const path = args.find((arg) => arg.startsWith('model='))?.slice('model='.length) ?? READY;
  const parts = args.filter((arg) => !arg.startsWith('model='));
  return runParts(parts, { accuracy, thai }, path);
}
