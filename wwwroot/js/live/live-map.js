import { HeadMap } from "../charts/head-map.js";
import { autoScale, sum, typicalPeak } from "../charts/scales.js";
import { maxAgeSeconds } from "./series.js";

/**
 * @typedef {import("./feed.js").Feed} Feed
 * @typedef {import("./live-view.js").Settings} Settings
 * @typedef {import("./series.js").Series} Series
 */

const tMapScale = 5;

// The automatic scale is taken from this many points of the window, and lets the strongest values saturate a little.
const pointsForScale = 40;
const scalePerPeak = 0.7;

/** Draws the present HbO of every pair, or a condition's t-values so far, on a head map. */
export class LiveMap {
  #map;
  /** @type {number[]} The HbO channel of each of the map's rows, or -1 where a row has none. */
  #hboChannels;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Feed} feed
   * @param {(row: string) => void} onPick
   */
  constructor(canvas, feed, onPick) {
    /** The setup for which the map was made. A feed with another setup needs another map. */
    this.setup = feed.setup;
    this.#map = new HeadMap(canvas, feed.setup?.map ?? null, onPick);
    this.#hboChannels = this.#map.rows.map((row) => feed.series.hemoglobin?.channelOf(row, "hbo") ?? -1);
  }

  /**
   * @param {Feed} feed
   * @param {Settings} settings
   */
  draw(feed, settings) {
    if (settings.condition === null) {
      this.#drawHemoglobin(feed, settings);
    } else {
      const values = this.#map.rows.map((row) => latestT(feed.series.model, `${row}/${settings.condition}`));
      this.#map.draw(values, tMapScale, "t", settings.rows);
    }
  }

  /**
   * @param {Feed} feed
   * @param {Settings} settings
   */
  #drawHemoglobin(feed, settings) {
    const { hemoglobin } = feed.series;
    let values = this.#hboChannels.map(() => NaN);
    let peak = 0;
    if (hemoglobin?.reaches(feed.nowSeconds - maxAgeSeconds)) {
      values = this.#valuesAt(hemoglobin, hemoglobin.count - 1, settings.mapLessMean);
      peak = this.#peakFrom(hemoglobin, feed.nowSeconds - settings.windowSeconds, settings.mapLessMean);
    }

    const scale = settings.scale ?? autoScale(scalePerPeak * peak);
    const unit = hemoglobin?.channels[0].unit ?? "";
    this.#map.draw(values, scale, unit, settings.rows);
  }

  /**
   * Returns the HbO of each of the map's rows at one point in time.
   * @param {Series} hemoglobin
   * @param {number} point
   * @param {boolean} subtractMean Whether to subtract the mean of all pairs. Scalp waves lift every pair at once,
   *   and so hide a local response.
   */
  #valuesAt(hemoglobin, point, subtractMean) {
    const values = this.#hboChannels.map((channel) => (channel < 0 ? NaN : hemoglobin.at(point, channel)));
    const finite = values.filter(Number.isFinite);
    if (!subtractMean || finite.length < 2) {
      return values;
    }
    const mean = sum(finite) / finite.length;
    return values.map((value) => value - mean);
  }

  /**
   * Returns the map's usual peak over the whole window, so that rest is not scaled up to look like a response.
   * @param {Series} hemoglobin
   * @param {number} fromSeconds
   * @param {boolean} subtractMean
   */
  #peakFrom(hemoglobin, fromSeconds, subtractMean) {
    const first = hemoglobin.firstFrom(fromSeconds);
    const step = Math.ceil((hemoglobin.count - first) / pointsForScale);

    // Starting at a multiple of the step picks the same points from one frame to the next.
    const start = Math.ceil(first / step) * step;
    const peaks = [];
    for (let point = start; point < hemoglobin.count; point += step) {
      peaks.push(typicalPeak(this.#valuesAt(hemoglobin, point, subtractMean)));
    }
    return typicalPeak(peaks);
  }
}

/**
 * Returns the newest t-value of a row, however old it is.
 * @param {Series | undefined} tValues
 * @param {string} row The pair and the condition's number, as in "S1-D1/0".
 */
function latestT(tValues, row) {
  if (!tValues) {
    return NaN;
  }
  const channel = tValues.channels.findIndex((candidate) => candidate.row === row);
  return tValues.latest(channel, -Infinity);
}
