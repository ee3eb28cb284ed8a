const SMALL_COUNTS = 4096;
const TABLE = Float64Array.from({ length: SMALL_COUNTS }, (_, count) => (count === 0 ? 0 : count * Math.log2(count)));

/** n log₂ n. Coding N items by their own frequencies takes N log₂ N − Σ n log₂ n bits. */
export function timesLog(count: number): number {
  return count < SMALL_COUNTS ? TABLE[count] : count * Math.log2(count);
}
