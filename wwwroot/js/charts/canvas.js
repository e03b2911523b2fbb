/**
 * @typedef {object} Surface A cleared canvas, measured in CSS pixels.
 * @property {CanvasRenderingContext2D} pen
 * @property {number} width
 * @property {number} height
 * @property {Record<"text" | "quiet" | "line" | "surface" | "accent" | "hbo" | "hbr" | "cue", string>} colours
 */

/** @typedef {[x: number, y: number]} Pixel */

/** These colours tell a raw signal's wavelengths apart. None of them is the red of HbO or the blue of HbR. */
export const wavelengthColours = ["#b8770b", "#8a63d2", "#2a9d78", "#c2569b"];

/**
 * Clears a canvas, sizes it for the display's pixels, and reads the theme's colours.
 * @param {HTMLCanvasElement} canvas
 * @returns {Surface}
 */
export function clear(canvas) {
  const width = canvas.clientWidth;
  const height = canvas.clientHeight;
  const pixelsWide = Math.round(width * devicePixelRatio);
  const pixelsHigh = Math.round(height * devicePixelRatio);
  if (canvas.width !== pixelsWide || canvas.height !== pixelsHigh) {
    canvas.width = pixelsWide;
    canvas.height = pixelsHigh;
  }

  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.font = "12px system-ui, sans-serif";
  pen.textBaseline = "middle";
  pen.lineJoin = "bevel";

  const style = getComputedStyle(canvas);
  const colours = {
    text: style.getPropertyValue("--text"),
    quiet: style.getPropertyValue("--quiet"),
    line: style.getPropertyValue("--line"),
    surface: style.getPropertyValue("--surface"),
    accent: style.getPropertyValue("--accent"),
    hbo: style.getPropertyValue("--hbo"),
    hbr: style.getPropertyValue("--hbr"),
    cue: style.getPropertyValue("--cue"),
  };
  return { pen, width, height, colours };
}

/**
 * Writes text at a point.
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
 * Writes text in the middle of a canvas that has nothing else to show.
 * @param {Surface} surface
 * @param {string} text
 */
export function message(surface, text) {
  label(surface, text, surface.width / 2, surface.height / 2, { align: "center", maxWidth: surface.width - 16 });
}

/**
 * Draws a thin line through some points.
 * @param {Surface} surface
 * @param {string} colour
 * @param {Pixel[]} points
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
 * Returns the middle of the nearest pixel, where a thin line is drawn sharply.
 * @param {number} coordinate
 */
export function snapToPixel(coordinate) {
  return Math.round(coordinate) + 0.5;
}
