import { layOut } from "./programme.js";
import { Showing } from "./showing.js";

/**
 * @typedef {import("./programme.js").Programme} Programme
 * @typedef {import("./programme.js").Report} Report
 */

// A period that is entered later than this, as after a reload, was not seen from its start.
const lateMs = 1000;

/** Shows each cue on the animation frame nearest its planned time, from the programme alone, so a lost network stops nothing. */
export class Player {
  /** @type {(report: Report) => void} */
  onReport = () => {};
  /** @type {(isCorrect: boolean) => void} */
  onScored = () => {};
  idleText = "Ready";
  /** @type {import("./programme.js").TimedPeriod[]} */
  periods = [];
  /** @type {{programme: Programme, toServerMs: (pageMs: number) => number} | null} */
  #playing = null;
  /** @type {Showing | string | null} */
  #showing = null;
  /** @type {Map<string, number>} */
  #continued = new Map();
  #points = { block: 0, total: 0 };
  #frameMs = 1000 / 60;
  #lastFrameMs = 0;
  #frame = requestAnimationFrame((pageMs) => this.#onFrame(pageMs));
  #stage;
  #media;
  #soundtrack;

  /**
   * @param {import("./stage.js").Stage} stage
   * @param {import("./media.js").Media} media
   * @param {import("./soundtrack.js").Soundtrack | null} soundtrack Null for a mirror, which is silent and knows no answers.
   */
  constructor(stage, media, soundtrack) {
    this.#stage = stage;
    this.#media = media;
    this.#soundtrack = soundtrack;
  }

  /** The period on screen. */
  get period() {
    return this.#showing instanceof Showing ? this.#showing.period : null;
  }

  /**
   * @param {Programme} programme
   * @param {(pageMs: number) => number} toServerMs
   */
  play(programme, toServerMs) {
    if (programme.periods.length === 0) {
      this.stop();
    }
    this.#playing = { programme, toServerMs };
    this.periods = layOut(programme, this.#continued);
  }

  stop() {
    this.#showText(this.idleText);
    [this.#playing, this.periods, this.#points] = [null, [], { block: 0, total: 0 }];
    this.#continued.clear();
  }

  dispose() {
    this.stop();
    cancelAnimationFrame(this.#frame);
  }

  /** For when the page goes out of view. */
  interrupt() {
    if (this.#showing instanceof Showing) {
      this.#showing.isWhole = false;
    }
  }

  /** @param {import("./input.js").Press} press */
  press(press) {
    if (this.#showing instanceof Showing && this.#playing?.programme.takesAnswers) {
      this.#showing.take(press);
    }
  }

  /** @param {number} pageMs */
  toSeconds(pageMs) {
    return this.#playing
      ? ((this.#playing.toServerMs(pageMs) - this.#playing.programme.originMs) / 1000) * this.#playing.programme.speed
      : NaN;
  }

  /** @param {number} pageMs */
  #onFrame(pageMs) {
    this.#frame = requestAnimationFrame((next) => this.#onFrame(next));
    if (pageMs - this.#lastFrameMs > lateMs) {
      this.interrupt();
    }
    this.#frameMs += 0.05 * (Math.min(pageMs - this.#lastFrameMs, 34) - this.#frameMs);
    this.#lastFrameMs = pageMs;
    if (!this.#playing || document.hidden) {
      return this.#playing ? this.interrupt() : this.#showText(this.idleText);
    }

    const { programme } = this.#playing;
    const due = this.toSeconds(pageMs + this.#frameMs / 2);
    const toPageMs = (/** @type {number} */ seconds) =>
      pageMs + ((seconds - this.toSeconds(pageMs)) / programme.speed) * 1000;

    // A clock correction of a millisecond must not bring back the period before.
    const onScreen = this.periods.findIndex(({ id }) => id === this.period?.id);
    const index = this.periods.findIndex(({ end }, place) => place >= onScreen && due < end);
    const period = this.periods[index];
    if (period) {
      this.#soundtrack?.book(this.periods.slice(index, index + 3), toPageMs);
    }
    if (!period || (period.onset > due && index !== onScreen)) {
      return this.#showText(period || programme.isPaused ? "Paused" : this.idleText);
    }

    const showing =
      this.#showing instanceof Showing && index === onScreen
        ? this.#showing
        : this.#begin(period, programme, pageMs - toPageMs(period.onset) < lateMs);
    showing.period = period;
    showing.draw(Math.max(due, period.onset));
  }

  /**
   * @param {import("./programme.js").TimedPeriod} period
   * @param {Programme} programme
   * @param {boolean} isOnTime
   */
  #begin(period, programme, isOnTime) {
    this.#leave();
    if (period.block !== this.#points.block) {
      this.#points = { block: period.block, total: 0 };
    }
    const showPoints = () => this.#soundtrack && this.#stage.showPoints(this.#points.total);
    const showing = new Showing(period, {
      stage: this.#stage,
      toSeconds: (pageMs) => this.toSeconds(pageMs),
      programme: () => programme,
      report: (report) => this.#report(report),
      drawn: showPoints,
      scored: ({ points }, isCorrect) => {
        this.onScored(isCorrect);
        if (!points) {
          return;
        }
        this.#points.total += isCorrect ? points.correct : points.wrong;
        this.#soundtrack?.reward(isCorrect);
        showPoints();
      },
    });
    showing.isWhole = isOnTime && (!period.cue.image || this.#media.images.has(period.cue.image));
    return (this.#showing = showing);
  }

  #leave() {
    if (!(this.#showing instanceof Showing)) {
      return;
    }
    const { period, isWhole } = this.#showing;
    this.#showing.close();
    if (isWhole && this.#soundtrack?.isHeard(period)) {
      this.#report({ kind: "end", period: period.id, seconds: this.toSeconds(performance.now()) });
    }
    this.#soundtrack?.silence(period.id);
  }

  /** @param {string} text */
  #showText(text) {
    if (this.#showing === text) {
      return;
    }
    this.#leave();
    this.#stage.show({ text }, { idle: text === this.idleText });
    this.#showing = text;
  }

  /** @param {Report} report */
  #report(report) {
    if (report.kind === "continue" && this.#playing) {
      this.#continued.set(report.period, report.seconds);
      this.periods = layOut(this.#playing.programme, this.#continued);
    }
    this.onReport(report);
  }
}
