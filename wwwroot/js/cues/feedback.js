import { readStream } from "../hub.js";

/** @typedef {{sites: string[], levels?: number[] | null}} Frame */

// A level that has not been renewed for this long is no longer the subject's present one.
const staleMs = 2000;
const circleCount = 4;

// A gauge's scale runs from one of these levels up to 1.
const lowestLevel = -0.25;
const lowestConcentration = -1;

/**
 * @param {string} className
 * @param {(Node | string)[]} content
 */
function box(className, ...content) {
  const element = Object.assign(document.createElement("div"), { className });
  element.append(...content);
  return element;
}

/**
 * Builds a column with a mark at zero, filled from there to the level.
 * @param {number} lowest
 * @param {string} [className]
 */
function gauge(lowest, className = "") {
  const element = box(`gauge ${className}`, box("fill"), box("zero"));
  element.style.setProperty("--lowest", `${lowest}`);
  return element;
}

/**
 * Builds an element with its name under it.
 * @param {HTMLElement} content
 * @param {string} name
 */
function labelled(content, name) {
  return box("site", content, box("name", name));
}

/**
 * Builds the HbO and HbR gauges of one site.
 * @param {string} site
 */
function hemoglobinGauges(site) {
  const hbo = labelled(gauge(lowestConcentration, "hbo"), "HbO");
  const hbr = labelled(gauge(lowestConcentration, "hbr"), "HbR");
  return labelled(box("pair", hbo, hbr), site);
}

/**
 * Returns the sites, or two unnamed ones until the server has sent them.
 * @param {string[]} sites
 */
function orPlaceholders(sites) {
  return sites.length > 0 ? sites : ["", ""];
}

/** @type {Record<string, (sites: string[]) => HTMLElement[]>} */
const partsByDisplay = {
  thermometer: () => [gauge(lowestLevel)],
  bars: (sites) => orPlaceholders(sites).map((site) => labelled(gauge(lowestLevel), site)),
  sites: (sites) => orPlaceholders(sites).map(hemoglobinGauges),
  circles: () => Array.from({ length: circleCount }, () => box("circle")),
};

/** Displays the subject's own signal. It stays one element, so a change of cue does not make it jump. */
export class Feedback {
  #root = box("feedback");
  /** @type {Frame} */
  #frame = { sites: [] };
  #builtLayout = "";
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #staleTimer;

  /** @param {string} display */
  element(display) {
    this.#root.dataset.display = display;
    this.#draw();
    return this.#root;
  }

  /**
   * Follows the server until the stream ends or the connection is lost.
   * @param {import("@microsoft/signalr").IStreamResult<Frame>} stream
   */
  follow(stream) {
    readStream(stream, (frame) => this.#showUntilStale(frame)).catch(() => {});
  }

  /** @param {Frame} frame */
  show(frame) {
    this.#frame = frame;
    this.#draw();
  }

  /** @param {Frame} frame */
  #showUntilStale(frame) {
    this.show(frame);
    clearTimeout(this.#staleTimer);
    if (frame.levels) {
      this.#staleTimer = setTimeout(() => this.#showUntilStale({ sites: frame.sites }), staleMs);
    }
  }

  #draw() {
    const { sites, levels } = this.#frame;
    const display = this.#root.dataset.display ?? "";
    const layout = JSON.stringify([display, sites]);
    if (layout !== this.#builtLayout) {
      this.#builtLayout = layout;
      const parts = partsByDisplay[display]?.(sites) ?? [];
      this.#root.replaceChildren(...parts);
    }

    const filledCircles = display === "circles" ? (levels?.[0] ?? 0) : 0;
    this.#root.dataset.levels = levels?.join(" ") ?? "";
    this.#root.classList.toggle("alarm", filledCircles === circleCount);

    /** @type {NodeListOf<HTMLElement>} */
    const indicators = this.#root.querySelectorAll(".gauge, .circle");
    for (const [index, indicator] of [...indicators].entries()) {
      indicator.style.setProperty("--level", `${levels?.[index] ?? 0}`);
      indicator.classList.toggle("filled", index < filledCircles);
    }
  }
}
