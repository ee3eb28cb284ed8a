import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/evaluation/metrics.js';
import { load } from '../../src/formats/model.js';
import { Segmenter } from '../../src/segment/segmenter.js';
import { KiremeError } from '../../src/support/errors.js';
import { createRandom } from '../../src/support/random.js';
import { toFeatureSet } from '../../src/features/named-sets.js';
import { prepareResources } from '../../src/train/read/resources.js';
import { induce, listLexicon } from '../../src/methods/index.js';
import { sampleEvenly } from '../../src/statistics/sample.js';
import { toCorpus } from '../../src/methods/mdl/segmentation.js';
import { openDecoder } from '../../src/methods/mdl/mdl-decoder.js';
import { openUnsupervisedEvidence, unsupervisedTables } from '../../src/methods/mdl/evidence.js';
import { kireme, scratchFolder } from '../support/command.js';
import { anyText } from '../support/unicode.js';
import { inventText, unspaced } from './language.js';

const gold = inventText(900);
const [seen, unseen] = [gold.slice(0, 800), gold.slice(800)];
const raw = unspaced(seen);
const model = await induce(raw);
const japanese = await induce(readFileSync('data/ja-raw.txt', 'utf8'));
const frontEndOf = async (raw: string[] | Segmenter) =>
  (await prepareResources({ raw }, [toFeatureSet('default')])).raw!;
const frontEnd = await frontEndOf(raw);
const tokenF = (lines: string[], segmenter: Segmenter) => evaluate(lines, segmenter).token.f!;
const { path, write } = scratchFolder();

describe('induce', () => {
  it('finds the words of its text and of new text, better than the baseline does', async () => {
    const baseline = await induce(raw, { method: 'entropy' });
    expect(tokenF(seen, model)).toBeGreaterThan(0.85);
    expect(tokenF(unseen, model)).toBeGreaterThan(0.85);
    expect(tokenF(unseen, baseline)).toBeGreaterThan(0.5);
    expect(tokenF(unseen, baseline)).toBeLessThan(tokenF(unseen, model));
  });

  it('does better on a few lines with the statistics or the model of more', async () => {
    const few = unseen.slice(0, 15);
    const alone = tokenF(few, await induce(unspaced(few)));
    expect(tokenF(few, await induce(unspaced(few), { statsFrom: raw }))).toBeGreaterThan(alone + 0.1);
    expect(tokenF(few, await induce(unspaced(few), { from: model }))).toBeGreaterThan(alone + 0.1);
  });

  it('learns new words on top of a model, and keeps the old', async () => {
    const other = inventText(600, 2);
    const both = await induce(unspaced(other), { from: model });
    expect(tokenF(other, both)).toBeGreaterThan(tokenF(other, model) + 0.3);
    expect(tokenF(unseen, both)).toBeGreaterThan(0.8);
  });

  it('keeps numbers, Latin words and graphemes whole, in their own spelling', () => {
    const words = japanese.split('ＮＡＳＡが１，２８４．５円のﾊﾟﾝとか\u3099きを👩🏽‍🔬に、');
    expect(words).toEqual(expect.arrayContaining(['ＮＡＳＡ', '１，２８４．５', 'ﾊﾟﾝ', '👩🏽‍🔬', '、']));
    expect(words.filter((word) => word.startsWith('\u3099'))).toEqual([]);
  });

  it('learns from any text, and loses nothing of any', async () => {
    const method = fc.constantFrom('mdl', 'entropy');
    const property = fc.asyncProperty(anyText, anyText, method, async (learned, text, method) => {
      const segmenter = await induce(['語', learned], { method });
      expect([...segmenter.segment(text)].map(({ segment }) => segment).join('')).toBe(text);
      const shares = (await listLexicon(segmenter, ['語', text])).map(({ share }) => share);
      expect(shares.reduce((sum, share) => sum + share)).toBeCloseTo(1);
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it('makes no endless word of one character repeated', async () => {
    const text = 'a'.repeat(20_000);
    const words = (await induce(text)).split(text);
    expect(words.join('')).toBe(text);
    expect(words.every((word) => word.length <= 32)).toBe(true);
  });

  it('refuses empty text and options that it would ignore, and stops when told', async () => {
    await expect(induce(' \n')).rejects.toThrow(/empty/);
    await expect(induce(raw, { alpha: 1 })).rejects.toThrow(/`alpha` is for the method entropy/);
    await expect(induce(raw, { order: 9 })).rejects.toThrow(/from 1 to 6/);
    await expect(induce(raw, { method: 'entropy', from: model })).rejects.toThrow(/kind mdl/);
    await expect(induce(raw, { from: await induce('ab', { keepText: false }) })).rejects.toThrow(/without its text/);
    await expect(induce(raw, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  });

  it('meets an altered model with its own error, or still cuts without loss', async () => {
    const random = createRandom(1);
    for (const method of ['mdl', 'entropy'] as const) {
      const { file } = await induce(raw.slice(0, 10), { method });
      for (let trial = 0; trial < 150; trial++) {
        const bytes = file.sections.get('segmenter')!.slice();
        bytes[Math.floor(random() * bytes.length)] = random() * 256;
        const altered = { ...file, sections: new Map([['segmenter', bytes]]) };
        let words = [raw[0]];
        try {
          words = new Segmenter(openDecoder(altered), altered).split(raw[0]);
        } catch (error) {
          expect(error).toBeInstanceOf(KiremeError);
        }
        expect(words.join('')).toBe(raw[0]);
      }
    }
  });
});

describe('the front end', () => {
  it('is the same from a saved model as from its text', async () => {
    expect(await frontEndOf(await load(await model.toBytes()))).toEqual(frontEnd);
  });

  it('thins lines evenly, even one long line', () => {
    const sample = sampleEvenly(
      Array.from({ length: 1000 }, (_, line) => `${line % 2}${Math.floor(line / 500)}`),
      400,
    );
    for (const kind of ['00', '01', '10', '11']) {
      expect(Math.abs(sample.filter((line) => line === kind).length - 50)).toBeLessThan(4);
    }
    const pieces = sampleEvenly([`a${'𠮷'.repeat(50_000)}${'b'.repeat(100_000)}`], 50_000);
    expect(pieces.join('').length).toBeLessThanOrEqual(50_000);
    expect(pieces.some((piece) => /\p{Cs}/u.test(piece))).toBe(false);
    expect(pieces.at(-1)).toMatch(/^b+$/);
  });

  it("gives a CRF the frozen model's labels, and entropy as levels", () => {
    const evidence = openUnsupervisedEvidence(unsupervisedTables(frontEnd));
    const text = `${unspaced(unseen)[0]}z`;
    const { codePoints, marks } = toCorpus([text]);
    const rows: Record<string, string>[] = [...text].map(() => ({}));
    evidence.describe(codePoints, marks, (character, attribute) => {
      const [name, value] = evidence.attributes[attribute].split('=');
      rows[character][name.replace(/.*\[|\]/g, '')] = value;
    });
    const words = model.split(text);
    const labels = words.map((word) => (word.length === 1 ? 'S' : `B${'M'.repeat(word.length - 2)}E`));
    expect(rows.map((row) => row.unsupervisedLabel).join('')).toBe(labels.join(''));
    expect([rows[0].before, rows.at(-1)!.before]).toEqual(['?', '?']);
    const second = words[0].length;
    expect(rows[0].nextBoundary).toBe(rows[second].before);
    expect(Number(rows[second].previousBoundary)).toBeGreaterThan(Number(rows[second].after));
  });
});

describe('kireme induce', () => {
  const file = write('raw.txt', `${raw.join('\n')}\n\n`);

  it('prints what its model cuts, and a lexicon that counts it', () => {
    const { stdout } = kireme(['induce', file, '-o', path('m.kireme'), '--lexicon', path('words.tsv')]);
    expect(stdout).toBe([...raw, ''].map((line) => `${model.split(line).join(' ')}\n`).join(''));
    expect(kireme(['segment', file, '-m', path('m.kireme')]).stdout).toBe(stdout);
    const [word, count, share] = readFileSync(path('words.tsv'), 'utf8').split(/[\t\n]/);
    expect(Number(count)).toBe(stdout.split(/\s/).filter((token) => token === word).length);
    expect(Number(share)).toBeGreaterThan(0.05);
    const continued = kireme(['induce', '--from', path('m.kireme')], { input: unspaced(unseen).join('\n') });
    expect(evaluate(unseen, continued.stdout.split('\n')).token.f).toBeGreaterThan(0.85);
  });

  it('cuts each word of a list into morphs', () => {
    const words = ['walk', 'talk', 'jump', 'play', 'look'].flatMap((stem) =>
      ['', 'ed', 'ing'].map((end) => stem + end),
    );
    const counts = write('counts.tsv', words.map((word) => `${word}\t3\n`).join(''));
    expect(kireme(['induce', counts, '--method', 'recursive-mdl']).stdout.split('\n')).toContain('walk ing');
  });

  it('passes empty lines through, but saves no model of them', () => {
    expect(kireme(['induce'], { input: '\n\n' })).toMatchObject({ status: 0, stdout: '\n\n' });
    expect(kireme(['induce', '-o', path('none')], { input: '\n' })).toMatchObject({ status: 1, stdout: '' });
    expect(existsSync(path('none'))).toBe(false);
  });

  it('refuses a budget that is too small, or has no unit', () => {
    const { status, stderr } = kireme(['induce', file, '-q', '--memory', '0.01M']);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^kireme: .*memory budget.*\n$/)]);
    expect(kireme(['induce', file, '--memory', '500']).status).toBe(2);
  });
});
