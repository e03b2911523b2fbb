/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{left: number, top: number, width: number, height: number}} Area In the sites' units, with y upwards.
 * @typedef {{cell: number, sites: number[], weights: number[]}} CoveredCell A grid cell and the sites that colour it.
 */

const cellsPerSide = 96;
const bytesPerPixel = 4;
const alphaOffset = 3;

// A site's weight falls off as a Gaussian, whose standard deviation is this share of a typical pair's length.
const sigmaPerSpacing = 0.42;
const minWeight = 0.005;

// A cell is transparent where its nearest site's weight is under the first number. Above that, its opacity (from 0 to
// 1) grows with the weight at the rate of the second.
const transparentBelowWeight = 0.08;
const opacityPerWeight = 6;

// Purple to orange is safe for colour-blind readers, and unlike the red and blue that mean HbO and HbR.
const colourStops = [
  [70, 35, 135],
  [160, 148, 200],
  [244, 244, 242],
  [250, 175, 80],
  [175, 75, 5],
];

/**
 * Returns the red, green and blue levels that show a value on a map.
 * @param {number} fraction The value as a fraction of the scale, from -1 to 1.
 * @returns {number[]}
 */
export function colourAt(fraction) {
  const intervals = colourStops.length - 1;
  const clamped = Math.max(-1, Math.min(1, fraction));
  const position = (clamped + 1) * (intervals / 2);
  const index = Math.min(intervals - 1, Math.floor(position));
  const below = colourStops[index];
  const above = colourStops[index + 1];
  return below.map((level, component) => level + (position - index) * (above[component] - level));
}

/**
 * Spreads the values at sites over a grid by Gaussian weights. The picture fades out where no site is near, since
 * nothing was measured there.
 */
export class MapField {
  #image = new ImageData(cellsPerSide, cellsPerSide);
  #canvas = new OffscreenCanvas(cellsPerSide, cellsPerSide);
  /** @type {CoveredCell[]} */
  #coveredCells = [];

  /**
   * @param {Point[]} sites
   * @param {number} spacing The length of a typical pair.
   * @param {Area} area
   */
  constructor(sites, spacing, area) {
    const sigma = sigmaPerSpacing * spacing;
    for (let cell = 0; cell < cellsPerSide * cellsPerSide; cell++) {
      const centre = centreOf(cell, area);
      /** @type {CoveredCell} */
      const covered = { cell, sites: [], weights: [] };
      for (const [index, site] of sites.entries()) {
        const distance = Math.hypot(site.x - centre.x, site.y - centre.y);
        const weight = Math.exp(-0.5 * (distance / sigma) ** 2);
        if (weight > minWeight) {
          covered.sites.push(index);
          covered.weights.push(weight);
        }
      }
      if (covered.sites.length > 0) {
        this.#coveredCells.push(covered);
      }
    }
  }

  /**
   * Paints the grid, and returns it as a picture.
   * @param {number[]} values One value for each site, or NaN where there is none.
   * @param {number} scale The value that gets the strongest colour.
   */
  paint(values, scale) {
    const pixels = this.#image.data;
    for (const { cell, sites, weights } of this.#coveredCells) {
      let weightedSum = 0;
      let totalWeight = 0;
      let maxWeight = 0;
      for (let entry = 0; entry < sites.length; entry++) {
        const value = values[sites[entry]];
        if (Number.isFinite(value)) {
          weightedSum += weights[entry] * value;
          totalWeight += weights[entry];
          maxWeight = Math.max(maxWeight, weights[entry]);
        }
      }

      const fraction = totalWeight > 0 ? weightedSum / totalWeight / scale : 0;
      const offset = cell * bytesPerPixel;
      pixels.set(colourAt(fraction), offset);
      pixels[offset + alphaOffset] = 255 * (maxWeight - transparentBelowWeight) * opacityPerWeight;
    }
    this.#canvas.getContext("2d")?.putImageData(this.#image, 0, 0);
    return this.#canvas;
  }
}

/**
 * @param {number} cell
 * @param {Area} area
 * @returns {Point}
 */
function centreOf(cell, area) {
  const column = cell % cellsPerSide;
  const row = Math.floor(cell / cellsPerSide);
  return {
    x: area.left + ((column + 0.5) / cellsPerSide) * area.width,
    y: area.top - ((row + 0.5) / cellsPerSide) * area.height,
  };
}
