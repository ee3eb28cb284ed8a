/** Where in the user's data a fault lies. */
export interface Place {
  readonly source?: string;
  readonly line?: number;
}

/** Bad input. The message is for the user: file, line, cause, and what to do. The command exits with 1. */
export class KiremeError extends Error {
  override readonly name: string = 'KiremeError';
  readonly source?: string;
  readonly line?: number;

  constructor(cause: string, { source, line }: Place = {}) {
    const place = line === undefined ? source : source === undefined ? `line ${line}` : `${source}:${line}`;
    super(hidePasswords(place === undefined ? cause : `${place}: ${cause}`));
    this.source = source && hidePasswords(source);
    this.line = line;
  }
}

/** A bad flag or option. The command exits with 2. */
export class UsageError extends KiremeError {
  override readonly name: string = 'UsageError';
}

/** Names the source on one of our errors that has none yet. Any other error is returned as it is. */
export function withSource(error: unknown, source: string | undefined): unknown {
  const isUnplaced = error instanceof KiremeError && error.source === undefined;
  return isUnplaced ? new KiremeError(error.message, { source }) : error;
}

const PASSWORDS = [
  // After the user's name. It may hold any punctuation, and a URL that was taken for a path has lost a slash.
  // Digits that end there, or that come before the path of a web address, are a port.
  /([a-z]:\/\/?[^\s:/[]*:)(?!\d+(?:[\s:;,'")]|$)|(?<=https?:\S+)\d+\/)[^@\n]*(?:@(?:(?!:\/\/).)*)?(?=@)/gi,
  // redis-cli takes a lone name for the password.
  /(rediss?:\/\/?)[^\s:/[]+(?=@)/gi,
  /([?&]password=)[^\s&'"]+/gi,
];

/** Replaces the password of each URL in a message, since a mistyped flag can send a URL anywhere. */
export function hidePasswords(message: string): string {
  return PASSWORDS.reduce((text, password) => text.replace(password, '$1***'), message);
}
