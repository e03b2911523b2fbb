import { autoScale, label, message, roundUp, stroke, typicalPeak } from "../charts/canvas.js";

/**
 * @typedef {import("./series.js").Series} Series
 * @typedef {import("./time-plot.js").TimePlot} TimePlot
 */

const otherColours = ["#b8770b", "#8a63d2", "#2a9d78", "#c2569b"];
const mostBoldRows = 12;

/**
 * Hemoglobin rows share one scale around zero. Raw channels differ too much for that: each is centred, and each row has its own.
 * @param {TimePlot} plot
 * @param {Series} series
 * @param {string[]} rows
 * @param {{isRaw: boolean, scale: number | null}} options
 */
export function drawTraces(plot, series, rows, { isRaw, scale }) {
  const { surface } = plot;
  if (rows.length === 0) {
    return message(surface, "Choose channels above, or click them on the map.");
  }

  const first = series.firstFrom(plot.fromSeconds);
  const parts = [...new Set(series.channels.map((channel) => channel.part))];
  const colourOf = (/** @type {string} */ part) =>
    ({ hbo: surface.colours.hbo, hbr: surface.colours.hbr, "": surface.colours.text })[part] ??
    otherColours[parts.indexOf(part) % otherColours.length];
  const curves = rows.map((row) =>
    series.channels.flatMap((channel, index) =>
      channel.row === row ? [{ ...channel, index, ...series.extent(index, first) }] : [],
    ),
  );
  const shared = scale ?? autoScale(0.8 * typicalPeak(curves.flat().map(({ low, high }) => Math.max(-low, high))));
  const rowHeight = (plot.bottom - plot.top) / rows.length;
  const labelEvery = Math.ceil(13 / rowHeight);

  curves.forEach((inRow, place) => {
    const middle = plot.top + (place + 0.5) * rowHeight;
    const range = isRaw ? roundUp(Math.max(...inRow.map(({ low, high }) => (high - low) / 2))) : shared;
    stroke(
      surface,
      surface.colours.line,
      [plot.left, Math.round(middle) + 0.5],
      [plot.right, Math.round(middle) + 0.5],
    );
    for (const { index, part, low, high } of inRow) {
      const centre = isRaw ? (low + high) / 2 : 0;
      plot.drawCurve(
        series,
        index,
        (value) => middle - ((value - centre) / range) * (rowHeight / 2),
        colourOf(part),
        isRaw || rows.length > mostBoldRows,
      );
    }
    if (place % labelEvery === 0) {
      label(surface, rows[place], plot.left - 6, middle, {
        align: "right",
        colour: surface.colours.text,
        maxWidth: plot.left - 8,
      });
      const isMasked = series.count > 0 && inRow.every(({ index }) => Number.isNaN(series.at(series.count - 1, index)));
      label(
        surface,
        isMasked ? (isRaw ? "no values" : "masked") : `±${range} ${inRow[0]?.unit ?? ""}`,
        plot.right + 6,
        middle,
        { maxWidth: 76 },
      );
    }
  });

  let x = plot.left;
  for (const part of parts.filter(Boolean)) {
    const text = `— ${part.replace(/^hb(.)$/, (_, kind) => `Hb${kind.toUpperCase()}`)}`;
    label(surface, text, x, 8, { colour: colourOf(part) });
    x += surface.pen.measureText(text).width + 14;
  }
}
