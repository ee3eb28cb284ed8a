// The domain overlay: what the user's raw text teaches. It is a function of the base and of the pooled counts, so a
// text that is given again changes nothing. The order of texts matters only where stored counts are rounded or dropped.
import { ByteWriter } from '../../model/bytes.js';
import { readSection } from '../../model/model-file.js';
import { readCompounds } from '../../segment/rules/compounds.js';
import { checkpoint, type TaskOptions } from '../../support/task.js';
import { packOverlay, type Base, type Overlay } from '../base.js';
import { rawViews } from '../read/sentences.js';
import { learnableScripts, objectionTo } from '../read/suitability.js';
import { countStrings, NO_COUNTS, readCounts, writeCounts } from './counts.js';
import { readHashes, writeHashes, type HashedLines } from './lines.js';
import { domainPatterns } from './patterns.js';

/** The hashes of the lines that were counted, and then the counts. Only training reads it. */
const COUNTS_SECTION = 'domain counts';

/** Pools the lines with the model's earlier raw text. It gives nothing, and says why, if they have nothing to teach. */
export async function learnDomain(base: Base, lines: HashedLines, task: TaskOptions): Promise<Overlay | undefined> {
  const { file, vocabulary } = base;
  const stored = file.sections.has(COUNTS_SECTION) ? readSection(file, COUNTS_SECTION) : undefined;
  const hashes = stored ? readHashes(stored) : new Set<number>();
  const earlier = stored ? readCounts(stored) : NO_COUNTS;
  const fresh = [...lines].filter(([hash]) => !hashes.has(hash)).map(([, line]) => line);
  const objection =
    fresh.length === 0 ? 'the model has already learned from it' : objectionTo(fresh, vocabulary, earlier.characters);
  if (objection) return void task.onWarning?.(`the raw text is not used: ${objection}`);

  const views = rawViews(file.settings, fresh);
  const counts = await countStrings(views, base.chainOf([]), learnableScripts(vocabulary), earlier, task);
  for (const hash of lines.keys()) hashes.add(hash);

  await checkpoint(task, 'finding terms');
  const ranks = new Map(vocabulary.map((word, rank) => [word, rank]));
  const known = { ranks, compounds: new Set(readCompounds(file)), hasDictionary: base.hasDictionary };
  const { patterns, terms } = domainPatterns(counts, known);
  return {
    record: { kind: 'domain', lines: hashes.size, characters: counts.characters, terms },
    model: packOverlay(patterns),
    sections: [[COUNTS_SECTION, writeCounts(writeHashes(new ByteWriter(), hashes), counts).finish()]],
  };
}
