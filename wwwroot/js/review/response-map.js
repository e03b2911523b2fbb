import { HeadMap } from "../charts/head-map.js";
import { roundUp, typicalPeak } from "../charts/scales.js";
import { saveFile, saveTable } from "../save-file.js";

/**
 * Draws a stored session's values on a head map, and draws them again when the size or the theme changes.
 * @param {HTMLCanvasElement} canvas
 * @param {{invokeMethodAsync(name: string, row: string): Promise<void>}} owner
 */
export function create(canvas, owner) {
  let draw = () => {};
  /** @type {unknown[][] | null} */
  let table = null;

  const sizeObserver = new ResizeObserver(() => draw());
  const themeObserver = new MutationObserver(() => requestAnimationFrame(() => draw()));
  sizeObserver.observe(canvas);
  themeObserver.observe(document.documentElement, { attributeFilter: ["data-theme"] });

  return {
    /**
     * @param {import("../charts/head-map.js").MapSetup | null} setup
     * @param {Record<string, number>} valuesByRow
     * @param {string} unit
     * @param {string[]} chosenRows
     * @param {number | null} fixedScale Null to fit the scale to the values.
     */
    show(setup, valuesByRow, unit, chosenRows, fixedScale) {
      const map = new HeadMap(canvas, setup, (row) => owner.invokeMethodAsync("ToggleRow", row));
      const values = map.rows.map((row) => valuesByRow[row] ?? NaN);
      const scale = roundUp(fixedScale ?? typicalPeak(values));
      table = [["pair", unit], ...Object.entries(valuesByRow)];
      draw = () => map.draw(values, scale, unit, chosenRows);
      draw();
    },

    saveData() {
      if (table) {
        saveTable(table);
      }
    },

    saveImage() {
      canvas.toBlob((image) => {
        if (image) {
          saveFile("map.png", [image]);
        }
      });
    },

    dispose() {
      sizeObserver.disconnect();
      themeObserver.disconnect();
    },
  };
}
