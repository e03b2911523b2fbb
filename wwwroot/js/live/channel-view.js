import { clear, label, message, stroke } from "../charts/canvas.js";
import { camelCase, hubAt, messagePack, sleep } from "../hub.js";

/** @typedef {{part: string, unit: string, rateHz: number, values: number[], spectrum: {frequenciesHz: number[], density: number[]}}} ChannelView */

const colours = ["#b8770b", "#8a63d2", "#2a9d78", "#c2569b"];

/**
 * @param {import("../charts/canvas.js").Surface} surface
 * @param {{top: number, bottom: number, title: string, xUnit: string, span: number}} frame
 * @param {{xs: number[], ys: number[]}[]} curves
 */
function plot(surface, { top, bottom, title, xUnit, span }, curves) {
  const [left, right] = [58, surface.width - 34];
  const known = curves.flatMap(({ ys }) => ys).filter(Number.isFinite);
  const [low, high] = [
    known.reduce((a, b) => Math.min(a, b), Infinity),
    known.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  label(surface, title, left, top - 9, { colour: surface.colours.text });
  stroke(surface, surface.colours.line, [left, top], [left, bottom], [right, bottom]);
  for (const share of [0, 0.25, 0.5, 0.75, 1]) {
    label(surface, `${Number((share * span).toPrecision(3))}`, left + share * (right - left), bottom + 10, {
      align: "center",
    });
  }
  label(surface, xUnit, surface.width, bottom + 10, { align: "right" });
  if (known.length === 0) {
    return;
  }

  for (const [value, y] of [
    [high, top + 5],
    [low, bottom - 5],
  ]) {
    label(surface, `${Number(value.toPrecision(3))}`, left - 4, y, { align: "right", maxWidth: left - 6 });
  }
  curves.forEach(({ xs, ys }, index) => {
    const points = xs.map(
      (x, place) =>
        /** @type {[number, number]} */ ([
          left + (x / span) * (right - left),
          bottom - ((ys[place] - low) / (high - low || 1)) * (bottom - top),
        ]),
    );
    stroke(
      surface,
      curves.length > 1 ? colours[index % colours.length] : surface.colours.text,
      ...points.filter(([, y]) => Number.isFinite(y)),
    );
  });
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {ChannelView[]} views
 */
function draw(canvas, views) {
  const surface = clear(canvas);
  if (views.length === 0) {
    return message(surface, "Waiting for a full window…");
  }

  const [{ rateHz, unit, values }] = views;
  const mean = (/** @type {number[]} */ all) =>
    all.filter(Number.isFinite).reduce((sum, value, _, known) => sum + value / known.length, 0);
  const levels = views.map((view) => mean(view.values));
  const half = surface.height / 2;
  plot(
    surface,
    {
      top: 20,
      bottom: half - 22,
      title: `Raw, less its mean of ${levels.map((level) => Number(level.toPrecision(3))).join(" and ")} ${unit}`,
      xUnit: "s",
      span: values.length / rateHz,
    },
    views.map((view, index) => ({
      xs: view.values.map((_, place) => place / rateHz),
      ys: view.values.map((value) => value - levels[index]),
    })),
  );
  plot(
    surface,
    {
      top: half + 20,
      bottom: surface.height - 20,
      title: `Spectrum (dB re 1 ${unit}²/Hz)`,
      xUnit: "Hz",
      span: rateHz / 2,
    },
    views.map(({ spectrum }) => ({
      xs: spectrum.frequenciesHz,
      ys: spectrum.density.map((power) => 10 * Math.log10(power)),
    })),
  );
  views.forEach(({ part }, index) =>
    label(surface, part, surface.width - 60 * (views.length - 1 - index), half + 11, {
      align: "right",
      colour: colours[index % colours.length],
    }),
  );
}

/** @param {HTMLElement} root */
export function create(root) {
  const canvas = /** @type {HTMLCanvasElement} */ (root.querySelector("canvas"));
  const connection = hubAt("/hubs/live").withHubProtocol(messagePack()).build();
  /** @type {[number, string] | null} */
  let wanted = null;
  let closed = false;

  async function refresh() {
    try {
      if (connection.state === "Disconnected") {
        await connection.start();
      }
      if (wanted && connection.state === "Connected") {
        draw(canvas, camelCase(await connection.invoke("Inspect", ...wanted)));
      }
    } catch {
      clear(canvas);
    }
  }

  (async () => {
    for (; !closed; await sleep(1000)) {
      await refresh();
    }
    connection.stop();
  })();
  return {
    /**
     * @param {number} rigId
     * @param {string} site
     */
    show(rigId, site) {
      wanted = [rigId, site];
      refresh();
    },
    dispose: () => (closed = true),
  };
}
