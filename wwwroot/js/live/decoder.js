import { label, stroke } from "../charts/canvas.js";

// Colour-blind readers can tell these colours apart, and each class has its own dashes and symbol as well.
const classColours = ["#0f8f88", "#c98a00", "#8a63d2", "#d1568f", "#5b8def", "#7d8a8a"];
const classDashes = [[], [6, 3], [2, 2], [8, 2, 2, 2]];
const classSymbols = ["●", "▲", "■", "◆"];

const padding = 3;
const legendLineHeight = 13;

/**
 * Draws each class's probability: as a curve when the decoder's window slides, and otherwise as a symbol per trial.
 * @param {import("./time-plot.js").TimePlot} plot
 * @param {import("./series.js").Series} probabilities One channel for each class.
 * @param {boolean} isSliding
 */
export function drawDecoder(plot, probabilities, isSliding) {
  const { surface } = plot;
  const height = plot.bottom - plot.top - 2 * padding;
  /** @param {number} probability */
  const toY = (probability) => plot.bottom - padding - probability * height;

  const chance = 1 / probabilities.channels.length;
  stroke(surface, surface.colours.line, [plot.left, toY(chance)], [plot.right, toY(chance)]);
  for (const probability of [1, chance, 0]) {
    label(surface, `${Math.round(100 * probability)}%`, plot.left - 12, toY(probability), { align: "right" });
  }

  for (const [channel, { row: className }] of probabilities.channels.entries()) {
    const colour = classColours[channel % classColours.length];
    const legendY = plot.top + 4 + legendLineHeight * channel;

    surface.pen.setLineDash(classDashes[channel % classDashes.length]);
    if (isSliding) {
      plot.drawCurve(probabilities, channel, toY, colour);
    }
    stroke(surface, colour, [plot.right + 4, legendY], [plot.right + 20, legendY]);
    surface.pen.setLineDash([]);
    label(surface, className, plot.right + 24, legendY, { colour, maxWidth: 58 });

    if (!isSliding) {
      const symbol = classSymbols[channel % classSymbols.length];
      for (let point = probabilities.firstFrom(plot.fromSeconds); point < probabilities.count; point++) {
        const x = plot.toX(probabilities.times[point]);
        const y = toY(probabilities.at(point, channel));
        label(surface, symbol, x, y, { align: "center", colour });
      }
      label(surface, symbol, plot.right + 12, legendY, { align: "center", colour });
    }
  }
}
