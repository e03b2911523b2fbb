import { label, stroke } from "../charts/canvas.js";
import { roundUp } from "../charts/scales.js";

/**
 * @typedef {{thresholdSd: number, calibrationSeconds: number}} DetectorSetup
 * @typedef {{text: string, isActive: boolean}} Verdict What the badge beside the detector's chart says.
 */

/**
 * Draws the activation detector's score, in standard deviations of rest, with its threshold.
 * @param {import("./time-plot.js").TimePlot} plot
 * @param {import("./series.js").Series} scores
 * @param {DetectorSetup} detector
 */
export function drawDetector(plot, scores, { thresholdSd }) {
  const { surface } = plot;
  const { low, high } = scores.extent(0, scores.firstFrom(plot.fromSeconds));
  const rangeSd = roundUp(Math.max(2 * thresholdSd, -low, high));
  const middle = (plot.top + plot.bottom) / 2;
  const halfHeight = (plot.bottom - plot.top) / 2;
  /** @param {number} score */
  const toY = (score) => middle - (score / rangeSd) * halfHeight;

  stroke(surface, surface.colours.line, [plot.left, middle], [plot.right, middle]);

  const thresholdY = toY(thresholdSd);
  surface.pen.setLineDash([5, 4]);
  stroke(surface, surface.colours.quiet, [plot.left, thresholdY], [plot.right, thresholdY]);
  surface.pen.setLineDash([]);

  plot.drawCurve(scores, 0, toY, surface.colours.accent);
  label(surface, "threshold", plot.right + 6, thresholdY);
  for (const score of [rangeSd, 0, -rangeSd]) {
    label(surface, `${score} SD`, plot.left - 12, toY(score), { align: "right" });
  }
}

/**
 * Puts the detector's present state into words.
 * @param {number} score NaN when there is no current score.
 * @param {number} nowSeconds
 * @param {DetectorSetup} detector
 * @returns {Verdict}
 */
export function verdictOf(score, nowSeconds, { thresholdSd, calibrationSeconds }) {
  if (Number.isFinite(score)) {
    const isActive = score > thresholdSd;
    const state = isActive ? "Active" : "Rest";
    const scoreText = score.toFixed(1).replace("-0.0", "0.0");
    return { text: `${state}, ${scoreText} SD`, isActive };
  }
  if (nowSeconds < calibrationSeconds) {
    const secondsLeft = Math.ceil(calibrationSeconds - nowSeconds);
    return { text: `Calibrating on rest, ${secondsLeft} s`, isActive: false };
  }
  return { text: "No output", isActive: false };
}
