import { isAscii, isUtf8 } from 'node:buffer';
import { KiremeError } from '../../support/errors.js';
import { listAlternatives } from '../../support/suggestions.js';
import { quote } from '../../support/terminal.js';
import { eachLine, type LineChunk } from '../line-cutter.js';
import { declaredEncoding, type Encoding } from './names.js';

export interface TranscoderOptions {
  readonly name?: string;
  /** Known from a flag or a byte-order mark. Wide encodings have been turned into UTF-8 already. */
  readonly encoding?: Encoding;
  /** A stream is never guessed at, since the guess would depend on how it arrives. */
  readonly mayGuess: boolean;
  /** Shared by the files of a folder: the last encoding that was guessed among them. */
  readonly siblings?: { guessed?: Encoding };
  readonly warn: (message: string) => void;
  /** Whether to pass an empty line in place of one with a broken byte, which is otherwise an error. */
  readonly mayDrop?: (text: string, fault: KiremeError) => boolean;
}

const REPLACEMENT = '\ufffd';
const CONTEXT_LENGTH = 12;
/** The HTML standard asks for 1,024 bytes, but browsers also obey a later declaration. */
const DECLARATION_LENGTH = 2 ** 14;
const SAMPLE_LENGTH = 2 ** 18;

/** Whether bytes that are not all UTF-8 have more whole characters in it than legacy text has by chance. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const characters = bytes.toString('utf8', 0, SAMPLE_LENGTH).match(/[^\0-\x7f]/gu) ?? [];
  const broken = characters.filter((character) => character === REPLACEMENT).length;
  return characters.length - broken >= broken;
}

/** Whether a line is UTF-8 beyond chance. */
function isPlainlyUtf8(bytes: Buffer, encoding: Encoding): boolean {
  if (isAscii(bytes) || !isUtf8(bytes)) return false;
  const text = bytes.toString();
  return (
    encoding === 'Windows-1252' ||
    /[\u0e01-\u0e5b\u3001-\u9fff\uac00-\ud7a3](.{0,3}[\u0e01-\u0e5b\u3001-\u9fff\uac00-\ud7a3]){3}/.test(text)
  );
}

/**
 * Turns a file's lines into UTF-8. It takes them for UTF-8 until they prove otherwise, and only then guesses.
 * @internal The public types reach this file, and must not need Node's.
 */
export class Transcoder {
  private encoding?: Encoding;
  private isGuessed = false;
  private hasSeenUtf8 = false;
  /** The start of the file, where HTML and XML may name their encoding. */
  private start = '';
  private iconv?: typeof import('iconv-lite');

  constructor(private readonly options: TranscoderOptions) {
    this.encoding = options.encoding;
  }

  /** Yields the sound lines before a broken one, so that output does not depend on where chunks end. */
  async *convert(chunk: LineChunk): AsyncIterable<Buffer> {
    this.start += chunk.bytes.toString('latin1', 0, DECLARATION_LENGTH - this.start.length);
    if (this.encoding === undefined && !this.hasSeenUtf8 && !isAscii(chunk.bytes)) {
      const asUtf8 = isUtf8(chunk.bytes) ? chunk.bytes.toString() : undefined;
      this.encoding = declaredEncoding(this.start, asUtf8, this.options.name);
      this.hasSeenUtf8 = !this.encoding && (asUtf8 !== undefined || isMostlyUtf8(chunk.bytes));
      if (!this.encoding && !this.hasSeenUtf8 && this.options.mayGuess) await this.guess(chunk);
    }
    if (this.legacy) this.iconv ??= (await import('iconv-lite')).default;
    if (this.legacy) this.checkUnmixed(chunk, this.legacy);
    const whole = this.decode(chunk.bytes);
    if (whole) {
      yield whole;
      return;
    }
    const sound: Buffer[] = [];
    for (const line of eachLine(chunk)) {
      const decoded = this.decode(line.bytes);
      const fault = decoded ? undefined : await this.fault(line, chunk);
      if (fault && !this.options.mayDrop?.(this.lossy(line.bytes), fault)) {
        if (sound.length > 0) yield Buffer.concat(sound);
        throw fault;
      }
      sound.push(decoded ?? Buffer.from('\n'));
    }
    yield Buffer.concat(sound);
  }

  private get legacy(): Encoding | undefined {
    return this.encoding?.startsWith('UTF') ? undefined : this.encoding;
  }

  private lossy(bytes: Buffer): string {
    return this.legacy && this.iconv ? this.iconv.decode(bytes, this.legacy) : bytes.toString();
  }

  private decode(bytes: Buffer): Buffer | undefined {
    if (!this.legacy) return isUtf8(bytes) ? bytes : undefined;
    const text = this.lossy(bytes);
    // GB18030 can spell the replacement character itself.
    const isSound =
      !text.includes(REPLACEMENT) || (this.legacy === 'GB18030' && this.iconv?.encode(text, this.legacy).equals(bytes));
    return isSound ? Buffer.from(text) : undefined;
  }

  private get override(): string {
    return this.options.mayGuess ? '`encoding: NAME`, or NAME:FILE for one file' : '`encoding: NAME`';
  }

  private async guess(chunk: LineChunk): Promise<void> {
    const { name, siblings = {}, warn } = this.options;
    const { guessLegacy } = await import('./guess.js');
    const { candidates, isSure } = guessLegacy(chunk.bytes, siblings.guessed);
    if (!isSure) {
      const line = [...eachLine(chunk)].find(({ bytes }) => !isUtf8(bytes))?.line;
      const doubt = candidates.length > 0 ? `it may be ${listAlternatives(candidates)}` : 'its encoding is unclear';
      throw new KiremeError(`not UTF-8, and ${doubt}; name the encoding with ${this.override}`, { source: name, line });
    }
    const [encoding] = candidates;
    if (siblings.guessed !== encoding) warn(announcement(name, encoding));
    this.encoding = siblings.guessed = encoding;
    this.isGuessed = true;
  }

  /** Most legacy encodings can read UTF-8 without a broken byte, as nonsense. */
  private checkUnmixed(chunk: LineChunk, encoding: Encoding): void {
    if (this.hasSeenUtf8) return;
    for (const { bytes, line } of eachLine(chunk)) {
      if (!isPlainlyUtf8(bytes, encoding)) continue;
      const place = { source: this.options.name, line };
      if (this.isGuessed) {
        throw new KiremeError(`this line is UTF-8 but others are ${encoding}; save the file in one encoding`, place);
      }
      this.options.warn(new KiremeError(`this line looks like UTF-8, but is read as ${encoding}`, place).message);
      this.hasSeenUtf8 = true;
      return;
    }
  }

  private async fault({ bytes, line }: LineChunk, chunk: LineChunk): Promise<KiremeError> {
    const text = this.lossy(bytes);
    const at = text.indexOf(REPLACEMENT);
    const before = text.slice(Math.max(0, at - CONTEXT_LENGTH), at).replace(/^\p{Cs}/u, '');
    const where = before === '' ? 'at the start of the line' : `after ${quote(before)}`;
    const encoding = this.encoding ?? 'UTF-8';
    let cause = `a byte ${where} is not valid ${encoding}; repair the line, or name the encoding with ${this.override}`;
    if (this.encoding === undefined && !this.hasSeenUtf8) {
      const { guessLegacy, guessWide } = await import('./guess.js');
      const likeliest = guessWide(chunk.bytes) ?? guessLegacy(chunk.bytes).candidates[0];
      if (likeliest)
        cause = `not UTF-8, but perhaps ${likeliest}; if so, add \`encoding: '${likeliest.toLowerCase()}'\``;
    }
    return new KiremeError(cause, { source: this.options.name, line });
  }
}

export function announcement(name: string | undefined, encoding: Encoding): string {
  return `${name}: not UTF-8; reading it as ${encoding}, which is a guess (\`encoding\` overrides it)`;
}
