import { layOut } from "./programme.js";
import { PeriodPlayback } from "./period-playback.js";

/**
 * @typedef {import("./programme.js").Programme} Programme
 * @typedef {import("./programme.js").Report} Report
 */

// A period that is entered later than this, as after a reload, was not seen from its start.
const lateMs = 1000;

// The time between frames is a running mean. A longer step is a stall, which says nothing about the display.
const frameSmoothing = 0.05;
const maxFrameMs = 34;
const initialFrameMs = 1000 / 60;

// Sounds are scheduled for the period on screen and for the next two, which may be very short.
const periodsToSchedule = 3;

const readyText = "Ready";

/**
 * Shows each cue on the animation frame nearest its planned time. It works from the programme alone, so a lost
 * network stops nothing.
 */
export class Player {
  /** @type {(report: Report) => void} */
  onReport = () => {};
  /** @type {(isCorrect: boolean) => void} */
  onScored = () => {};
  idleText = readyText;
  /** @type {import("./programme.js").TimedPeriod[]} */
  periods = [];
  /** @type {{programme: Programme, toServerMs: (pageMs: number) => number} | null} */
  #playing = null;
  /** @type {PeriodPlayback | null} */
  #playback = null;
  /** @type {string | null} */
  #shownText = null;
  /** @type {Map<string, number>} */
  #leftAtByPeriod = new Map();
  #points = { block: 0, total: 0 };
  #frameMs = initialFrameMs;
  #lastFrameMs = 0;
  #frameRequest = requestAnimationFrame((pageMs) => this.#onFrame(pageMs));
  #stage;
  #media;
  #soundtrack;

  /**
   * @param {import("./stage.js").Stage} stage
   * @param {import("./media.js").Media} media
   * @param {import("./soundtrack.js").Soundtrack | null} soundtrack Null for a mirror, which is silent.
   */
  constructor(stage, media, soundtrack) {
    this.#stage = stage;
    this.#media = media;
    this.#soundtrack = soundtrack;
  }

  /** This is the period on screen, if any. */
  get period() {
    return this.#playback?.period ?? null;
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
    this.periods = layOut(programme, this.#leftAtByPeriod);
  }

  stop() {
    this.#showText(this.idleText);
    this.#playing = null;
    this.periods = [];
    this.#points = { block: 0, total: 0 };
    this.#leftAtByPeriod.clear();
  }

  dispose() {
    this.stop();
    cancelAnimationFrame(this.#frameRequest);
  }

  /** Notes that the subject may have missed some of the period, as when the page goes out of view. */
  interrupt() {
    if (this.#playback) {
      this.#playback.isWhole = false;
    }
  }

  /** @param {import("./input.js").Press} press */
  press(press) {
    if (this.#playing?.programme.takesAnswers) {
      this.#playback?.take(press);
    }
  }

  /**
   * Returns the session's time for a time of the page, or NaN while nothing plays.
   * @param {number} pageMs
   */
  toSeconds(pageMs) {
    if (!this.#playing) {
      return NaN;
    }
    const { programme, toServerMs } = this.#playing;
    return ((toServerMs(pageMs) - programme.originMs) / 1000) * programme.speed;
  }

  /** @param {number} pageMs */
  #onFrame(pageMs) {
    this.#frameRequest = requestAnimationFrame((next) => this.#onFrame(next));
    const stepMs = pageMs - this.#lastFrameMs;
    if (stepMs > lateMs) {
      this.interrupt();
    }
    this.#frameMs += frameSmoothing * (Math.min(stepMs, maxFrameMs) - this.#frameMs);
    this.#lastFrameMs = pageMs;

    if (!this.#playing) {
      this.#showText(this.idleText);
    } else if (document.hidden) {
      this.interrupt();
    } else {
      this.#drawFrame(this.#playing.programme, pageMs);
    }
  }

  /**
   * @param {Programme} programme
   * @param {number} pageMs
   */
  #drawFrame(programme, pageMs) {
    // A cue that is due within half a frame from now is drawn now, since this frame is the nearest to its time.
    const dueSeconds = this.toSeconds(pageMs + this.#frameMs / 2);
    const nowSeconds = this.toSeconds(pageMs);
    /** @param {number} seconds */
    const toPageMs = (seconds) => pageMs + ((seconds - nowSeconds) / programme.speed) * 1000;

    // The search starts at the period on screen, so that a small clock correction cannot bring back an earlier one.
    const onScreen = this.periods.findIndex(({ id }) => id === this.period?.id);
    const index = this.periods.findIndex(({ end }, place) => place >= onScreen && dueSeconds < end);
    const period = this.periods[index];
    if (!period) {
      this.#showText(programme.isPaused ? "Paused" : this.idleText);
      return;
    }

    this.#soundtrack?.book(this.periods.slice(index, index + periodsToSchedule), toPageMs);
    let playback = index === onScreen ? this.#playback : null;
    if (!playback) {
      if (period.onset > dueSeconds) {
        // The wait for the first period is the countdown to the start, and no pause.
        const isCountdown = index === 0 && !programme.isPaused;
        this.#showText(isCountdown ? readyText : "Paused");
        return;
      }
      const isOnTime = pageMs - toPageMs(period.onset) < lateMs;
      playback = this.#begin(period, programme, isOnTime);
    }

    // A new programme may have changed the period's end.
    playback.period = period;
    playback.draw(Math.max(dueSeconds, period.onset));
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

    const playback = new PeriodPlayback(period, {
      stage: this.#stage,
      toSeconds: (pageMs) => this.toSeconds(pageMs),
      programme: () => programme,
      report: (report) => this.#report(report),
      drawn: () => this.#showPoints(),
      scored: (stimulus, isCorrect) => this.#score(stimulus, isCorrect),
    });
    const hasItsImage = !period.cue.image || this.#media.images.has(period.cue.image);
    playback.isWhole = isOnTime && hasItsImage;
    playback.isJoinedLate = !isOnTime;
    this.#playback = playback;
    this.#shownText = null;
    return playback;
  }

  /**
   * @param {import("./programme.js").Stimulus} stimulus
   * @param {boolean} isCorrect
   */
  #score({ points }, isCorrect) {
    this.onScored(isCorrect);
    if (!points) {
      return;
    }
    this.#points.total += isCorrect ? points.correct : points.wrong;
    this.#soundtrack?.reward(isCorrect);
    this.#showPoints();
  }

  #showPoints() {
    // A mirror has no soundtrack, and cannot count points because it knows no answers.
    if (this.#soundtrack) {
      this.#stage.showPoints(this.#points.total);
    }
  }

  /** Ends the period on screen, and reports its end only if the subject saw and heard all of it. */
  #leave() {
    if (!this.#playback) {
      return;
    }
    const { period, isWhole } = this.#playback;
    this.#playback.close();
    if (isWhole && this.#soundtrack?.isHeard(period)) {
      this.#report({ kind: "end", period: period.id, seconds: this.toSeconds(performance.now()) });
    }
    this.#soundtrack?.silence(period.id);
  }

  /** @param {string} text */
  #showText(text) {
    if (this.#shownText === text) {
      return;
    }
    this.#leave();
    this.#stage.show({ text }, { idle: text === this.idleText });
    this.#playback = null;
    this.#shownText = text;
  }

  /** @param {Report} report */
  #report(report) {
    if (report.kind === "continue" && this.#playing) {
      this.#leftAtByPeriod.set(report.period, report.seconds);
      this.periods = layOut(this.#playing.programme, this.#leftAtByPeriod);
    }
    this.onReport(report);
  }
}
