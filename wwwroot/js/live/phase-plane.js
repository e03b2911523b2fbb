import { autoScale, label, message, stroke } from "../charts/canvas.js";

// The live filter swings for about this long as it starts.
const settlingSeconds = 8;
const trailSeconds = 10;
const captionHeight = 36;

/** One pair's HbO against its HbR, with the circle of the opening rest. */
export class PhasePlane {
  /** @type {Map<string, number>} Kept, because the opening rest leaves the feed's history after five minutes. */
  #radii = new Map();

  forgetRest() {
    this.#radii.clear();
  }

  /** @param {import("./feed.js").Feed} feed */
  measureRest({ series: { hemoglobin }, setup, nowSeconds }) {
    const until = setup?.detector?.calibrationSeconds ?? NaN;
    if (
      this.#radii.size > 0 ||
      !hemoglobin?.count ||
      !(nowSeconds >= until && hemoglobin.times[hemoglobin.count - 1] >= until) ||
      hemoglobin.times[0] > settlingSeconds
    ) {
      return;
    }
    for (const row of new Set(hemoglobin.channels.map((channel) => channel.row))) {
      const sizes = pathOf(hemoglobin, row, settlingSeconds, until).map((point) => Math.hypot(...point));
      const known = sizes.filter(Number.isFinite);
      this.#radii.set(
        row,
        known.length > sizes.length / 2 ? known.reduce((sum, size) => sum + size) / known.length : NaN,
      );
    }
  }

  /**
   * @param {import("../charts/canvas.js").Surface} surface
   * @param {import("./feed.js").Feed} feed
   * @param {string} row
   * @param {{scale: number | null, windowSeconds: number, freshSeconds: number}} view
   */
  draw(surface, { series: { hemoglobin }, setup, nowSeconds }, row, { scale, windowSeconds, freshSeconds }) {
    if (!hemoglobin) {
      return message(surface, "The phase plane needs hemoglobin.");
    }
    const { pen, width, height, colours } = surface;
    const [radius, unit] = [this.#radii.get(row) ?? NaN, hemoglobin.channels[0].unit];
    const sizes = pathOf(hemoglobin, row, nowSeconds - windowSeconds).map((point) => Math.hypot(...point));
    const reach =
      scale ?? autoScale([radius, ...sizes].filter(Number.isFinite).reduce((most, size) => Math.max(most, size), 0));
    const half = Math.max(1, Math.min(width - 150, height - captionHeight - 18) / 2);
    /** @type {(point: [number, number]) => [number, number]} */
    const place = ([hbo, hbr]) => [width / 2 + (hbo / reach) * half, 16 + half - (hbr / reach) * half];
    drawAxes(
      surface,
      (octants, share) =>
        place([share * reach * Math.cos((octants * Math.PI) / 4), share * reach * Math.sin((octants * Math.PI) / 4)]),
      `${reach} ${unit}`,
    );

    pen.save();
    pen.beginPath();
    pen.rect(...place([-reach, reach]), 2 * half, 2 * half);
    pen.clip();
    pen.beginPath();
    pen.arc(...place([0, 0]), (radius / reach) * half, 0, 2 * Math.PI);
    pen.strokeStyle = colours.text;
    pen.setLineDash([4, 3]);
    pen.stroke();
    pen.setLineDash([]);
    const now = pathOf(hemoglobin, row, nowSeconds - freshSeconds).at(-1) ?? [NaN, NaN];
    drawTrail(surface, pathOf(hemoglobin, row, nowSeconds - trailSeconds).map(place), place(now));
    pen.restore();

    const circle = Number.isFinite(radius)
      ? `Dashed: rest circle, ${radius.toPrecision(2)} ${unit}. Trail: ${trailSeconds} s`
      : nowSeconds < (setup?.detector?.calibrationSeconds ?? 0) + freshSeconds
        ? "Measuring the rest circle"
        : this.#radii.has(row)
          ? "No rest circle: no signal in the opening rest"
          : "No rest circle: this page missed the opening rest";
    const state = stateOf(now, radius);
    label(surface, state, width / 2, height - 24, { align: "center", colour: colours.text, maxWidth: width });
    label(surface, circle, width / 2, height - 8, { align: "center", maxWidth: width });
    pen.canvas.ariaLabel = `Phase plane of ${row}. ${state}. ${circle}`;
  }
}

/**
 * @param {import("./series.js").Series} series
 * @param {string} row
 * @param {number} fromSeconds
 * @returns {[number, number][]}
 */
function pathOf(series, row, fromSeconds, toSeconds = Infinity) {
  const [hbo, hbr] = ["hbo", "hbr"].map((part) =>
    series.channels.findIndex((channel) => channel.row === row && channel.part === part),
  );
  const first = series.firstFrom(fromSeconds);
  return hbo < 0 || hbr < 0
    ? []
    : Array.from({ length: series.firstFrom(toSeconds) - first }, (_, step) => [
        series.at(first + step, hbo),
        series.at(first + step, hbr),
      ]);
}

/**
 * @param {[number, number]} vector
 * @param {number} radius
 */
function stateOf([hbo, hbr], radius) {
  if (!Number.isFinite(hbo + hbr)) {
    return "No signal: masked or missing";
  }
  const phase = ((Math.floor((4 * Math.atan2(hbr, hbo)) / Math.PI) + 8) % 8) + 1;
  if (!Number.isFinite(radius)) {
    return `Phase ${phase}`;
  }
  return Math.hypot(hbo, hbr) > radius
    ? `Phase ${phase} (${phase <= 5 ? "initial dip" : "main response"}), outside the circle`
    : `Phase ${phase}, inside the circle`;
}

/**
 * @param {import("../charts/canvas.js").Surface} surface
 * @param {(octants: number, share: number) => [number, number]} polar
 * @param {string} reach
 */
function drawAxes(surface, polar, reach) {
  for (let octant = 0; octant < 8; octant++) {
    stroke(surface, surface.colours.line, polar(0, 0), polar(octant, 1));
    label(surface, `${octant + 1}`, ...polar(octant + 0.5, 0.92), { align: "center" });
  }
  label(surface, ` HbO ${reach}`, ...polar(0, 1), { colour: surface.colours.hbo });
  label(surface, `HbR ${reach}`, polar(2, 1)[0], 7, { align: "center", colour: surface.colours.hbr });
  label(surface, "HbT", ...polar(1, 1.08));
  label(surface, "COE", ...polar(3, 1.08), { align: "right" });
}

/**
 * @param {import("../charts/canvas.js").Surface} surface
 * @param {[number, number][]} trail
 * @param {[number, number]} head
 */
function drawTrail({ pen, colours }, trail, head) {
  pen.strokeStyle = pen.fillStyle = colours.accent;
  pen.lineWidth = 2;
  for (let step = 1; step < trail.length; step++) {
    pen.globalAlpha = 0.15 + (0.85 * step) / trail.length;
    pen.beginPath();
    pen.moveTo(...trail[step - 1]);
    pen.lineTo(...trail[step]);
    pen.stroke();
  }
  pen.globalAlpha = 1;
  pen.beginPath();
  pen.arc(...head, 4, 0, 2 * Math.PI);
  pen.fill();
}
