import { clear, label, message, roundUp, stroke } from "./canvas.js";
import { colourAt, MapField } from "./map-field.js";

/**
 * @typedef {import("./map-field.js").Point} Point
 * @typedef {Point & {row: string, isShort: boolean}} Site
 * @typedef {object} MapSetup
 * @property {boolean} isHead
 * @property {boolean} orientationAssumed
 * @property {number} spacing
 * @property {number | null} mmPerUnit
 * @property {Site[]} sites
 * @property {Point[]} sources
 * @property {Point[]} detectors
 */

const legendHeight = 50;

/** Channel values on a head seen from above, or on a flat probe. Short pairs see only the scalp, and are left out. */
export class HeadMap {
  #canvas;
  #setup;
  #sites;
  #area;
  #field;
  /** @type {(point: Point) => [number, number]} */
  #toPixels = () => [NaN, NaN];

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {MapSetup | null} setup
   * @param {(row: string) => void} onPick
   */
  constructor(canvas, setup, onPick) {
    this.#canvas = canvas;
    this.#setup = setup;
    const long = setup?.sites.filter((site) => !site.isShort) ?? [];
    this.#sites = long.length > 0 ? long : (setup?.sites ?? []);
    this.#area = areaOf(setup);
    this.#field = new MapField(this.#sites, setup?.spacing ?? 1, this.#area);
    canvas.onclick = (event) => {
      const site = this.#siteAt(event);
      if (site) {
        onPick(site.row);
      }
    };
    canvas.onmousemove = (event) => {
      canvas.title = this.#siteAt(event)?.row ?? "";
      canvas.style.cursor = canvas.title ? "pointer" : "";
    };
  }

  get rows() {
    return this.#sites.map((site) => site.row);
  }

  /**
   * @param {number[]} values One for each of `rows`.
   * @param {number} scale
   * @param {string} unit
   * @param {string[]} chosen Rows to ring.
   */
  draw(values, scale, unit, chosen) {
    const surface = clear(this.#canvas);
    const { pen, width, height, colours } = surface;
    const [setup, area] = [this.#setup, this.#area];
    if (!setup) {
      return message(surface, "No map: there are no optode positions or no hemoglobin.");
    }

    const zoom = Math.max(1, Math.min(width / area.width, (height - legendHeight) / area.height));
    const [left, top] = [(width - area.width * zoom) / 2, (height - legendHeight - area.height * zoom) / 2];
    this.#toPixels = ({ x, y }) => [left + (x - area.left) * zoom, top + (area.top - y) * zoom];
    pen.drawImage(this.#field.paint(values, scale), left, top, area.width * zoom, area.height * zoom);
    if (setup.isHead) {
      this.#drawHead(surface, zoom);
    }

    pen.fillStyle = colours.quiet;
    for (const optode of [...setup.sources, ...setup.detectors]) {
      const [x, y] = this.#toPixels(optode);
      pen.fillRect(x - 1, y - 1, 2, 2);
    }

    // Where channels crowd, their rings would hide the colours.
    const isCrowded = this.#sites.length > 60;
    for (const site of this.#sites) {
      const isChosen = chosen.includes(site.row);
      if (!isChosen && isCrowded) {
        continue;
      }
      pen.beginPath();
      pen.arc(...this.#toPixels(site), isChosen ? 4.5 : 2, 0, 2 * Math.PI);
      pen.strokeStyle = isChosen ? "#101818" : "#10181888";
      pen.lineWidth = isChosen ? 1.6 : 1;
      pen.stroke();
    }
    drawLegend(surface, `${scale} ${unit}`, setup, zoom);
  }

  /**
   * @param {import("./canvas.js").Surface} surface
   * @param {number} zoom
   */
  #drawHead(surface, zoom) {
    const { pen, colours } = surface;
    const at = (/** @type {number} */ x, /** @type {number} */ y) => this.#toPixels({ x, y });
    stroke(surface, colours.quiet, at(-0.1, 0.995), at(0, 1.12), at(0.1, 0.995));
    pen.beginPath();
    pen.arc(...at(0, 0), zoom, 0, 2 * Math.PI);
    pen.stroke();
    for (const side of [-1, 1]) {
      pen.beginPath();
      pen.ellipse(...at(side * 0.99, 0), 0.07 * zoom, 0.16 * zoom, 0, (-side * Math.PI) / 2, (side * Math.PI) / 2);
      pen.stroke();
      label(surface, side < 0 ? "Left" : "Right", ...at(side * 0.95, 0.85), { align: "center" });
    }
  }

  /** @param {MouseEvent} event */
  #siteAt({ offsetX, offsetY }) {
    const distance = (/** @type {Site} */ site) =>
      Math.hypot(this.#toPixels(site)[0] - offsetX, this.#toPixels(site)[1] - offsetY);
    return this.#sites.filter((site) => distance(site) < 14).sort((a, b) => distance(a) - distance(b))[0];
  }
}

/** @param {MapSetup | null} setup */
function areaOf(setup) {
  const margin = 0.8 * (setup?.spacing ?? 1);
  const points = [...(setup?.sites ?? []), ...(setup?.sources ?? []), ...(setup?.detectors ?? [])];
  const reach = (/** @type {(point: Point) => number} */ along) =>
    setup?.isHead
      ? Math.max(1.14, ...points.map((point) => Math.abs(along(point)) + margin))
      : Math.max(...points.map(along)) + margin;
  const [left, right, top, bottom] = [-reach((p) => -p.x), reach((p) => p.x), reach((p) => p.y), -reach((p) => -p.y)];
  return { left, top, width: right - left, height: top - bottom };
}

/**
 * @param {import("./canvas.js").Surface} surface
 * @param {string} scale
 * @param {MapSetup} setup
 * @param {number} zoom
 */
function drawLegend(surface, scale, setup, zoom) {
  const { pen, width, height, colours } = surface;
  const [left, right, y] = [width / 2 - 75, width / 2 + 75, height - 32];
  const ramp = pen.createLinearGradient(left, 0, right, 0);
  for (const stop of [0, 0.25, 0.5, 0.75, 1]) {
    ramp.addColorStop(stop, `rgb(${colourAt(2 * stop - 1).join(" ")})`);
  }
  pen.fillStyle = ramp;
  pen.fillRect(left, y - 5, right - left, 10);
  label(surface, `−${scale}`, left - 6, y, { align: "right" });
  label(surface, `+${scale}`, right + 6, y);

  if (setup.isHead) {
    label(
      surface,
      setup.orientationAssumed ? "From above; orientation assumed, no landmarks" : "From above, nose up",
      width / 2,
      height - 10,
      { align: "center" },
    );
  } else if (setup.mmPerUnit) {
    const millimetres = roundUp((25 / zoom) * setup.mmPerUnit);
    label(surface, `Flat probe · ${millimetres} mm`, width / 2 + 20, height - 10, { align: "right" });
    stroke(
      surface,
      colours.text,
      [width / 2 + 26, height - 10],
      [width / 2 + 26 + (millimetres / setup.mmPerUnit) * zoom, height - 10],
    );
  }
}
