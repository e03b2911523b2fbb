import { label, message, snapToPixel, stroke, wavelengthColours } from "../charts/canvas.js";
import { autoScale, roundUp, typicalPeak } from "../charts/scales.js";

/**
 * @typedef {import("../charts/canvas.js").Surface} Surface
 * @typedef {import("./series.js").Series} Series
 * @typedef {import("./time-plot.js").TimePlot} TimePlot
 * @typedef {{channel: number, part: string, unit: string, low: number, high: number}} Curve
 */

// More rows than this are drawn with thin lines, which is quicker.
const maxBoldRows = 12;
const labelHeight = 13;

// The automatic scale lets the largest swings reach a little into the next row.
const scalePerPeak = 0.8;

/**
 * Draws a row of traces for each chosen site. Hemoglobin rows share one scale around zero. Raw channels differ too
 * much for that, so each is centred, and each row has a scale of its own.
 * @param {TimePlot} plot
 * @param {Series} series
 * @param {string[]} rows
 * @param {{isRaw: boolean, scale: number | null}} options
 */
export function drawTraces(plot, series, rows, { isRaw, scale }) {
  const { surface } = plot;
  if (rows.length === 0) {
    message(surface, "Choose channels above, or click them on the map.");
    return;
  }

  const firstPoint = series.firstFrom(plot.fromSeconds);
  const parts = [...new Set(series.channels.map((channel) => channel.part))];
  const curvesByRow = rows.map((row) => curvesOf(series, row, firstPoint));
  const sharedScale = scale ?? fitSharedScale(curvesByRow.flat());
  const rowHeight = (plot.bottom - plot.top) / rows.length;
  const rowsPerLabel = Math.ceil(labelHeight / rowHeight);
  const isThin = isRaw || rows.length > maxBoldRows;

  for (const [index, curves] of curvesByRow.entries()) {
    const middle = plot.top + (index + 0.5) * rowHeight;
    const rowScale = isRaw ? fitRawScale(curves) : sharedScale;
    const baselineY = snapToPixel(middle);
    stroke(surface, surface.colours.line, [plot.left, baselineY], [plot.right, baselineY]);

    for (const curve of curves) {
      const centre = isRaw ? (curve.low + curve.high) / 2 : 0;
      /** @param {number} value */
      const toY = (value) => middle - ((value - centre) / rowScale) * (rowHeight / 2);
      plot.drawCurve(series, curve.channel, toY, colourOf(surface, curve.part, parts), isThin);
    }

    if (index % rowsPerLabel === 0) {
      const colour = surface.colours.text;
      label(surface, rows[index], plot.left - 6, middle, { align: "right", colour, maxWidth: plot.left - 8 });
      label(surface, describeScale(series, curves, rowScale, isRaw), plot.right + 6, middle, { maxWidth: 76 });
    }
  }
  drawLegend(plot, parts);
}

/**
 * Returns the channels of a row, each with its extent in the window.
 * @param {Series} series
 * @param {string} row
 * @param {number} firstPoint
 * @returns {Curve[]}
 */
function curvesOf(series, row, firstPoint) {
  const curves = [];
  for (let channel = 0; channel < series.channels.length; channel++) {
    if (series.channels[channel].row === row) {
      const { part, unit } = series.channels[channel];
      const { low, high } = series.extent(channel, firstPoint);
      curves.push({ channel, part, unit, low, high });
    }
  }
  return curves;
}

/** @param {Curve[]} curves */
function fitSharedScale(curves) {
  const peaks = curves.map(({ low, high }) => Math.max(-low, high));
  return autoScale(scalePerPeak * typicalPeak(peaks));
}

/** @param {Curve[]} curves */
function fitRawScale(curves) {
  const amplitudes = curves.map(({ low, high }) => (high - low) / 2);
  return roundUp(Math.max(...amplitudes));
}

/**
 * Returns the text at the right of a row: its scale, or why it is empty at present.
 * @param {Series} series
 * @param {Curve[]} curves
 * @param {number} scale
 * @param {boolean} isRaw
 */
function describeScale(series, curves, scale, isRaw) {
  const lastPoint = series.count - 1;
  const isMissing = lastPoint >= 0 && curves.every((curve) => Number.isNaN(series.at(lastPoint, curve.channel)));
  if (isMissing) {
    return isRaw ? "no values" : "masked";
  }
  const unit = curves[0]?.unit ?? "";
  return `±${scale} ${unit}`;
}

/**
 * @param {TimePlot} plot
 * @param {string[]} parts
 */
function drawLegend({ surface, left }, parts) {
  const namedParts = parts.filter((part) => part !== "");
  let x = left;
  for (const part of namedParts) {
    const text = `— ${titleOf(part)}`;
    label(surface, text, x, 8, { colour: colourOf(surface, part, parts) });
    x += surface.pen.measureText(text).width + 14;
  }
}

/**
 * Writes "hbo" as "HbO", and likewise the other kinds of hemoglobin. A wavelength stays as it is.
 * @param {string} part
 */
function titleOf(part) {
  return part.replace(/^hb(.)$/, (_, letter) => `Hb${letter.toUpperCase()}`);
}

/**
 * @param {Surface} surface
 * @param {string} part
 * @param {string[]} parts Every part that the series has.
 */
function colourOf({ colours }, part, parts) {
  switch (part) {
    case "hbo":
      return colours.hbo;
    case "hbr":
      return colours.hbr;
    case "":
      return colours.text;
    default:
      return wavelengthColours[parts.indexOf(part) % wavelengthColours.length];
  }
}
