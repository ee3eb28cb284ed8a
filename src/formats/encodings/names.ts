import { KiremeError, UsageError } from '../../support/errors.js';
import { closestName, didYouMean } from '../../support/suggestions.js';

/** Each encoding's name, and its other names without their punctuation. */
const ALIASES = {
  'UTF-8': ['utf8sig', 'utf8bom', 'ascii', 'usascii'],
  'UTF-16': ['ucs2', 'unicode'],
  'UTF-16LE': [],
  'UTF-16BE': [],
  'UTF-32LE': [],
  'UTF-32BE': [],
  Shift_JIS: ['sjis', 'cp932', 'ms932', 'windows31j', 'windows932', 'mskanji'],
  'EUC-JP': ['ujis'],
  GB18030: ['gbk', 'gb2312', 'cp936', 'windows936', 'euccn'],
  Big5: ['big5hkscs', 'cp950', 'windows950'],
  'EUC-KR': ['cp949', 'windows949', 'uhc', 'ksc5601'],
  'Windows-874': ['cp874', 'tis620', 'iso885911'],
  'Windows-1252': ['cp1252', 'latin1', 'iso88591'],
  'Windows-1250': ['cp1250'],
  'Windows-1251': ['cp1251'],
  'Windows-1254': ['cp1254', 'latin5', 'iso88599'],
  'Windows-1256': ['cp1256'],
  'ISO-8859-2': ['latin2'],
  'ISO-8859-15': ['latin9'],
  MacRoman: ['macintosh', 'mac'],
} as const satisfies Record<string, readonly string[]>;

export type Encoding = keyof typeof ALIASES;
export const ENCODINGS = Object.keys(ALIASES) as Encoding[];

function bare(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, '');
}

const BY_NAME = new Map(
  ENCODINGS.flatMap((encoding) => [bare(encoding), ...ALIASES[encoding]].map((name) => [name, encoding] as const)),
);

export function findEncoding(name: string): Encoding | undefined {
  return BY_NAME.get(bare(name));
}

export function toEncoding(name: string): Encoding {
  const encoding = findEncoding(name);
  if (encoding) return encoding;
  const similar = BY_NAME.get(closestName(bare(name), BY_NAME.keys()) ?? '');
  throw new UsageError(`unknown encoding "${name}"; ${didYouMean(similar ?? name, ENCODINGS)}`);
}

const XML_DECLARATION = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/;
const META_CHARSET = /<meta\s[^<>]*charset\s*=\s*["']?\s*([\w.:-]+)/i;

/** The name that the web's Encoding Standard has for a label, such as `shift_jis` for `x-sjis`. */
function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/**
 * The legacy encoding that the start of HTML or XML names. As in a browser, a label that means nothing is ignored.
 * A page that was converted to UTF-8 often keeps its old declaration, so that is ignored too if `asUtf8` is its text.
 */
export function declaredEncoding(start: string, asUtf8: string | undefined, source?: string): Encoding | undefined {
  if (!/^\s*</.test(start)) return undefined;
  const label = (XML_DECLARATION.exec(start) ?? META_CHARSET.exec(start.replace(/<!--[^]*?(-->|$)/g, '')))?.[1] ?? '';
  const name = standardName(label);
  const encoding = findEncoding(name ?? label);
  // A few characters of these encodings can be valid UTF-8 by chance, but then they are hardly ever East Asian.
  if (asUtf8 !== undefined)
    return /^(EUC|GB|Big5)/.test(encoding ?? '') && !/[\u0800-\uffff]/.test(asUtf8) ? encoding : undefined;
  if (name !== undefined && !encoding)
    throw new KiremeError(`it says that it is in ${label}, which is not supported; convert it to UTF-8`, { source });
  return encoding?.startsWith('UTF') ? undefined : encoding;
}
