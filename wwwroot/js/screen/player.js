import { show } from "./stage.js";

/**
 * @typedef {{id: string, onsetSeconds: number, endSeconds: number, cue: import("./stage.js").Cue}} Period
 * @typedef {{originMs: number, speed: number, periods: Period[], endsInPause: boolean}} Programme
 */

/** Shows each period on the animation frame nearest its planned time, from the programme alone, so a lost network stops nothing. */
export class Player {
  /** When each period really appeared, until the server has been told. @type {Map<string, number>} */
  unreported = new Map();
  onShown = () => {};
  /** @type {{programme: Programme, clock: import("./clock.js").ServerClock} | null} */
  #playing = null;
  #showing = "";
  #frameMs = 1000 / 60;
  #lastFrameMs = 0;

  constructor() {
    requestAnimationFrame((pageMs) => this.#onFrame(pageMs));
  }

  /**
   * @param {Programme} programme
   * @param {import("./clock.js").ServerClock} clock
   */
  play(programme, clock) {
    this.#playing = { programme, clock };
  }

  stop() {
    this.#playing = null;
  }

  /** @param {number} pageMs */
  #onFrame(pageMs) {
    requestAnimationFrame((next) => this.#onFrame(next));
    this.#frameMs += 0.05 * (Math.min(pageMs - this.#lastFrameMs, 34) - this.#frameMs);
    this.#lastFrameMs = pageMs;
    if (!this.#playing) return this.#showState("");

    const { programme: { originMs, speed, periods, endsInPause }, clock } = this.#playing;
    const toSeconds = (/** @type {number} */ ms) => ((clock.toServerMs(ms) - originMs) / 1000) * speed;
    const due = toSeconds(pageMs + this.#frameMs / 2);
    const period = periods.find(({ onsetSeconds, endSeconds }) => onsetSeconds <= due && due < endSeconds);
    if (!period) {
      const isHeld = endsInPause || periods.some(({ onsetSeconds }) => onsetSeconds > due);
      this.#showState(isHeld ? "Paused" : "Ready");
    } else if (period.id !== this.#showing) {
      this.#showing = period.id;
      show(period.cue);
      if (!this.unreported.has(period.id)) this.unreported.set(period.id, toSeconds(performance.now()));
      this.onShown();
    }
  }

  /** @param {string} text */
  #showState(text) {
    if (this.#showing !== text) show({ text }, text !== "Paused");
    this.#showing = text;
  }
}
