import { KiremeError } from '../../support/errors.js';
import { quote } from '../../support/terminal.js';
import { codePointsOf, isSpace } from '../../text/characters.js';
import { normalize } from '../../text/normalize.js';
import { rawLines } from '../../text/resources.js';
import { SPACE } from '../analysis/fragments.js';

/** A flag diacritic, such as `@U.CASE.nom@`. Features and values are numbered; value 0 is none. */
export interface Flag {
  readonly operation: string;
  readonly feature: number;
  readonly value: number;
}

/** For each feature: 0 or absent if it is neutral, the value that it was set to, or minus one that it must not have. */
export type FlagSettings = readonly number[];

const FLAG_SYMBOL = /^@([PNRDCU])\.([^.@]+)(?:\.([^@]+))?@$/;

function set(settings: FlagSettings, feature: number, value: number): FlagSettings {
  if ((settings[feature] ?? 0) === value) return settings;
  const changed = Array.from({ length: Math.max(settings.length, feature + 1) }, (_, index) => settings[index] ?? 0);
  changed[feature] = value;
  return changed;
}

/** The settings after a flag, or `undefined` if it blocks the path. */
export function applyFlag(settings: FlagSettings, { operation, feature, value }: Flag): FlagSettings | undefined {
  const current = settings[feature] ?? 0;
  const holds = value === 0 ? current !== 0 : current === value;
  switch (operation) {
    case 'P':
      return set(settings, feature, value);
    case 'N':
      return set(settings, feature, -value);
    case 'C':
      return set(settings, feature, 0);
    case 'R':
      return holds ? settings : undefined;
    case 'D':
      return holds ? undefined : settings;
    default:
      return holds || (current <= 0 && current !== -value) ? set(settings, feature, value) : undefined;
  }
}

/** The input symbols that are not code points. */
export const EPSILON = -1;
export const ANY = -2;
/** Outputs besides code points: the character that was read, and the tags, numbered from here. */
export const COPY = -1;
export const FIRST_TAG = 0x110000;

export interface Arc {
  readonly target: number;
  readonly output: readonly number[];
  readonly weight: number;
  readonly flag?: Flag;
  /** The characters that an arc on `ANY` does not take: those that its section names. */
  readonly alphabet?: ReadonlySet<number>;
}

/** State 0 is the start, and has an epsilon arc to each section. */
export interface Transducer {
  /** The arcs, looked up by `arcKey`. */
  readonly arcs: ReadonlyMap<number, readonly Arc[]>;
  readonly finalWeights: ReadonlyMap<number, number>;
  readonly tags: readonly string[];
  readonly source?: string;
}

export function arcKey(state: number, input: number): number {
  return state * 2 ** 21 + input;
}

const EPSILON_NAMES = ['@0@', '@_EPSILON_SYMBOL_@', '<eps>'];
const IDENTITY = '@_IDENTITY_SYMBOL_@';
const UNKNOWN_SYMBOL = '@_UNKNOWN_SYMBOL_@';
/** `<n>`, `[N]` and `+Noun`. Other symbols of several characters are text. */
const TAG_SYMBOL = /^(?:<(.+)>|\[(.+)\]|\+(.+))$/;
const TRAILING_SPACES = /(?<=[^\t ]) +$/;
const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

function numberOf(numbers: Map<string, number>, name: string): number {
  if (!numbers.has(name)) numbers.set(name, numbers.size);
  return numbers.get(name) ?? 0;
}

function unescape(symbol: string): string {
  return symbol.replaceAll('@_SPACE_@', ' ').replaceAll('@_TAB_@', '\t').replaceAll('@_COLON_@', ':');
}

class AttParser {
  private readonly arcs = new Map<number, Arc[]>();
  private readonly finalWeights = new Map<number, number>();
  private readonly tags = new Map<string, number>();
  private readonly features = new Map<string, number>();
  private readonly values = new Map([['', 0]]);
  private readonly outputs = new Map<string, readonly number[]>([[IDENTITY, [COPY]]]);
  private stateCount = 1;
  private readsTags = false;
  private line = 0;
  // Of the current section.
  private states = new Map<number, number>();
  private alphabet = new Set<number>();

  constructor(
    private readonly epsilons: readonly string[],
    private readonly source: string | undefined,
  ) {}

  parse(lines: readonly string[]): Transducer {
    const { arcs, finalWeights, source } = this;
    for (const line of lines) {
      this.line++;
      if (line.trim() === '--') this.endSection();
      else if (line.trim() !== '') this.parseLine(line);
    }
    this.endSection();
    if (finalWeights.size === 0) {
      throw new KiremeError('the transducer has no final state, so it accepts nothing; is it cut short?', { source });
    }
    if (this.readsTags && this.tags.size === 0) {
      throw new KiremeError('the transducer reads tags and writes none, as a generator does; invert it', { source });
    }
    return { arcs, finalWeights, source, tags: [...this.tags.keys()] };
  }

  private fault(cause: string): KiremeError {
    return new KiremeError(cause, { source: this.source, line: this.line });
  }

  private endSection(): void {
    const start = this.states.get(0);
    if (start !== undefined) this.addArc(0, EPSILON, { target: start, output: [], weight: 0 });
    else if (this.states.size > 0) throw this.fault('the section that ends here has no state 0 to start from');
    this.states = new Map();
    this.alphabet = new Set();
  }

  private parseLine(line: string): void {
    // Where there are tabs, a space is a symbol, unless it trails after another.
    const fields = line.includes('\t') ? line.replace(TRAILING_SPACES, '').split('\t') : line.trim().split(/ +/);
    if (fields.at(-1) === '') fields.pop();
    if (fields.length <= 2) {
      const state = this.state(fields[0]);
      this.finalWeights.set(state, Math.min(this.weight(fields[1]), this.finalWeights.get(state) ?? Infinity));
    } else if (fields.length === 4 || fields.length === 5) {
      this.parseArc(fields);
    } else {
      throw this.fault(
        `found ${fields.length} fields; AT&T text has "FROM TO INPUT OUTPUT [WEIGHT]" or "STATE [WEIGHT]" on a line`,
      );
    }
  }

  private parseArc([from, to, input, output, weight]: string[]): void {
    let state = this.state(from);
    const target = this.state(to);
    const flag = this.flag(input) ?? (this.epsilons.includes(input) ? this.flag(output) : undefined);
    const symbols = flag ? [EPSILON] : this.input(input);
    // A symbol of several characters is read one at a time, through states of its own.
    for (const symbol of symbols.slice(0, -1)) {
      this.addArc(state, symbol, { target: this.stateCount, output: [], weight: 0 });
      state = this.stateCount++;
    }
    const last = symbols[symbols.length - 1];
    const alphabet = last === ANY ? this.alphabet : undefined;
    this.addArc(state, last, { target, output: this.output(output), weight: this.weight(weight), flag, alphabet });
  }

  private addArc(state: number, input: number, arc: Arc): void {
    const siblings = this.arcs.get(arcKey(state, input));
    if (siblings) siblings.push(arc);
    else this.arcs.set(arcKey(state, input), [arc]);
  }

  private state(field: string): number {
    if (!/^\d{1,15}$/.test(field)) {
      throw this.fault(`${quote(field)} is not a state number; give AT&T text, as lt-print and hfst-fst2txt write it`);
    }
    const state = this.states.get(Number(field)) ?? this.stateCount++;
    this.states.set(Number(field), state);
    return state;
  }

  private weight(field = '0'): number {
    if (DECIMAL.test(field) && Number.isFinite(Number(field))) return Number(field);
    throw this.fault(`the weight ${quote(field)} is not a finite number`);
  }

  private flag(symbol: string): Flag | undefined {
    const match = FLAG_SYMBOL.exec(symbol);
    if (!match) return undefined;
    const [, operation, feature, value = ''] = match;
    if (value === '' && 'PNU'.includes(operation)) throw this.fault(`the flag ${quote(symbol)} needs a value`);
    return { operation, feature: numberOf(this.features, feature), value: numberOf(this.values, value) };
  }

  private input(symbol: string): number[] {
    if (symbol === '') throw this.fault('the input symbol is empty; write epsilon as @0@');
    if (this.epsilons.includes(symbol)) return [EPSILON];
    if (symbol === IDENTITY || symbol === UNKNOWN_SYMBOL) return [ANY];
    this.readsTags ||= TAG_SYMBOL.test(symbol);
    const codePoints = Array.from(normalize(unescape(symbol)).codePoints, (point) => (isSpace(point) ? SPACE : point));
    if (codePoints.length === 1) this.alphabet.add(codePoints[0]);
    return codePoints;
  }

  private output(symbol: string): readonly number[] {
    if (symbol === '') throw this.fault('the output symbol is empty; write epsilon as @0@');
    const output = this.outputs.get(symbol) ?? this.spell(symbol);
    this.outputs.set(symbol, output);
    if (output.length === 1) this.alphabet.add(output[0]);
    return output;
  }

  private spell(symbol: string): number[] {
    if (this.epsilons.includes(symbol) || FLAG_SYMBOL.test(symbol)) return [];
    const text = symbol === UNKNOWN_SYMBOL ? '?' : unescape(symbol);
    const tag = TAG_SYMBOL.exec(text);
    if (tag) return [FIRST_TAG + numberOf(this.tags, tag[1] ?? tag[2] ?? tag[3])];
    return codePointsOf(text);
  }
}

/** Training asks for the same transducer several times, so the last one parsed is cached. */
let last: { text: string; transducer: Transducer } | undefined;

/** Reads an analyser in AT&T text, with surface forms as its input. `source` names the file in errors. */
export function parseTransducer(text: string, source?: string): Transducer {
  if (last?.text === text) return { ...last.transducer, source };
  // lt-print writes epsilon as ε, which is a Greek letter in a file that has another name for it.
  const isLetter = EPSILON_NAMES.some((name) => text.includes(name));
  const transducer = new AttParser(isLetter ? EPSILON_NAMES : ['ε'], source).parse(
    rawLines(text.replace(/^\ufeff/, '')),
  );
  last = { text, transducer };
  return transducer;
}
