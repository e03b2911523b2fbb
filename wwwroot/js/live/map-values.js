import { typicalPeak } from "../charts/canvas.js";

const momentsForScale = 40;

/**
 * The map's present values, and their usual peak over the whole window, so that rest is not scaled up to look like a response.
 * @param {import("./series.js").Series | undefined} series
 * @param {number[]} columns
 * @param {number} fromSeconds
 * @param {number} notBeforeSeconds Older values are not shown as present ones.
 * @param {boolean} lessMean Scalp waves lift every pair at once, and hide a local response.
 */
export function mapValues(series, columns, fromSeconds, notBeforeSeconds, lessMean) {
  if (!series || !(series.times[series.count - 1] >= notBeforeSeconds)) {
    return { values: columns.map(() => NaN), peak: 0 };
  }

  const at = (/** @type {number} */ point) => {
    const values = columns.map((column) => (column < 0 ? NaN : series.at(point, column)));
    const known = values.filter(Number.isFinite);
    const mean = lessMean && known.length > 1 ? known.reduce((sum, value) => sum + value) / known.length : 0;
    return values.map((value) => value - mean);
  };

  const first = series.firstFrom(fromSeconds);
  const step = Math.ceil((series.count - first) / momentsForScale);
  const peaks = [];
  for (let point = Math.ceil(first / step) * step; point < series.count; point += step) {
    peaks.push(typicalPeak(at(point)));
  }
  return { values: at(series.count - 1), peak: typicalPeak(peaks) };
}
