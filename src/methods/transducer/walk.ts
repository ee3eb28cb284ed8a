import { KiremeError } from '../../support/errors.js';
import { codePointsOf } from '../../text/characters.js';
import { addChild, ROOT, type Trie } from '../../text/trie.js';
import { LATTICE_LIMITS } from '../analysis/fragments.js';
import { ANY, applyFlag, arcKey, COPY, EPSILON, type Arc, type FlagSettings, type Transducer } from './att.js';

/** A partial path through a transducer. */
export interface Path {
  readonly state: number;
  readonly settings: FlagSettings;
  /** A node in the walk's trie of outputs. */
  readonly output: number;
  readonly weight: number;
  /** Whether a capital was read as a small letter. */
  readonly lowered: boolean;
}

/** All that decides where a path can go next. */
export function placeOf({ state, settings }: Path): string {
  return `${state}:${settings.join()}`;
}

/** Follows every path of a transducer over one word. With no trie for outputs, it tracks only where they are. */
export class Walk {
  private pathsFollowed = 0;

  constructor(
    private readonly transducer: Transducer,
    private readonly outputs?: Trie,
  ) {}

  start(): Path[] {
    return this.close([{ state: 0, settings: [], output: ROOT, weight: 0, lowered: false }]);
  }

  /** A capital also reads as its small letter, as in lt-proc, and a composed character as its parts. */
  read(paths: readonly Path[], codePoint: number): Path[] {
    const character = String.fromCodePoint(codePoint);
    const small = character.toLowerCase();
    let reached: Path[] = [];
    for (const spelling of new Set([character, character.normalize('NFD'), small, small.normalize('NFD')])) {
      const lowered = this.outputs !== undefined && spelling.normalize() !== character.normalize();
      let current = lowered ? paths.map((path) => ({ ...path, lowered })) : paths;
      for (const symbol of codePointsOf(spelling)) current = this.close(this.consume(current, symbol, !lowered));
      reached = reached.concat(current);
    }
    return reached;
  }

  private arcsOf(path: Path, input: number): readonly Arc[] {
    return this.transducer.arcs.get(arcKey(path.state, input)) ?? [];
  }

  private consume(paths: readonly Path[], symbol: number, wildcards: boolean): Path[] {
    const reached: Path[] = [];
    for (const path of paths) {
      for (const arc of this.arcsOf(path, symbol)) this.follow(path, arc, symbol, reached);
      for (const arc of wildcards ? this.arcsOf(path, ANY) : []) {
        if (!arc.alphabet?.has(symbol)) this.follow(path, arc, symbol, reached);
      }
    }
    return reached;
  }

  private follow(path: Path, arc: Arc, read: number, reached: (Path | string)[]): void {
    const settings = arc.flag ? applyFlag(path.settings, arc.flag) : path.settings;
    if (!settings) return;
    if (++this.pathsFollowed > LATTICE_LIMITS.transducerPaths) {
      throw new KiremeError(
        `the transducer has over ${LATTICE_LIMITS.transducerPaths} paths for one word; ` +
          'minimise it, or remove its cycles that read nothing',
        { source: this.transducer.source },
      );
    }
    let { output, weight } = path;
    if (this.outputs) {
      weight += arc.weight;
      for (const symbol of arc.output) {
        const written = symbol === COPY ? read : symbol;
        if (written !== EPSILON) output = addChild(this.outputs, output, written);
      }
    }
    reached.push({ state: arc.target, settings, output, weight, lowered: path.lowered });
  }

  /** Adds what epsilon arcs reach, depth first, and keeps the lightest of equal paths. No path goes round a cycle. */
  private close(paths: readonly Path[]): Path[] {
    const lightest = new Map<string, Path>();
    const entered = new Set<string>();
    // A string on the stack is a place to leave, once all that lies beyond it is done.
    const stack: (Path | string)[] = paths.toReversed();
    for (let path = stack.pop(); path !== undefined; path = stack.pop()) {
      if (typeof path === 'string') {
        entered.delete(path);
        continue;
      }
      const place = placeOf(path);
      const key = `${place} ${path.output} ${path.lowered}`;
      if (entered.has(place) || (lightest.get(key)?.weight ?? Infinity) <= path.weight) continue;
      lightest.set(key, path);
      entered.add(place);
      stack.push(place);
      for (const arc of this.arcsOf(path, EPSILON).toReversed()) this.follow(path, arc, EPSILON, stack);
    }
    return [...lightest.values()];
  }
}
