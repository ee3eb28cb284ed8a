// What `train --from` says of the labels that it learned.
import { formatCount, formatScore } from '../evaluation/figures.js';
import type { StandardEstimate, StandardReport, UnlearnedLabel } from '../train/standard/report.js';

const MOST_UNLEARNED = 20;

function estimateLine({ measure, method, before, after }: StandardEstimate): string {
  const score = measure === 'tokenF' ? 'token F' : 'share of labelled gaps right';
  const where = method === 'dev' ? 'on the dev set' : 'on new text like the labels, estimated by cross-validation';
  return `${score} ${where}: ${formatScore(before)} before, ${formatScore(after)} after`;
}

function afreshLine({ tokenF, overlayTokenF, chosen }: NonNullable<StandardReport['afresh']>): string {
  const scores = `token F on held-out labels is ${formatScore(overlayTokenF)} with it and ${formatScore(tokenF)} without`;
  return chosen
    ? `the base does not help, so the model was trained afresh: ${scores}`
    : `the base helps, and was kept: ${scores}`;
}

/** A warning for each label that was not learned. They are shown even with --quiet. */
export function unlearnedLines(unlearned: readonly UnlearnedLabel[]): string[] {
  const lines = unlearned.slice(0, MOST_UNLEARNED).map(({ source, line, cut, before, after, reason }) => {
    const place = line === undefined ? '' : `${source}:${line}: `;
    return `${place}the ${cut ? 'cut' : 'join'} in ${before}${cut ? '|' : '-'}${after} was not learned: ${reason}`;
  });
  const more = unlearned.length - lines.length;
  return more > 0 ? [...lines, `${formatCount(more, 'more label')} could not be learned either`] : lines;
}

export function reportLines({ differences, estimate, afresh, tags }: StandardReport): string[] {
  const rules = differences.map(
    ({ description, count, total, examples }) =>
      `  ${description}, as in ${examples.join(', ')} (${count} of ${total} times)`,
  );
  const heading = rules.length > 0 ? 'your standard:' : 'the labels differ from the base in no regular way';
  return [
    ...(afresh?.chosen ? [] : [heading, ...rules]),
    ...(tags === undefined ? [] : [`the model tags words with your ${formatCount(tags, 'tag')}`]),
    ...(afresh ? [afreshLine(afresh)] : []),
    ...(estimate ? [estimateLine(estimate)] : []),
  ];
}
