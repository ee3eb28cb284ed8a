/** Features are found by hashes of their content, so they outlive a change of the lexicon. These are part of the format. */

export function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ (mixed >>> 13);
}

export function hashOfText(text = '', seed = 1): number {
  let hash = mix(seed, text.length);
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
  return hash;
}

export function hashOfSpan(codePoints: Int32Array, start: number, end: number): number {
  let hash = 0x2545f491;
  for (let at = start; at < end; at++) hash = mix(hash, codePoints[at]);
  return hash;
}
