import { Feedback } from "./feedback.js";

const maxTinyTextLength = 2;
const maxNormalTextLength = 60;
const maxLongTextLength = 400;

/** @type {Record<string, string>} The SVG path of each symbol, in a square of 100 by 100. */
const symbols = {
  cross: "M46 20h8v26h26v8H54v26h-8V54H20v-8h26z",
  dot: "M50 41a9 9 0 1 0 0 18a9 9 0 1 0 0-18z",
  arrowLeft: "M4 50l40-34v22h52v24H44v22z",
  arrowRight: "M96 50L56 16v22H4v24h52v22z",
  arrowUp: "M50 4L16 44h22v52h24V44h22z",
  arrowDown: "M50 96L16 56h22V4h24v52h22z",
  circle: "M50 10a40 40 0 1 0 0 80a40 40 0 1 0 0-80z",
  square: "M14 14h72v72H14z",
  triangle: "M50 12l42 74H8z",
};

/**
 * Builds an element. Strings go in as text, and never as markup.
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} content
 */
function make(tag, className, ...content) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...content);
  return element;
}

/**
 * @param {number} answer
 * @param {string} text
 * @param {string} [className]
 */
function button(answer, text, className = "") {
  const element = make("button", className, text);
  element.dataset.answer = `${answer}`;
  element.tabIndex = -1;
  return element;
}

/** @param {string} name */
function symbolOf(name) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  svg.setAttribute("viewBox", "0 0 100 100");
  svg.dataset.symbol = name;
  const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
  path.setAttribute("d", symbols[name] ?? "");
  svg.append(path);
  return svg;
}

/**
 * Returns the classes that size a text so that it fits the screen.
 * @param {string} text
 */
function sizeClassOf(text) {
  if (text.length <= maxTinyTextLength) {
    return "tiny-text";
  }
  if (text.length > maxLongTextLength) {
    return "long-text longest-text";
  }
  return text.length > maxNormalTextLength ? "long-text" : "";
}

/**
 * @param {string} text
 * @param {string} [className]
 */
function paragraph(text, className = sizeClassOf(text)) {
  return Object.assign(make("p", className, text), { dir: "auto" });
}

/** @param {string[]} colours */
function ringOf(colours) {
  const tiles = colours.map((colour, place) => {
    const tile = button(place, `${place + 1}`);
    tile.dataset.colour = colour;
    tile.style.setProperty("--angle", `${(360 * place) / colours.length}deg`);
    return tile;
  });
  return make("div", "ring", ...tiles, make("div", "points"));
}

/** @param {string} colour */
function swatchOf(colour) {
  const swatch = make("div", "swatch");
  swatch.dataset.colour = colour;
  return swatch;
}

/** @param {number} levels */
function scaleOf(levels) {
  const buttons = Array.from({ length: levels }, (_, index) => button(index + 1, `${index + 1}`));
  return make("div", "scale", ...buttons);
}

/** Draws cues in an element of any size. */
export class Stage {
  feedback = new Feedback();
  #media;

  /**
   * @param {HTMLElement} root
   * @param {import("./media.js").Media} media
   */
  constructor(root, media) {
    this.root = root;
    this.#media = media;
  }

  /**
   * @param {import("./programme.js").Cue} cue
   * @param {{waits?: boolean, idle?: boolean}} [state] Whether the cue waits for the subject, or no session runs.
   */
  show({ text, detail, symbol, image, tiles, swatch, scale, feedback }, { waits = false, idle = false } = {}) {
    const parts = [
      image && this.#media.images.get(image),
      symbol && symbolOf(symbol),
      text && paragraph(text),
      detail && paragraph(detail, "detail"),
      swatch && swatchOf(swatch),
      tiles && ringOf(tiles),
      scale && scaleOf(scale.levels),
      scale && make("div", "scale-ends", make("bdi", "", scale.lowLabel), make("bdi", "", scale.highLabel)),
      feedback && this.feedback.element(feedback),
      waits && !scale && button(0, "Continue (space)", "continue"),
    ];
    this.root.replaceChildren(...parts.filter((part) => part instanceof Node));
    this.root.classList.toggle("idle", idle);
  }

  /** @param {number} answer */
  markPressed(answer) {
    this.root.querySelector(`[data-answer="${answer}"]`)?.classList.add("pressed");
  }

  /** @param {number} points */
  showPoints(points) {
    this.root.querySelector(".points")?.replaceChildren(`${points}`);
  }
}
