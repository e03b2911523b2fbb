/**
 * @typedef {import("./programme.js").TimedPeriod} TimedPeriod
 * @typedef {import("./programme.js").Report} Report
 *
 * @typedef {object} Setting What a showing needs of its player.
 * @property {import("./stage.js").Stage} stage
 * @property {(pageMs: number) => number} toSeconds
 * @property {() => import("./programme.js").Programme} programme
 * @property {(report: Report) => void} report
 * @property {(stimulus: import("./programme.js").Stimulus, isCorrect: boolean) => void} scored
 * @property {() => void} drawn
 */

// A key that was meant for the page before must not dismiss this one.
const readingMs = 300;

/** One period while it is on screen: its stimuli, and the answers to them. */
export class Showing {
  /** False once the subject may have missed some of it. */
  isWhole = true;
  #setting;
  #shownMs = 0;
  /** @type {import("./programme.js").Cue | null} */
  #drawn = null;
  /** @type {{index: number, shownMs: number, seconds: number, answered: boolean} | null} */
  #open = null;
  #hasContinued = false;

  /**
   * @param {TimedPeriod} period
   * @param {Setting} setting
   */
  constructor(period, setting) {
    this.period = period;
    this.#setting = setting;
  }

  /** @param {number} dueSeconds The time that this frame stands for. */
  draw(dueSeconds) {
    const { period } = this;
    const { stage, toSeconds, report, drawn } = this.#setting;
    const elapsed = dueSeconds - period.onset;
    const index = period.stimuli.findLastIndex(({ offsetSeconds }) => offsetSeconds <= elapsed);
    const stimulus = period.stimuli[index];
    const isOn = stimulus && elapsed < stimulus.offsetSeconds + stimulus.showSeconds;
    const isNew = index !== (this.#open?.index ?? -1);
    if (isNew) {
      this.close();
    }

    const cue = (isOn && stimulus.cue) || period.cue;
    if (isNew || JSON.stringify(cue) !== JSON.stringify(this.#drawn)) {
      stage.show(cue, { waits: typeof period.durationSeconds !== "number" });
      this.#drawn = cue;
      drawn();
    }

    const nowMs = performance.now();
    if (!this.#shownMs) {
      this.#shownMs = nowMs;
      report({ kind: "onset", period: period.id, seconds: toSeconds(nowMs) });
    }
    if (isNew) {
      // One whose time on screen has passed unseen takes no answer.
      this.#open = { index, shownMs: nowMs, seconds: toSeconds(nowMs), answered: !isOn };
      if (isOn) {
        report({ kind: "onset", period: period.id, stimulus: index, seconds: this.#open.seconds });
      }
    }
    const simulated = stimulus?.simulatedAnswer;
    if (simulated && elapsed >= stimulus.offsetSeconds + simulated.reactionSeconds) {
      this.#settle(simulated.value);
    }
  }

  /** @param {import("./input.js").Press} press */
  take({ pageMs, side, digit, target, goOn }) {
    const { period } = this;
    const { stage, toSeconds, report, programme } = this.#setting;
    const open = this.#open;
    if (open && !open.answered && pageMs >= open.shownMs) {
      const { answering, cue } = period.stimuli[open.index];
      const value =
        answering === "side" ? side : (target ?? (digit && digit <= (cue?.tiles?.length ?? 0) ? digit - 1 : undefined));
      if (value === undefined) {
        return;
      }

      // From this page's clock alone, so that no clock correction falls inside a reaction time.
      report({
        kind: "answer",
        period: period.id,
        stimulus: open.index,
        value,
        seconds: open.seconds + ((pageMs - open.shownMs) / 1000) * programme().speed,
      });
      this.#settle(value);
    } else if (
      typeof period.durationSeconds !== "number" &&
      !this.#hasContinued &&
      pageMs >= this.#shownMs + readingMs
    ) {
      const rating = period.cue.scale ? (target ?? digit) : undefined;
      if (period.cue.scale ? !rating || rating > period.cue.scale.levels : !goOn) {
        return;
      }
      this.#hasContinued = true;
      stage.markPressed(rating ?? 0);
      report({ kind: "continue", period: period.id, value: rating, seconds: toSeconds(pageMs) });
    }
  }

  /** Ends the present stimulus's window. */
  close() {
    this.#settle(undefined);
  }

  /** @param {number | undefined} value */
  #settle(value) {
    if (!this.#open || this.#open.answered) {
      return;
    }
    this.#open.answered = true;
    const stimulus = this.period.stimuli[this.#open.index];
    if (value !== undefined) {
      this.#setting.stage.markPressed(value);
    }
    this.#setting.scored(stimulus, value === stimulus.expected);
  }
}
