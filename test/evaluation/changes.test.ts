import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareModels, evaluate, renderReport } from '../../src/evaluation/index.js';
import { kireme, scratchFolder } from '../support/command.js';
import { arbitraryGap, shredder, toyModel } from '../support/toy-model.js';

const { path, write } = scratchFolder();
const joining = (...pairs: string[]) => toyModel({ gap: (left, right) => (pairs.includes(left + right) ? -3 : 3) });

describe('two models on raw text', () => {
  it('groups their differences, commonest first, each in its contexts', async () => {
    const raw = ['甲山川乙', '東京都 と東京都', '', '東京都 と東京都'];
    const { changes } = await compareModels(joining('京都'), joining('東京', '山川'), { raw });
    expect(changes).toEqual({
      tokens: { first: 14, second: 13, changed: 10 },
      share: 10 / 14,
      distinct: 2,
      differences: [
        {
          first: ['東', '京都'],
          second: ['東京', '都'],
          count: 4,
          examples: [
            { before: '', after: ' と東京都' },
            { before: '東京都 と', after: '' },
          ],
        },
        { first: ['山', '川'], second: ['山川'], count: 1, examples: [{ before: '甲', after: '乙' }] },
      ],
      newWords: [{ word: '東京', count: 4 }],
    });
  });

  it('changes the share of tokens that evaluate would not recall', async () => {
    const [first, second] = [1, -1].map((sign) => toyModel({ gap: (a, b) => sign + arbitraryGap(a, b) }));
    const line = fc.string({ unit: fc.constantFrom('山', '川', '𠮷', 'の', ' ') }).map((text) => `山${text}`);
    const property = fc.asyncProperty(fc.array(line, { minLength: 1 }), async (raw) => {
      const { changes } = await compareModels(first, second, { raw, top: Infinity });
      const gold = raw.map((text) => first.label(text));
      expect(changes!.share).toBeCloseTo(1 - evaluate(gold, second).token.recall!, 12);
      const listed = changes!.differences.reduce((sum, { first, count }) => sum + count * first.length, 0);
      expect(listed).toBe(changes!.tokens.changed);
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('weighs counts, and calls no word new that the first model was trained on', async () => {
    const first = toyModel({ gap: () => 3, vocabulary: ['東京'] });
    const raw = new Map(Object.entries({ 東京: 9, 山川: 5 }));
    const { changes } = await compareModels(first, joining('東京', '山川'), { raw, top: 1 });
    expect(changes).toMatchObject({ distinct: 2, differences: [{ count: 9 }], newWords: [{ word: '山川', count: 5 }] });
  });

  it("keeps users' text as text in the report", async () => {
    const page = renderReport(
      await compareModels(shredder, joining('<i', 'i>'), { raw: '<u><i>', names: ['<s>', '"'] }),
    );
    expect(page).toContain('<mark>&#60;i&#62;</mark>');
    expect(page).not.toMatch(/<[ius]>|"""|undefined/);
  });
});

describe('the commands', () => {
  const text = write('raw.txt', '我们去图书馆\n今日は晴れです\n'.repeat(2));

  it('train --from says what compare would of the change', () => {
    const [base, adapted] = ['ja', path('adapted.kireme')];
    const raw = ['--raw', 'data/game/raw.txt'];
    const { stdout, stderr } = kireme(['train', '--from', base, ...raw, '-o', adapted]);
    const { share, differences } = JSON.parse(kireme(['compare', base, adapted, ...raw, '--json']).stdout).changes;
    expect(stderr).toContain(`\n${(100 * share).toFixed(1)}% of the `);
    const [{ count, first, second }] = differences;
    expect(stderr).toContain(`${count}  ${first.join('|')} → ${second.join('|')} `);
    expect(stdout).toBe('');
  });

  it('compare takes the models and the text in any natural way', () => {
    const flags = ['--json', '--top', '1', '-q'];
    const { stdout } = kireme(['compare', '-m', 'ja', '-m', 'zh', '--raw', text, '--report', path('r.html'), ...flags]);
    expect(JSON.parse(stdout).changes.differences).toMatchObject([{ count: 2 }]);
    expect(readFileSync(path('r.html'), 'utf8')).toContain('Differences in the raw text');
    expect(kireme(['compare', 'ja', 'zh', text, ...flags]).stdout).toBe(stdout);
    const piped = kireme(['compare', '-m', 'models/ja.kireme', 'models/zh.kireme'], { input: readFileSync(text) });
    expect(piped.stdout).toMatch(/^models.ja.kireme finds \d+ tokens[^]*\n +2 .*\[.+\]/);
    expect(kireme(['compare', 'ja', 'zh'])).toMatchObject({ status: 1, stderr: expect.stringContaining('empty') });
  });
});
