import { label, stroke } from "../charts/canvas.js";

// Told apart by colour-blind eyes, and by their dashes.
const colours = ["#0f8f88", "#c98a00", "#8a63d2", "#d1568f", "#5b8def", "#7d8a8a"];
const dashes = [[], [6, 3], [2, 2], [8, 2, 2, 2]];

/**
 * Each class's probability: a curve for a sliding window, and a dot for each trial.
 * @param {import("./time-plot.js").TimePlot} plot
 * @param {import("./series.js").Series} probabilities
 * @param {boolean} isSliding
 */
export function drawDecoder(plot, probabilities, isSliding) {
  const { surface } = plot;
  const { pen } = surface;
  const y = (/** @type {number} */ probability) => plot.bottom - 3 - probability * (plot.bottom - plot.top - 6);
  const chance = 1 / probabilities.channels.length;
  stroke(surface, surface.colours.line, [plot.left, y(chance)], [plot.right, y(chance)]);
  for (const probability of [1, chance, 0]) {
    label(surface, `${Math.round(100 * probability)}%`, plot.left - 12, y(probability), { align: "right" });
  }
  probabilities.channels.forEach(({ row }, channel) => {
    const [colour, keyY] = [colours[channel % colours.length], plot.top + 4 + 13 * channel];
    pen.setLineDash(dashes[channel % dashes.length]);
    if (isSliding) {
      plot.drawCurve(probabilities, channel, y, colour);
    }
    stroke(surface, colour, [plot.right + 4, keyY], [plot.right + 20, keyY]);
    pen.setLineDash([]);
    label(surface, row, plot.right + 24, keyY, { colour, maxWidth: 58 });
    for (let point = probabilities.firstFrom(plot.fromSeconds); !isSliding && point < probabilities.count; point++) {
      label(
        surface,
        `${"●▲■◆"[channel % 4]}`,
        plot.x(probabilities.times[point]),
        y(probabilities.at(point, channel)),
        { align: "center", colour },
      );
    }
    if (!isSliding) {
      label(surface, `${"●▲■◆"[channel % 4]}`, plot.right + 12, keyY, { align: "center", colour });
    }
  });
}
