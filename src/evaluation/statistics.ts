function present(values: readonly (number | null)[]): number[] {
  return values.filter((value) => value !== null);
}

/** Of the values that are not `null`. */
export function mean(values: readonly (number | null)[]): number | null {
  const numbers = present(values);
  return numbers.length === 0 ? null : numbers.reduce((sum, value) => sum + value) / numbers.length;
}

/** The sample standard deviation, which needs two values. */
export function standardDeviation(values: readonly (number | null)[]): number | null {
  const numbers = present(values);
  const centre = mean(numbers);
  if (centre === null || numbers.length < 2) return null;
  return Math.sqrt(numbers.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (numbers.length - 1));
}

const STEPS = 2000;
/** From here on, Student's distribution is as good as normal. */
const MOST_DEGREES = 1000;

/**
 * For Student's distribution, the distance from zero within which a share of the values lie. With t = √ν tan θ, the
 * density is proportional to cos θ to the power ν − 1, which is summed from θ = π/2 down.
 */
export function studentBounds(degreesOfFreedom: number): (share: number) => number {
  const degrees = Math.min(MOST_DEGREES, Math.max(1, degreesOfFreedom));
  const width = Math.PI / 2 / STEPS;
  const beyond = new Float64Array(STEPS + 1);
  for (let step = STEPS - 1; step >= 0; step--) {
    beyond[step] = beyond[step + 1] + Math.cos((step + 0.5) * width) ** (degrees - 1);
  }
  return (share) => {
    const wanted = (1 - share) * beyond[0];
    const step = beyond.findIndex((mass) => mass < wanted) - 1;
    const at = step + (beyond[step] - wanted) / (beyond[step] - beyond[step + 1]);
    return Math.sqrt(degrees) * Math.tan(at * width);
  };
}
