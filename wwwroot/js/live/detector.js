import { label, roundUp, stroke } from "../charts/canvas.js";

/** @typedef {{thresholdSd: number, calibrationSeconds: number}} DetectorSetup */

/**
 * @param {import("./time-plot.js").TimePlot} plot
 * @param {import("./series.js").Series} scores
 * @param {DetectorSetup} detector
 */
export function drawDetector(plot, scores, { thresholdSd }) {
  const { surface } = plot;
  const { low, high } = scores.extent(0, scores.firstFrom(plot.fromSeconds));
  const range = roundUp(Math.max(2 * thresholdSd, -low, high));
  const y = (/** @type {number} */ score) =>
    (plot.top + plot.bottom) / 2 - (score / range) * ((plot.bottom - plot.top) / 2);
  stroke(surface, surface.colours.line, [plot.left, y(0)], [plot.right, y(0)]);
  surface.pen.setLineDash([5, 4]);
  stroke(surface, surface.colours.quiet, [plot.left, y(thresholdSd)], [plot.right, y(thresholdSd)]);
  surface.pen.setLineDash([]);
  plot.drawCurve(scores, 0, y, surface.colours.accent);
  label(surface, "threshold", plot.right + 6, y(thresholdSd));
  for (const score of [range, 0, -range]) {
    label(surface, `${score} SD`, plot.left - 12, y(score), { align: "right" });
  }
}

/**
 * @param {number} score NaN when there is no current one.
 * @param {number} nowSeconds
 * @param {DetectorSetup} detector
 */
export function verdictOf(score, nowSeconds, { thresholdSd, calibrationSeconds }) {
  if (Number.isFinite(score)) {
    return {
      text: `${score > thresholdSd ? "Active" : "Rest"}, ${score.toFixed(1).replace("-0.0", "0.0")} SD`,
      active: score > thresholdSd,
    };
  }
  return {
    text:
      nowSeconds < calibrationSeconds
        ? `Calibrating on rest, ${Math.ceil(calibrationSeconds - nowSeconds)} s`
        : "No output",
    active: false,
  };
}
