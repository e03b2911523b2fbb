import { clear, label, message, stroke } from "./canvas.js";
import { colourAt, MapField } from "./map-field.js";
import { roundUp } from "./scales.js";

/**
 * @typedef {import("./canvas.js").Pixel} Pixel
 * @typedef {import("./canvas.js").Surface} Surface
 * @typedef {import("./map-field.js").Area} Area
 * @typedef {import("./map-field.js").Point} Point
 * @typedef {Point & {row: string, isShort: boolean}} Site
 */

/**
 * @typedef {object} MapSetup Where a montage's sites and optodes lie. On a head, the unit is the head's radius.
 * @property {boolean} isHead
 * @property {boolean} orientationAssumed
 * @property {number} spacing The length of a typical pair.
 * @property {number | null} mmPerUnit
 * @property {Site[]} sites
 * @property {Point[]} sources
 * @property {Point[]} detectors
 */

const legendHeight = 50;
const colourBarWidth = 150;
const minScaleBarPixels = 25;
const clickRadiusPixels = 14;

// With more sites than this, their rings would hide the colours.
const maxRingedSites = 60;
const siteRing = { radius: 2, colour: "#10181888", lineWidth: 1 };
const chosenSiteRing = { radius: 4.5, colour: "#101818", lineWidth: 1.6 };

// The map of a head reaches at least this far from its centre, which leaves room for the nose and the ears.
const minHeadReach = 1.14;

// The margin around the outermost optodes is this share of a typical pair's length.
const marginPerSpacing = 0.8;

/**
 * Draws channel values on a head seen from above, or on a flat probe. Short pairs see only the scalp, and are left out.
 */
export class HeadMap {
  #canvas;
  #setup;
  #sites;
  #area;
  #field;
  /** @type {(point: Point) => Pixel} */
  #toPixel = () => [NaN, NaN];

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {MapSetup | null} setup
   * @param {(row: string) => void} onPick
   */
  constructor(canvas, setup, onPick) {
    this.#canvas = canvas;
    this.#setup = setup;

    const allSites = setup?.sites ?? [];
    const longSites = allSites.filter((site) => !site.isShort);
    this.#sites = longSites.length > 0 ? longSites : allSites;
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

  /** The names of the sites that the map shows. */
  get rows() {
    return this.#sites.map((site) => site.row);
  }

  /**
   * @param {number[]} values One value for each of `rows`.
   * @param {number} scale The value that gets the strongest colour.
   * @param {string} unit
   * @param {string[]} chosenRows The rows that get a bold ring.
   */
  draw(values, scale, unit, chosenRows) {
    const surface = clear(this.#canvas);
    const setup = this.#setup;
    if (!setup) {
      message(surface, "No map: there are no optode positions or no hemoglobin.");
      return;
    }

    const area = this.#area;
    const mapHeight = surface.height - legendHeight;
    const pixelsPerUnit = Math.max(1, Math.min(surface.width / area.width, mapHeight / area.height));
    const width = area.width * pixelsPerUnit;
    const height = area.height * pixelsPerUnit;
    const left = (surface.width - width) / 2;
    const top = (mapHeight - height) / 2;
    this.#toPixel = ({ x, y }) => [left + (x - area.left) * pixelsPerUnit, top + (area.top - y) * pixelsPerUnit];

    surface.pen.drawImage(this.#field.paint(values, scale), left, top, width, height);
    if (setup.isHead) {
      this.#drawHead(surface, pixelsPerUnit);
    }
    this.#drawOptodes(surface, setup);
    this.#drawRings(surface, chosenRows);
    drawColourBar(surface, `${scale} ${unit}`);
    drawCaption(surface, setup, pixelsPerUnit);
  }

  /**
   * @param {Surface} surface
   * @param {number} radiusPixels
   */
  #drawHead(surface, radiusPixels) {
    const { pen, colours } = surface;
    /** @type {(x: number, y: number) => Pixel} */
    const at = (x, y) => this.#toPixel({ x, y });

    // The coordinates of the nose, the ears and the labels are in head radii.
    const nose = [at(-0.1, 0.995), at(0, 1.12), at(0.1, 0.995)];
    stroke(surface, colours.quiet, ...nose);

    pen.beginPath();
    pen.arc(...at(0, 0), radiusPixels, 0, 2 * Math.PI);
    pen.stroke();

    for (const side of [-1, 1]) {
      // An ear is the outer half of an ellipse.
      const quarterTurn = (side * Math.PI) / 2;
      pen.beginPath();
      pen.ellipse(...at(side * 0.99, 0), 0.07 * radiusPixels, 0.16 * radiusPixels, 0, -quarterTurn, quarterTurn);
      pen.stroke();
      label(surface, side < 0 ? "Left" : "Right", ...at(side * 0.95, 0.85), { align: "center" });
    }
  }

  /**
   * @param {Surface} surface
   * @param {MapSetup} setup
   */
  #drawOptodes({ pen, colours }, setup) {
    pen.fillStyle = colours.quiet;
    for (const optode of [...setup.sources, ...setup.detectors]) {
      const [x, y] = this.#toPixel(optode);
      pen.fillRect(x - 1, y - 1, 2, 2);
    }
  }

  /**
   * @param {Surface} surface
   * @param {string[]} chosenRows
   */
  #drawRings({ pen }, chosenRows) {
    const isCrowded = this.#sites.length > maxRingedSites;
    for (const site of this.#sites) {
      const isChosen = chosenRows.includes(site.row);
      if (isCrowded && !isChosen) {
        continue;
      }
      const ring = isChosen ? chosenSiteRing : siteRing;
      pen.beginPath();
      pen.arc(...this.#toPixel(site), ring.radius, 0, 2 * Math.PI);
      pen.strokeStyle = ring.colour;
      pen.lineWidth = ring.lineWidth;
      pen.stroke();
    }
  }

  /**
   * Returns the site nearest to the pointer, if one is near enough to be clicked.
   * @param {MouseEvent} event
   */
  #siteAt({ offsetX, offsetY }) {
    let nearest = null;
    let nearestPixels = clickRadiusPixels;
    for (const site of this.#sites) {
      const [x, y] = this.#toPixel(site);
      const distancePixels = Math.hypot(x - offsetX, y - offsetY);
      if (distancePixels < nearestPixels) {
        nearest = site;
        nearestPixels = distancePixels;
      }
    }
    return nearest;
  }
}

/**
 * Returns the area that holds every site and optode, with a margin. A head stays in the middle of its area.
 * @param {MapSetup | null} setup
 * @returns {Area}
 */
function areaOf(setup) {
  if (!setup) {
    return { left: 0, top: 0, width: 1, height: 1 };
  }

  const margin = marginPerSpacing * setup.spacing;
  const points = [...setup.sites, ...setup.sources, ...setup.detectors];
  const xs = points.map((point) => point.x);
  const ys = points.map((point) => point.y);
  if (setup.isHead) {
    const reachX = Math.max(minHeadReach, ...xs.map((x) => Math.abs(x) + margin));
    const reachY = Math.max(minHeadReach, ...ys.map((y) => Math.abs(y) + margin));
    return { left: -reachX, top: reachY, width: 2 * reachX, height: 2 * reachY };
  }

  const left = Math.min(...xs) - margin;
  const right = Math.max(...xs) + margin;
  const bottom = Math.min(...ys) - margin;
  const top = Math.max(...ys) + margin;
  return { left, top, width: right - left, height: top - bottom };
}

/**
 * @param {Surface} surface
 * @param {string} scaleText The value at either end of the bar, with its unit and without its sign.
 */
function drawColourBar(surface, scaleText) {
  const { pen, width, height } = surface;
  const left = (width - colourBarWidth) / 2;
  const right = left + colourBarWidth;
  const y = height - 32;

  const gradient = pen.createLinearGradient(left, 0, right, 0);
  for (const stop of [0, 0.25, 0.5, 0.75, 1]) {
    const [red, green, blue] = colourAt(2 * stop - 1);
    gradient.addColorStop(stop, `rgb(${red} ${green} ${blue})`);
  }
  pen.fillStyle = gradient;
  pen.fillRect(left, y - 5, colourBarWidth, 10);
  label(surface, `−${scaleText}`, left - 6, y, { align: "right" });
  label(surface, `+${scaleText}`, right + 6, y);
}

/**
 * Says how a head is oriented, or gives a flat probe a scale bar.
 * @param {Surface} surface
 * @param {MapSetup} setup
 * @param {number} pixelsPerUnit
 */
function drawCaption(surface, setup, pixelsPerUnit) {
  const centre = surface.width / 2;
  const y = surface.height - 10;
  if (setup.isHead) {
    const caption = setup.orientationAssumed ? "From above; orientation assumed, no landmarks" : "From above, nose up";
    label(surface, caption, centre, y, { align: "center" });
  } else if (setup.mmPerUnit) {
    const barMm = roundUp((minScaleBarPixels / pixelsPerUnit) * setup.mmPerUnit);
    const barLeft = centre + 26;
    const barRight = barLeft + (barMm / setup.mmPerUnit) * pixelsPerUnit;
    label(surface, `Flat probe · ${barMm} mm`, barLeft - 6, y, { align: "right" });
    stroke(surface, surface.colours.text, [barLeft, y], [barRight, y]);
  }
}
