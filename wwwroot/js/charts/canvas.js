/**
 * @typedef {object} Surface A cleared canvas, measured in CSS pixels.
 * @property {CanvasRenderingContext2D} pen
 * @property {number} width
 * @property {number} height
 * @property {Record<"text" | "quiet" | "line" | "surface" | "accent" | "hbo" | "hbr" | "cue", string>} colours
 */

/**
 * @param {HTMLCanvasElement} canvas
 * @returns {Surface}
 */
export function clear(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [pixelsWide, pixelsHigh] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  if (canvas.width !== pixelsWide || canvas.height !== pixelsHigh) {
    [canvas.width, canvas.height] = [pixelsWide, pixelsHigh];
  }

  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.font = "12px system-ui, sans-serif";
  pen.textBaseline = "middle";
  pen.lineJoin = "bevel";
  const style = getComputedStyle(canvas);
  const read = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`);
  const colours = {
    text: read("text"),
    quiet: read("quiet"),
    line: read("line"),
    surface: read("surface"),
    accent: read("accent"),
    hbo: read("hbo"),
    hbr: read("hbr"),
    cue: read("cue"),
  };
  return { pen, width, height, colours };
}

/**
 * @param {Surface} surface
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {{align?: CanvasTextAlign, colour?: string, maxWidth?: number}} [style]
 */
export function label({ pen, colours }, text, x, y, { align = "left", colour = colours.quiet, maxWidth } = {}) {
  pen.textAlign = align;
  pen.fillStyle = colour;
  pen.fillText(text, x, y, maxWidth);
}

/**
 * @param {Surface} surface
 * @param {string} text
 */
export function message(surface, text) {
  label(surface, text, surface.width / 2, surface.height / 2, { align: "center", maxWidth: surface.width - 16 });
}

/**
 * @param {Surface} surface
 * @param {string} colour
 * @param {[number, number][]} points
 */
export function stroke({ pen }, colour, ...points) {
  pen.beginPath();
  for (const [x, y] of points) {
    pen.lineTo(x, y);
  }
  pen.strokeStyle = colour;
  pen.lineWidth = 1;
  pen.stroke();
}

/**
 * The next of 1, 2, 5, 10, 20 and so on.
 * @param {number} value
 */
export function roundUp(value) {
  if (!(value > 0 && Number.isFinite(value))) {
    return 1;
  }
  const decade = 10 ** Math.floor(Math.log10(value));
  return Number((decade * ([1, 2, 5].find((step) => step * decade >= value * 0.999999) ?? 10)).toPrecision(1));
}

/**
 * The size that most values stay under, so that one wild channel does not flatten the rest.
 * @param {number[]} values
 */
export function typicalPeak(values) {
  const sizes = values
    .filter(Number.isFinite)
    .map(Math.abs)
    .sort((a, b) => a - b);
  return sizes[Math.floor(0.9 * (sizes.length - 1))] ?? 0;
}

/**
 * A live scale in µM. It stops at the size of a filtered response, so that quiet noise is not blown up to look like one.
 * @param {number} peak
 */
export const autoScale = (peak) => Math.max(0.2, peak > 0 ? roundUp(peak) : 0);
