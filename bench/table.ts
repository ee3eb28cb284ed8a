/** Prints a Markdown table, ready for the docs. */
export function printTable(header: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  for (const row of [header, header.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
  console.log();
}

/** A score as the field writes it: .9712. */
export function score(value: number | null | undefined): string {
  return value === null || value === undefined ? '' : value.toFixed(4).replace(/^0/, '');
}

/** A difference between scores in points, which are hundredths: +0.25. */
export function points(difference: number, digits = 2): string {
  return `${difference < 0 ? '−' : '+'}${Math.abs(100 * difference).toFixed(digits)}`;
}
