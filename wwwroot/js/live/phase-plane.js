import { label, message, stroke } from "../charts/canvas.js";
import { autoScale, extentOf, sum } from "../charts/scales.js";
import { maxAgeSeconds } from "./series.js";

/**
 * @typedef {import("../charts/canvas.js").Pixel} Pixel
 * @typedef {import("../charts/canvas.js").Surface} Surface
 * @typedef {import("./feed.js").Feed} Feed
 * @typedef {{hbo: number, hbr: number}} Vector
 */

// The live filter needs about this long to settle after it starts.
const settlingSeconds = 8;
const trailSeconds = 10;

// The plane is cut into octants, numbered from 1 anticlockwise from the HbO axis. The first five mean an initial dip.
const phaseCount = 8;
const lastDipPhase = 5;

const topMargin = 16;
const sideMargin = 75;
const captionHeight = 38;

/** Draws one pair's HbO against its HbR, with a circle whose radius is the mean magnitude during the opening rest. */
export class PhasePlane {
  /** @type {Map<string, number>} These are kept, because the opening rest leaves the feed after five minutes. */
  #restRadiusByRow = new Map();

  forgetRest() {
    this.#restRadiusByRow.clear();
  }

  /**
   * Measures every pair's rest circle, once, as soon as the feed holds the whole opening rest.
   * @param {Feed} feed
   */
  measureRest(feed) {
    const { hemoglobin } = feed.series;
    const restEndSeconds = feed.setup?.detector?.calibrationSeconds;
    if (this.#restRadiusByRow.size > 0 || !hemoglobin || restEndSeconds === undefined) {
      return;
    }

    const isRestOver = feed.nowSeconds >= restEndSeconds && hemoglobin.reaches(restEndSeconds);
    const isStartMissed = hemoglobin.times[0] > settlingSeconds;
    if (!isRestOver || isStartMissed) {
      return;
    }

    const rows = new Set(hemoglobin.channels.map((channel) => channel.row));
    for (const row of rows) {
      const magnitudes = pathOf(hemoglobin, row, settlingSeconds, restEndSeconds).map(magnitudeOf);
      const finite = magnitudes.filter(Number.isFinite);
      const hasEnough = finite.length > magnitudes.length / 2;
      this.#restRadiusByRow.set(row, hasEnough ? sum(finite) / finite.length : NaN);
    }
  }

  /**
   * @param {Surface} surface
   * @param {Feed} feed
   * @param {string} row
   * @param {import("./live-view.js").Settings} settings
   */
  draw(surface, feed, row, settings) {
    const { hemoglobin } = feed.series;
    if (!hemoglobin) {
      message(surface, "The phase plane needs hemoglobin.");
      return;
    }

    const { pen, width, height, colours } = surface;
    const { unit } = hemoglobin.channels[0];
    const restRadius = this.#restRadiusByRow.get(row) ?? NaN;
    const magnitudes = pathOf(hemoglobin, row, feed.nowSeconds - settings.windowSeconds).map(magnitudeOf);
    const peak = extentOf([restRadius, ...magnitudes])?.high ?? 0;
    const axes = new Axes(surface, settings.scale ?? autoScale(peak));
    axes.draw(unit);

    const trail = pathOf(hemoglobin, row, feed.nowSeconds - trailSeconds);
    const present = pathOf(hemoglobin, row, feed.nowSeconds - maxAgeSeconds).at(-1) ?? { hbo: NaN, hbr: NaN };
    pen.save();
    axes.clip();
    axes.drawCircle(restRadius);
    axes.drawTrail(trail, present);
    pen.restore();

    const phaseText = describePhase(present, restRadius);
    const circleText = this.#describeCircle(feed, row, unit);
    label(surface, phaseText, width / 2, height - 24, { align: "center", colour: colours.text, maxWidth: width });
    label(surface, circleText, width / 2, height - 8, { align: "center", maxWidth: width });
    pen.canvas.ariaLabel = `Phase plane of ${row}. ${phaseText}. ${circleText}`;
  }

  /**
   * @param {Feed} feed
   * @param {string} row
   * @param {string} unit
   */
  #describeCircle(feed, row, unit) {
    const restRadius = this.#restRadiusByRow.get(row) ?? NaN;
    if (Number.isFinite(restRadius)) {
      return `Dashed: rest circle, ${restRadius.toPrecision(2)} ${unit}. Trail: ${trailSeconds} s`;
    }
    const restEndSeconds = feed.setup?.detector?.calibrationSeconds ?? 0;
    if (feed.nowSeconds < restEndSeconds + maxAgeSeconds) {
      return "Measuring the rest circle";
    }
    if (this.#restRadiusByRow.has(row)) {
      return "No rest circle: no signal in the opening rest";
    }
    return "No rest circle: this page missed the opening rest";
  }
}

/** Draws in the square part of a canvas that the plane takes, with HbO to the right and HbR upwards. */
class Axes {
  #surface;
  #scale;
  #halfSidePixels;

  /**
   * @param {Surface} surface
   * @param {number} scale The concentration at the end of each axis.
   */
  constructor(surface, scale) {
    this.#surface = surface;
    this.#scale = scale;
    const side = Math.min(surface.width - 2 * sideMargin, surface.height - captionHeight - topMargin);
    this.#halfSidePixels = Math.max(1, side / 2);
  }

  /** @param {string} unit */
  draw(unit) {
    const surface = this.#surface;
    for (let octant = 0; octant < phaseCount; octant++) {
      stroke(surface, surface.colours.line, this.#polar(0, 0), this.#polar(octant, 1));
      label(surface, `${octant + 1}`, ...this.#polar(octant + 0.5, 0.92), { align: "center" });
    }

    const scaleText = `${this.#scale} ${unit}`;
    label(surface, ` HbO ${scaleText}`, ...this.#polar(0, 1), { colour: surface.colours.hbo });
    label(surface, `HbR ${scaleText}`, surface.width / 2, 7, { align: "center", colour: surface.colours.hbr });
    label(surface, "HbT", ...this.#polar(1, 1.08));
    label(surface, "COE", ...this.#polar(3, 1.08), { align: "right" });
  }

  /** Keeps what is drawn next inside the square. */
  clip() {
    const { pen } = this.#surface;
    const topLeft = this.#toPixel({ hbo: -this.#scale, hbr: this.#scale });
    const side = 2 * this.#halfSidePixels;
    pen.beginPath();
    pen.rect(...topLeft, side, side);
    pen.clip();
  }

  /** @param {number} radius */
  drawCircle(radius) {
    const { pen, colours } = this.#surface;
    const origin = this.#toPixel({ hbo: 0, hbr: 0 });
    pen.beginPath();
    pen.arc(...origin, (radius / this.#scale) * this.#halfSidePixels, 0, 2 * Math.PI);
    pen.strokeStyle = colours.text;
    pen.setLineDash([4, 3]);
    pen.stroke();
    pen.setLineDash([]);
  }

  /**
   * Draws a path that fades with age, and a dot at the present vector.
   * @param {Vector[]} trail
   * @param {Vector} present
   */
  drawTrail(trail, present) {
    const { pen, colours } = this.#surface;
    pen.strokeStyle = colours.accent;
    pen.lineWidth = 2;
    for (let step = 1; step < trail.length; step++) {
      // The opacity rises from 15% at the oldest step to 100% at the newest.
      pen.globalAlpha = 0.15 + (0.85 * step) / trail.length;
      pen.beginPath();
      pen.moveTo(...this.#toPixel(trail[step - 1]));
      pen.lineTo(...this.#toPixel(trail[step]));
      pen.stroke();
    }

    pen.globalAlpha = 1;
    pen.fillStyle = colours.accent;
    pen.beginPath();
    pen.arc(...this.#toPixel(present), 4, 0, 2 * Math.PI);
    pen.fill();
  }

  /**
   * @param {number} octants The angle from the HbO axis.
   * @param {number} share The distance from the origin, as a share of the scale.
   */
  #polar(octants, share) {
    const radians = (octants * Math.PI) / 4;
    const magnitude = share * this.#scale;
    return this.#toPixel({ hbo: magnitude * Math.cos(radians), hbr: magnitude * Math.sin(radians) });
  }

  /**
   * @param {Vector} vector
   * @returns {Pixel}
   */
  #toPixel({ hbo, hbr }) {
    const half = this.#halfSidePixels;
    const x = this.#surface.width / 2 + (hbo / this.#scale) * half;
    const y = topMargin + half - (hbr / this.#scale) * half;
    return [x, y];
  }
}

/**
 * Returns a pair's vectors between two times.
 * @param {import("./series.js").Series} hemoglobin
 * @param {string} row
 * @param {number} fromSeconds
 * @returns {Vector[]}
 */
function pathOf(hemoglobin, row, fromSeconds, toSeconds = Infinity) {
  const hboChannel = hemoglobin.channelOf(row, "hbo");
  const hbrChannel = hemoglobin.channelOf(row, "hbr");
  if (hboChannel < 0 || hbrChannel < 0) {
    return [];
  }

  const path = [];
  const end = hemoglobin.firstFrom(toSeconds);
  for (let point = hemoglobin.firstFrom(fromSeconds); point < end; point++) {
    path.push({ hbo: hemoglobin.at(point, hboChannel), hbr: hemoglobin.at(point, hbrChannel) });
  }
  return path;
}

/** @param {Vector} vector */
function magnitudeOf({ hbo, hbr }) {
  return Math.hypot(hbo, hbr);
}

/**
 * @param {Vector} vector
 * @param {number} restRadius
 */
function describePhase(vector, restRadius) {
  if (!Number.isFinite(vector.hbo) || !Number.isFinite(vector.hbr)) {
    return "No signal: masked or missing";
  }

  // The angle is negative below the HbO axis.
  const signedOctant = Math.floor((4 * Math.atan2(vector.hbr, vector.hbo)) / Math.PI);
  const phase = ((signedOctant + phaseCount) % phaseCount) + 1;
  if (!Number.isFinite(restRadius)) {
    return `Phase ${phase}`;
  }
  if (magnitudeOf(vector) <= restRadius) {
    return `Phase ${phase}, inside the circle`;
  }
  const meaning = phase <= lastDipPhase ? "initial dip" : "main response";
  return `Phase ${phase} (${meaning}), outside the circle`;
}
