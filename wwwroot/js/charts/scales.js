// A filtered response is about this large. A live scale is never smaller, so that noise does not look like a response.
const minLiveScaleMicromolar = 0.2;

// A value that is a round number but for floating-point error is not rounded up to the next one.
const roundingTolerance = 0.999999;

const typicalPeakQuantile = 0.9;

/**
 * Rounds a value up to the next of 1, 2, 5, 10, 20 and so on.
 * @param {number} value
 */
export function roundUp(value) {
  if (!Number.isFinite(value) || value <= 0) {
    return 1;
  }
  const decade = 10 ** Math.floor(Math.log10(value));
  const multiple = [1, 2, 5].find((step) => step * decade >= value * roundingTolerance) ?? 10;
  return Number((decade * multiple).toPrecision(1));
}

/**
 * Returns the size that most values stay under, so that one outlying channel does not flatten the rest.
 * @param {number[]} values
 */
export function typicalPeak(values) {
  const sizes = values.filter(Number.isFinite).map(Math.abs);
  sizes.sort((a, b) => a - b);
  return sizes[Math.floor(typicalPeakQuantile * (sizes.length - 1))] ?? 0;
}

/**
 * Returns the scale, in µM, on which a live chart shows a peak.
 * @param {number} peak
 */
export function autoScale(peak) {
  const scale = peak > 0 ? roundUp(peak) : 0;
  return Math.max(minLiveScaleMicromolar, scale);
}

/**
 * Returns the sum of some values.
 * @param {number[]} values
 */
export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

/**
 * Returns the least and the greatest of some values, ignoring those that are not finite.
 * @param {number[]} values
 * @returns {{low: number, high: number} | null} Null when no value is finite.
 */
export function extentOf(values) {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values.filter(Number.isFinite)) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? { low, high } : null;
}
