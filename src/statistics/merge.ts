import { KiremeError } from '../support/errors.js';
import { addChild, createTrie, ROOT } from '../text/trie.js';
import { timesLog } from './information.js';
import { copyRows, createRows, indexRows, MAX_COUNT, type NgramRows, type NgramStatistics } from './statistics.js';
import { COUNT_COLUMNS } from './stored.js';

/**
 * Adds up the statistics of the parts of a text. An entropy is known from Σ n log₂ n over the neighbours, and each
 * neighbour's count is that of a longer n-gram. So the sum is exact, but for the neighbours that some part left out as
 * too long or too rare: those are taken to differ from all others.
 */
export class StatisticsSum {
  private readonly trie = createTrie();
  /** By node. The entropies are held as the bits that all occurrences take: entropy times count. */
  private rows = createRows(1);

  add(part: NgramStatistics): void {
    if (this.rows.count[ROOT] + part.characters > MAX_COUNT) {
      throw new KiremeError('the induced models together count more than 4,000M characters; give fewer of them');
    }
    const nodes = new Int32Array(part.trie.size);
    const { parents, symbols } = part.trie;
    for (let own = 1; own < nodes.length; own++) nodes[own] = addChild(this.trie, nodes[parents[own]], symbols[own]);
    const rows = this.grown();
    for (let own = 0; own < nodes.length; own++) {
      const node = nodes[own];
      const [before, added] = [rows.count[node], part.count[own]];
      // The bits that it takes to say from which part each occurrence comes.
      const mixing = timesLog(before + added) - timesLog(before) - timesLog(added);
      rows.symbol[node] = symbols[own];
      rows.length[node] = part.length[own];
      for (const name of COUNT_COLUMNS) rows[name][node] += part[name][own];
      rows.leftEntropy[node] += added * part.leftEntropy[own] + mixing;
      rows.rightEntropy[node] += added * part.rightEntropy[own] + mixing;
      if (before === 0 || part.length[own] < 2) continue;
      // Both parts have this neighbour, which was counted as two.
      rows.rightEntropy[nodes[parents[own]]] -= mixing;
      rows.rightVariety[nodes[parents[own]]]--;
      rows.leftEntropy[nodes[part.suffix[own]]] -= mixing;
      rows.leftVariety[nodes[part.suffix[own]]]--;
    }
  }

  private grown(): NgramRows {
    const rows = createRows(this.trie.size);
    for (const name of Object.keys(rows) as (keyof NgramRows)[]) rows[name].set(this.rows[name]);
    return (this.rows = rows);
  }

  /** The nodes that are within the limits, depth first. */
  private select(maxLength: number, minCount: number): Int32Array {
    const { trie, rows } = this;
    const sizes = new Int32Array(trie.size);
    for (let node = trie.size - 1; node > ROOT; node--) {
      if (rows.length[node] > 1 && (rows.length[node] > maxLength || rows.count[node] < minCount)) continue;
      sizes[trie.parents[node]] += ++sizes[node];
    }
    const selected = new Int32Array(sizes[ROOT] + 1);
    const nextPlaces = new Int32Array(trie.size).fill(1, ROOT, ROOT + 1);
    for (let node = 1; node < trie.size; node++) {
      if (sizes[node] === 0) continue;
      const place = nextPlaces[trie.parents[node]];
      nextPlaces[trie.parents[node]] += sizes[node];
      nextPlaces[node] = place + 1;
      selected[place] = node;
    }
    return selected;
  }

  finish(maxLength: number, minCount: number): NgramStatistics {
    const selected = this.select(maxLength, minCount);
    const rows = createRows(selected.length);
    copyRows(this.rows, selected, rows);
    for (const entropy of [rows.leftEntropy, rows.rightEntropy]) {
      entropy[ROOT] = 0;
      for (let row = 1; row < entropy.length; row++) entropy[row] = Math.max(0, entropy[row] / rows.count[row]);
    }
    return indexRows(rows, selected.length, maxLength, minCount);
  }
}
