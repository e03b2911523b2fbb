import { roundUp, typicalPeak } from "../charts/canvas.js";
import { HeadMap } from "../charts/head-map.js";

/**
 * @param {HTMLCanvasElement} canvas
 * @param {{invokeMethodAsync(name: string, row: string): Promise<void>}} owner
 */
export function create(canvas, owner) {
  let draw = () => {};
  const resizes = new ResizeObserver(() => draw());
  const themes = new MutationObserver(() => requestAnimationFrame(() => draw()));
  resizes.observe(canvas);
  themes.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  return {
    /**
     * @param {import("../charts/head-map.js").MapSetup | null} setup
     * @param {Record<string, number>} byRow
     * @param {string} unit
     * @param {string[]} chosen
     * @param {number | null} scale
     */
    show(setup, byRow, unit, chosen, scale) {
      const map = new HeadMap(canvas, setup, (row) => owner.invokeMethodAsync("ToggleRow", row));
      const values = map.rows.map((row) => byRow[row] ?? NaN);
      draw = () => map.draw(values, roundUp(scale ?? typicalPeak(values)), unit, chosen);
      draw();
    },
    dispose() {
      resizes.disconnect();
      themes.disconnect();
    },
  };
}
