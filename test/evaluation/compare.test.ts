import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { drawSample } from '../../src/evaluation/compare/trial.js';
import {
  compare,
  compareModels,
  compareSystems,
  evaluate,
  renderReport,
  renderTables,
  type CompareOptions,
  type Comparison,
} from '../../src/evaluation/index.js';
import { linearAxis } from '../../src/evaluation/report/charts.js';
import { UsageError } from '../../src/support/errors.js';
import { createRandom } from '../../src/support/random.js';
import { forEachWord, toSentence, type WordAnnotation } from '../../src/text/sentence.js';
import { train } from '../../src/train/pipeline.js';
import { kireme, scratchFolder } from '../support/command.js';

const { path, write } = scratchFolder();

// Letters say nothing of where these words end, so unknown ones can be found only with raw text or a dictionary.
const random = createRandom(1);
const pick = <Item>(items: ArrayLike<Item>) => items[Math.floor(random() * items.length)];
const WORDS = Array.from({ length: 60 }, (_, index) =>
  Array.from({ length: 2 + (index % 3) }, () => pick('abcdefghijklmnopqrstuvwxyz')).join(''),
);
const sentences = (count: number) =>
  Array.from({ length: count }, () => Array.from({ length: 6 }, () => pick(WORDS)).join(' '));
const labelled = sentences(20);
const gold = sentences(30);
const raw = sentences(400).map((line) => line.replaceAll(' ', ''));

const characters = { source: 'characters', margins: [1, 1] };
const training = { epochs: 5, rate: 0.2, dropout: 0, damping: 0.5, margin: 0 };
const small = {
  name: 'small',
  groups: [characters, { source: 'entropy' }, { source: 'dictionary' }],
  training,
};
const plain = { name: 'plain', groups: [characters], training };
const quick: CompareOptions = {
  features: small,
  tests: [{ name: 'dev', gold }],
  fractions: [0.5],
  trials: 1,
  threads: 1,
};

describe('compare', () => {
  let comparison: Comparison;
  beforeAll(async () => {
    const tests = [
      { name: 'dev', gold },
      { name: 'seen', gold: labelled.slice(0, 3) },
    ];
    comparison = await compare(labelled, { ...quick, raw, tests, fractions: [1, 0.25], trials: 2, ablate: true });
  });

  it('has a run for each test set and fraction', () => {
    expect(comparison.runs.map(({ test, fraction, sentences }) => [test, fraction, sentences])).toEqual([
      ['dev', 0.25, 5],
      ['dev', 1, 20],
      ['seen', 0.25, 5],
      ['seen', 1, 20],
    ]);
    expect(comparison.tests.map(({ overlap }) => overlap)).toEqual([0, 3]);
  });

  it('shows what raw text adds, on the same known words', () => {
    const [{ supervised, semiSupervised, errorReduction, difference }, whole] = comparison.runs;
    expect(difference.unknownRecall!.low).toBeGreaterThan(0);
    expect(errorReduction).toBe((semiSupervised.token.f! - supervised.token.f!) / (1 - supervised.token.f!));
    expect(supervised.known.tokens).toBe(semiSupervised.known.tokens);
    expect(supervised.known.tokens).toBeLessThan(whole.supervised.known.tokens);
    expect(whole.supervised.known.tokens).toBe(evaluate(gold, gold, { known: labelled }).known.tokens);
  });

  it('ablates the groups in use, and is left with the baseline without the raw one', () => {
    const [{ ablation, supervised }] = comparison.runs;
    expect(ablation!.map(({ group }) => group)).toEqual(['characters', 'entropy']);
    expect(ablation![1].without).toEqual(supervised);
  });

  it('adds the kinds of evidence in steps that sum to the gain, with self-training and the teacher among them', async () => {
    const groups = [characters, ...['entropy', 'variety', 'selfCuts'].map((source) => ({ source }))];
    const features = { ...small, groups, teacher: true };
    const [run] = (await compare(labelled, { ...quick, raw, features, ablate: true })).runs;
    const parts = Object.fromEntries(run.ablation!.map((part) => [part.group, part]));
    expect(Object.keys(parts)).toEqual(['characters', 'entropy', 'variety', 'selfCuts', 'teacher', 'statistics']);
    expect(run.steps!.map(({ name }) => name)).toEqual(['statistics', 'self-training', 'teacher']);
    const sum = run.steps!.reduce((total, { difference }) => total + difference.tokenF!.value, 0);
    expect(sum).toBeCloseTo(run.difference.tokenF!.value, 12);
    expect(parts.characters.alone).toBeUndefined();
    expect(parts.entropy.alone!.scores).toEqual((await compare(labelled, { ...quick, raw })).runs[0].semiSupervised);
    expect(parts.teacher.without).toEqual(run.steps![1].scores);
    expect(parts.teacher.alone!.scores).not.toEqual(run.supervised);
    const [only] = (await compare(labelled, { ...quick, raw, features, ablate: ['entropy'] })).runs;
    expect(only.ablation).toEqual([parts.entropy]);
  });

  it('takes numbers of sentences in place of fractions', async () => {
    const { runs } = await compare(labelled, { ...quick, raw, fractions: undefined, sizes: [5] });
    expect(runs).toEqual((await compare(labelled, { ...quick, raw, fractions: [0.25] })).runs);
    await expect(compare(labelled, { ...quick, raw, fractions: undefined, sizes: [21] })).rejects.toThrow(
      'there are 20',
    );
  });

  it('counts test sentences in the raw text, inside longer lines and in any width, and marks the run', async () => {
    const wide = gold[1].replace(/[a-z]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0xfee0));
    async function* stream() {
      yield [`${raw[0]}${gold[0]}${wide}`, gold[2].slice(0, -1), 'ab', 'cdcd'];
    }
    const warnings: string[] = [];
    const tests = [{ name: 'dev', gold: [...gold, 'a b', 'c d'] }];
    const onWarning = (warning: string) => warnings.push(warning);
    const leaked = await compare(labelled, { ...quick, tests, raw: [raw, stream()], onWarning });
    expect(warnings).toEqual([expect.stringContaining('dev: 3 of 32 test sentences also occur in the raw text')]);
    expect([leaked.transductive, leaked.runs[0].transductive, leaked.tests[0].rawOverlap]).toEqual([true, true, 3]);
    expect(renderReport(leaked)).toContain('This run is transductive');
    expect(comparison.transductive).toBe(false);
  });

  it('scores a base alone, with raw text, with labels and with both', async () => {
    const from = await train(labelled.slice(0, 4), { features: small });
    const options = { tests: quick.tests, sizes: [4, 100], trials: 1, threads: 1, from };
    const more = sentences(100);
    const adapted = await compare(more, { ...options, raw });
    const [few, many] = adapted.runs.map(({ results }) => results!);
    expect(few.map(({ name }) => name)).toEqual(['base', 'base + raw text', 'base + labels', 'base + both']);
    expect(few[0].scores.token).toEqual(evaluate(gold, from).token);
    expect(many[1].scores.token).toEqual(evaluate(gold, await train([], { from, raw })).token);
    expect(many[2].scores.token.f).toBeGreaterThan(few[2].scores.token.f!);
    expect([adapted.runs[1].supervised, adapted.runs[1].semiSupervised]).toEqual([many[2].scores, many[3].scores]);
    expect(renderTables(adapted)).toContain('The labels alone beat the base beyond chance from');
    expect((await compare(more, options)).systems).toEqual({ supervised: 'base', semiSupervised: 'base + labels' });
  });

  it('draws nested samples in the order of the corpus', () => {
    const items = [...Array(100).keys()];
    expect(drawSample(items, 50, 1)).toEqual(expect.arrayContaining(drawSample(items, 10, 1)));
    expect(drawSample(items, 10, 1)).not.toEqual(drawSample(items, 10, 2));
    expect(drawSample(items, 100, 1)).toEqual(items);
  });

  it('measures a dictionary when there is no raw text', async () => {
    const { systems, runs } = await compare(labelled, { ...quick, dictionary: WORDS });
    expect([systems.semiSupervised, runs[0].difference.tokenF!.low > 0]).toEqual(['with dictionary', true]);
  });

  it('compares two feature sets, giving both the raw text', async () => {
    const { systems, runs } = await compare(labelled, { ...quick, raw, features: [small, plain] });
    expect(systems).toEqual({ supervised: 'small', semiSupervised: 'plain' });
    expect(runs[0].difference.tokenF!.high).toBeLessThan(0);
  });

  it('trains and scores tags when asked', async () => {
    const withTags = (line: string) => {
      const sentence = toSentence(line);
      const annotations: WordAnnotation[] = [];
      forEachWord(sentence, (word, start, end) => annotations.push({ start, end, tag: `T${word.length}` }));
      return { ...sentence, annotations };
    };
    const options = { ...quick, tags: true, fractions: [1], tests: [{ name: 'dev', gold: gold.map(withTags) }] };
    const [both] = (await compare(labelled.map(withTags), { ...options, dictionary: WORDS })).runs;
    expect(both.supervised.tags!.known.recall).toBeGreaterThan(0.7);
    expect(both.difference.tagF!.value).toBe(both.semiSupervised.tags!.f! - both.supervised.tags!.f!);
    const alone = await compare(labelled.map(withTags), options);
    expect([alone.systems.semiSupervised, alone.runs[0].supervised.tags]).toEqual(['with tags', undefined]);
    expect(renderReport(alone)).toContain('Tag, unknown');
    await expect(compare(labelled, options)).rejects.toThrow('no word has one');
  });

  it('works with morphs', async () => {
    const words = WORDS.flatMap((stem) => [`${stem} ing`, `${stem} ed`]);
    const counts = new Map(words.map((word) => [word.replace(' ', ''), 1]));
    const { unit, runs } = await compare(words, { ...quick, tests: [], features: 'morphs', raw: counts });
    expect([unit, runs[0].test]).toEqual(['morph', 'held-out']);
    expect(runs[0].semiSupervised.boundary.f).toBeGreaterThan(0.9);
  });

  it('scores saved models as evaluate does', async () => {
    const first = await train(labelled, { features: plain });
    const second = await train(labelled, { features: small, dictionary: WORDS });
    const { runs } = await compareModels(first, second, { tests: [{ name: 'dev', gold }] });
    expect(runs).toMatchObject([
      { supervised: evaluate(gold, first), semiSupervised: evaluate(gold, second), spread: null },
    ]);
  });

  it.each([
    {},
    { raw, fractions: [0] },
    { raw, fractions: [2] },
    { raw, trials: 0 },
    { raw, sizes: [5] },
    { raw, ablate: ['entropi'] },
    { raw, from: 'ja' },
    { raw, features: [plain, plain, plain] },
  ])('refuses bad options, case %#', (options) =>
    expect(compare(labelled, { ...quick, ...options })).rejects.toThrow(UsageError),
  );

  it('stops its threads when aborted', async () => {
    const built = await import('../../dist/evaluation/compare/compare.js');
    const controller = new AbortController();
    const onProgress = ({ stage }: { stage: string }) =>
      stage.startsWith('training') && setTimeout(() => controller.abort(new Error('enough')), 20);
    const options = { ...quick, raw, trials: 1000, threads: 2, signal: controller.signal, onProgress };
    await expect(built.compare(labelled, options)).rejects.toThrow('enough');
  });

  describe('the report', () => {
    it('has curves, recalls and ablations for each test set, and loads nothing', () => {
      const page = renderReport(comparison);
      expect(page.match(/<svg/g)).toHaveLength(2 * (2 + 2 + 4));
      expect(page).toContain('The training data holds 3 test sentences of seen');
      expect(page).not.toMatch(/NaN|Infinity|undefined|null|<script|src=|href=|url\(/);
    });

    it("keeps users' text as text", () => {
      const text = '"><b id=mine>&amp;';
      const changed = [
        { word: text, count: 1, example: { before: [text], right: [text], wrong: [text], after: [text] } },
      ];
      const page = renderReport(
        {
          ...comparison,
          systems: { supervised: text, semiSupervised: text },
          tests: [{ ...comparison.tests[0], name: text, fixed: changed, broken: changed }],
          runs: comparison.runs
            .slice(0, 2)
            .map((run) => ({ ...run, test: text, ablation: [{ ...run.ablation![0], group: text }] })),
        },
        { command: text, version: text, inputs: [{ name: text, sha256: text }] },
      );
      expect(page).not.toMatch(/<b id|&amp;/);
      expect(page).toContain('&#34;&#62;&#60;b id=mine&#62;&#38;amp;');
    });

    it.each([[[]], [[1, 1]], [[0, 0]], [[-0.013, 0.2]], [[0.9712, 0.9714]], [[0, 12000]]])(
      'fits %j on an axis',
      (values) => {
        const { place, ticks, format } = linearAxis(values, 0, 100);
        for (const value of [...values, ...ticks]) expect(Math.abs(place(value) - 50)).toBeLessThan(50.001);
        expect(new Set(ticks.map(format)).size).toBe(ticks.length);
      },
    );
  });
});

describe('compareSystems', () => {
  const other = sentences(10);
  const tests = [
    { name: 'dev', gold },
    { name: 'other', gold: other },
  ];
  const spoil = (lines: string[], count: number) =>
    lines.map((line, at) => (at < count ? line.replace(' ', '') : line));
  const tool = (name: string, predicted: string[]) => ({ name, predicted });

  it('finds each test set in an output, in any order, and scores it as evaluate does', async () => {
    const model = await train(labelled, { features: plain });
    const warnings: string[] = [];
    const { systems, runs } = await compareSystems(
      [{ name: 'model', model }, tool('both', [...spoil(other, 3), ...spoil(gold, 9)]), tool('one', other)],
      { tests, onWarning: (warning) => warnings.push(warning) },
    );
    const known = { known: labelled };
    expect(systems).toEqual([
      { name: 'model', tests: [evaluate(gold, model), evaluate(other, model)] },
      { name: 'both', tests: [evaluate(gold, spoil(gold, 9), known), evaluate(other, spoil(other, 3), known)] },
      { name: 'one', tests: [null, evaluate(other, other, known)] },
    ]);
    expect(runs[1].results![2].difference!.tokenF!.value).toBeCloseTo(1 - systems[0].tests[1]!.token.f!, 12);
    expect(warnings).toEqual(['one has no cut of dev, and is not scored on it']);
  });

  it.each([
    ['altered', [...gold, 'x y', ...other.slice(1)], 'altered:31: the predicted text differs'],
    ['short', [...gold, ...other.slice(0, -1)], 'has no prediction'],
    ['foreign', ['x y'], 'foreign: its text is not that of any test set'],
  ])('refuses an output that is %s', (name, lines, message) =>
    expect(compareSystems([tool('gold', [...gold, ...other]), tool(name, lines)], { tests })).rejects.toThrow(message),
  );

  it('says first which system is better, by how much, and whether that is chance', async () => {
    const headline = async (...wrong: number[]) => {
      const systems = wrong.map((count, index) => tool('ABC'[index], spoil(gold, count)));
      return renderTables(await compareSystems(systems, { tests: tests.slice(0, 1) })).split('\n')[0];
    };
    // One wrong sentence leaves 178 right of 179 and 180 tokens, and thirty leave 120 of 150 and 180.
    expect(await headline(0, 30)).toBe('On dev, A (token F 1.0000) beats B by 0.2727, which is beyond chance.');
    expect(await headline(30, 1, 0)).toBe(
      'On dev, C (token F 1.0000) leads B by 0.0084, which is within chance, and beats A by 0.2727, which is beyond chance.',
    );
    expect(await headline(0, 0)).toBe('On dev, A (token F 1.0000) ties with B.');
  });

  it("keeps users' names as text in every format", async () => {
    const systems = [tool('=a|b_c&"d"', gold), tool('[e]', spoil(gold, 30))];
    const comparison = await compareSystems(systems, { tests: tests.slice(0, 1) });
    expect(renderTables(comparison, 'markdown')).toContain('| =a\\|b\\_c\\&"d" | 1.0000 |');
    expect(renderTables(comparison, 'latex')).toContain('\n=a\\textbar{}b\\_c\\&"d" & 1.0000 &');
    expect(renderTables(comparison, 'latex')).toContain('\n{[}e] & 0.7273 & $-$0.2727 &');
    const [heading, first, second] = renderTables(comparison, 'csv').split('\n');
    expect(first).toContain(`,system,"'=a|b_c&""d""",1,`);
    expect(Number(second.split(',')[heading.split(',').indexOf('tokenFGain')])).toBeCloseTo(-3 / 11, 12);
  });
});

describe('kireme compare', () => {
  const files = [write('train.txt', labelled.join('\n')), '--raw', write('my raw.txt', raw.join('\n'))];
  const flags = ['--features', write('small.json', JSON.stringify(small)), '--fractions', '0.5', '--trials', '2', '-q'];

  it('gives the same result in threads, and a report that repeats the run', async () => {
    const { stdout, stderr } = kireme([
      'compare',
      ...files,
      ...flags,
      '--threads',
      '2',
      '--json',
      '--report',
      path('report.html'),
    ]);
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual(await compare(labelled, { ...quick, tests: [], raw, trials: 2 }));
    const page = readFileSync(path('report.html'), 'utf8');
    expect(page).toContain(`--raw &#39;${files[2]}&#39;`);
    expect(page).toContain(createHash('sha256').update(raw.join('\n')).digest('hex'));
  });

  it('prints a table, and warns of test sentences that were trained on', () => {
    const { stdout, stderr } = kireme(['compare', ...files, ...flags, '--threads', '1', '--test', files[0]]);
    expect(stdout).toMatch(/10 labelled sentences \(50%\)\nsupervised +[\d.]+ ± [\d.]+/);
    expect(stderr).toContain('20 of 20 test sentences also occur in the training data');
  });

  it('compares saved models and named files, but not one alone', async () => {
    const model = write('plain.kireme', await (await train(labelled, { features: plain })).toBytes());
    const { stdout } = kireme(['compare', '-m', model, '-m', model, '--test', write('gold.txt', gold.join('\n'))]);
    expect(stdout).toMatch(/ \+0.0000 +within chance +\[\+0.0000, \+0.0000\]/);
    const outputs = [files[0], path('gold.txt')].flatMap((file) => ['--predicted', `tool=${file}`]);
    const tests = ['--test', path('gold.txt'), '--test', files[0]];
    expect(JSON.parse(kireme(['compare', ...outputs, '-m', model, ...tests, '--json']).stdout).systems).toMatchObject([
      { name: model },
      { name: 'tool', tests: [{ token: { f: 1 } }, { token: { f: 1 } }] },
    ]);
    expect(kireme(['compare', '-m', model, '--test', files[0]]).status).toBe(2);
  });
});
