import { roundUp, typicalPeak } from "../charts/canvas.js";
import { HeadMap } from "../charts/head-map.js";
import { saveFile, saveTable } from "../save-file.js";

/**
 * @param {HTMLCanvasElement} canvas
 * @param {{invokeMethodAsync(name: string, row: string): Promise<void>}} owner
 */
export function create(canvas, owner) {
  let draw = () => {};
  let saveData = () => {};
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
      saveData = () => saveTable([["pair", unit], ...Object.entries(byRow)]);
      draw();
    },
    saveData: () => saveData(),
    saveImage: () => canvas.toBlob((image) => image && saveFile("map.png", [image])),
    dispose() {
      resizes.disconnect();
      themes.disconnect();
    },
  };
}
