import { clear, label, message, stroke, wavelengthColours } from "../charts/canvas.js";
import { extentOf, sum } from "../charts/scales.js";
import { binaryLiveConnection, camelCase, sleep } from "../hub.js";

/**
 * @typedef {import("../charts/canvas.js").Pixel} Pixel
 * @typedef {import("../charts/canvas.js").Surface} Surface
 * @typedef {{top: number, bottom: number, title: string, xUnit: string, maxX: number}} Panel
 * @typedef {{xs: number[], ys: number[]}} Curve
 */

/**
 * @typedef {object} ChannelView The last few seconds of one raw channel, with their spectrum.
 * @property {string} part The wavelength, or nothing for an electrode.
 * @property {string} unit
 * @property {number} rateHz
 * @property {number[]} values
 * @property {{frequenciesHz: number[], density: number[]}} spectrum
 */

const refreshIntervalMs = 1000;
const leftMargin = 58;
const rightMargin = 34;
const legendEntryWidth = 60;

/**
 * Shows the raw signal and the spectrum of one site during the signal check, and refreshes them every second.
 * @param {HTMLElement} root
 */
export function create(root) {
  const canvas = /** @type {HTMLCanvasElement} */ (root.querySelector("canvas"));
  const connection = binaryLiveConnection();
  /** @type {{rigId: number, site: string} | null} */
  let chosen = null;
  let isClosed = false;

  async function refresh() {
    try {
      if (connection.state === "Disconnected") {
        await connection.start();
      }
      if (chosen && connection.state === "Connected") {
        const views = await connection.invoke("Inspect", chosen.rigId, chosen.site);
        draw(canvas, camelCase(views));
      }
    } catch {
      clear(canvas);
    }
  }

  async function keepRefreshing() {
    while (!isClosed) {
      await refresh();
      await sleep(refreshIntervalMs);
    }
    connection.stop();
  }

  keepRefreshing();
  return {
    /**
     * @param {number} rigId
     * @param {string} site
     */
    show(rigId, site) {
      chosen = { rigId, site };
      refresh();
    },

    dispose() {
      isClosed = true;
    },
  };
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {ChannelView[]} views
 */
function draw(canvas, views) {
  const surface = clear(canvas);
  if (views.length === 0) {
    message(surface, "Waiting for a full window…");
    return;
  }

  const middle = surface.height / 2;
  drawSignals(surface, views, 20, middle - 22);
  drawSpectra(surface, views, middle + 20, surface.height - 20);
  for (const [index, view] of views.entries()) {
    const right = surface.width - legendEntryWidth * (views.length - 1 - index);
    label(surface, view.part, right, middle + 11, { align: "right", colour: colourOf(index) });
  }
}

/**
 * @param {Surface} surface
 * @param {ChannelView[]} views
 * @param {number} top
 * @param {number} bottom
 */
function drawSignals(surface, views, top, bottom) {
  const { rateHz, unit, values } = views[0];
  const means = views.map((view) => meanOf(view.values));
  const title = `Raw, less its mean of ${means.map(formatNumber).join(" and ")} ${unit}`;
  const curves = views.map((view, index) => ({
    xs: view.values.map((_, sample) => sample / rateHz),
    ys: view.values.map((value) => value - means[index]),
  }));
  drawPanel(surface, { top, bottom, title, xUnit: "s", maxX: values.length / rateHz }, curves);
}

/**
 * @param {Surface} surface
 * @param {ChannelView[]} views
 * @param {number} top
 * @param {number} bottom
 */
function drawSpectra(surface, views, top, bottom) {
  const { rateHz, unit } = views[0];
  const title = `Spectrum (dB re 1 ${unit}²/Hz)`;
  const curves = views.map(({ spectrum }) => ({
    xs: spectrum.frequenciesHz,
    ys: spectrum.density.map((power) => 10 * Math.log10(power)),
  }));
  drawPanel(surface, { top, bottom, title, xUnit: "Hz", maxX: rateHz / 2 }, curves);
}

/**
 * @param {Surface} surface
 * @param {Panel} panel
 * @param {Curve[]} curves
 */
function drawPanel(surface, { top, bottom, title, xUnit, maxX }, curves) {
  const left = leftMargin;
  const right = surface.width - rightMargin;
  label(surface, title, left, top - 9, { colour: surface.colours.text });
  stroke(surface, surface.colours.line, [left, top], [left, bottom], [right, bottom]);
  for (const share of [0, 0.25, 0.5, 0.75, 1]) {
    label(surface, formatNumber(share * maxX), left + share * (right - left), bottom + 10, { align: "center" });
  }
  label(surface, xUnit, surface.width, bottom + 10, { align: "right" });

  const extent = extentOf(curves.flatMap((curve) => curve.ys));
  if (!extent) {
    return;
  }
  label(surface, formatNumber(extent.high), left - 4, top + 5, { align: "right", maxWidth: left - 6 });
  label(surface, formatNumber(extent.low), left - 4, bottom - 5, { align: "right", maxWidth: left - 6 });

  const yRange = extent.high > extent.low ? extent.high - extent.low : 1;
  for (const [index, { xs, ys }] of curves.entries()) {
    /** @type {Pixel[]} */
    const points = [];
    for (let point = 0; point < xs.length; point++) {
      const x = left + (xs[point] / maxX) * (right - left);
      const y = bottom - ((ys[point] - extent.low) / yRange) * (bottom - top);
      if (Number.isFinite(y)) {
        points.push([x, y]);
      }
    }
    const colour = curves.length > 1 ? colourOf(index) : surface.colours.text;
    stroke(surface, colour, ...points);
  }
}

/**
 * Returns the mean of the finite values, or zero when there is none.
 * @param {number[]} values
 */
function meanOf(values) {
  const finite = values.filter(Number.isFinite);
  return sum(finite.map((value) => value / finite.length));
}

/** @param {number} index */
function colourOf(index) {
  return wavelengthColours[index % wavelengthColours.length];
}

/**
 * Formats a number with three significant digits and no trailing zeros.
 * @param {number} value
 */
function formatNumber(value) {
  return String(Number(value.toPrecision(3)));
}
