import { readStream } from "../hub.js";

/** @typedef {{sites: string[], levels?: number[] | null}} Frame */

// A level that has not been renewed for this long is no longer the subject's present one.
const staleMs = 2000;

/**
 * @param {string} className
 * @param {(Node | string)[]} content
 */
function box(className, ...content) {
  const made = Object.assign(document.createElement("div"), { className });
  made.append(...content);
  return made;
}

/**
 * A column with a mark at zero, filled from there to the level.
 * @param {number} lowest
 * @param {string} [className]
 */
function gauge(lowest, className = "") {
  const made = box(`gauge ${className}`, box("fill"), box("zero"));
  made.style.setProperty("--lowest", `${lowest}`);
  return made;
}

/** @type {Record<string, (sites: string[]) => HTMLElement[]>} */
const partsOf = {
  thermometer: () => [gauge(-0.25)],
  bars: (sites) => (sites.length ? sites : ["", ""]).map((site) => box("site", gauge(-0.25), box("name", site))),
  sites: (sites) =>
    (sites.length ? sites : ["", ""]).map((site) =>
      box(
        "site",
        box(
          "pair",
          box("site", gauge(-1, "hbo"), box("name", "HbO")),
          box("site", gauge(-1, "hbr"), box("name", "HbR")),
        ),
        box("name", site),
      ),
    ),
  circles: () => Array.from({ length: 4 }, () => box("circle")),
};

/** The display of the subject's own signal. It stays one element, so a change of cue does not make it jump. */
export class Feedback {
  #root = box("feedback");
  /** @type {Frame} */
  #frame = { sites: [] };
  #built = "";
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #staleness;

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
    readStream(stream, (frame) => this.#take(frame)).catch(() => {});
  }

  /** @param {Frame} frame */
  show(frame) {
    this.#frame = frame;
    this.#draw();
  }

  /** @param {Frame} frame */
  #take(frame) {
    this.show(frame);
    clearTimeout(this.#staleness);
    if (frame.levels) {
      this.#staleness = setTimeout(() => this.#take({ sites: frame.sites }), staleMs);
    }
  }

  #draw() {
    const [{ sites, levels }, { display = "" }] = [this.#frame, this.#root.dataset];
    if (this.#built !== (this.#built = JSON.stringify([display, sites]))) {
      this.#root.replaceChildren(...(partsOf[display]?.(sites) ?? []));
    }
    this.#root.dataset.levels = levels?.join(" ") ?? "";
    this.#root.classList.toggle("alarm", display === "circles" && levels?.[0] === 4);
    for (const [index, part] of [
      .../** @type {NodeListOf<HTMLElement>} */ (this.#root.querySelectorAll(".gauge, .circle")),
    ].entries()) {
      part.style.setProperty("--level", `${levels?.[index] ?? 0}`);
      part.classList.toggle("filled", display === "circles" && index < (levels?.[0] ?? 0));
    }
  }
}
