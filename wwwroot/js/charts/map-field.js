/** @typedef {{x: number, y: number}} Point */

const cells = 96;

// Purple to orange: safe for colour-blind readers, and unlike the red and blue that mean HbO and HbR.
const stops = [
  [70, 35, 135],
  [160, 148, 200],
  [244, 244, 242],
  [250, 175, 80],
  [175, 75, 5],
];

/**
 * @param {number} fraction From -1 to 1.
 * @returns {number[]} Red, green and blue.
 */
export function colourAt(fraction) {
  const place = (Math.max(-1, Math.min(1, fraction)) + 1) * 2;
  const below = Math.min(3, Math.floor(place));
  return stops[below].map((level, part) => level + (place - below) * (stops[below + 1][part] - level));
}

/** Spreads values at sites over a grid by Gaussian weights, and fades out where no site is near, since nothing was measured there. */
export class MapField {
  #image = new ImageData(cells, cells);
  #canvas = new OffscreenCanvas(cells, cells);
  /** @type {{cell: number, sites: number[], weights: number[]}[]} */
  #covered = [];

  /**
   * @param {Point[]} sites
   * @param {number} spacing The length of a typical pair.
   * @param {{left: number, top: number, width: number, height: number}} area In the sites' units, with y upwards.
   */
  constructor(sites, spacing, area) {
    for (let cell = 0; cell < cells * cells; cell++) {
      const x = area.left + (((cell % cells) + 0.5) / cells) * area.width;
      const y = area.top - ((Math.floor(cell / cells) + 0.5) / cells) * area.height;
      const near = sites
        .map((site, index) => ({
          index,
          weight: Math.exp(-0.5 * (Math.hypot(site.x - x, site.y - y) / (0.42 * spacing)) ** 2),
        }))
        .filter(({ weight }) => weight > 0.005);
      if (near.length > 0) {
        this.#covered.push({ cell, sites: near.map(({ index }) => index), weights: near.map(({ weight }) => weight) });
      }
    }
  }

  /**
   * @param {number[]} values One per site; NaN where there is none.
   * @param {number} scale The value that gets the strongest colour.
   */
  paint(values, scale) {
    const pixels = this.#image.data;
    for (const { cell, sites, weights } of this.#covered) {
      let [sum, total, nearest] = [0, 0, 0];
      for (let entry = 0; entry < sites.length; entry++) {
        const value = values[sites[entry]];
        if (Number.isFinite(value)) {
          sum += weights[entry] * value;
          total += weights[entry];
          nearest = Math.max(nearest, weights[entry]);
        }
      }
      pixels.set(colourAt(total > 0 ? sum / total / scale : 0), cell * 4);
      pixels[cell * 4 + 3] = 255 * (nearest - 0.08) * 6;
    }
    this.#canvas.getContext("2d")?.putImageData(this.#image, 0, 0);
    return this.#canvas;
  }
}
