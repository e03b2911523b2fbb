/**
 * @typedef {import("./programme.js").TimedPeriod} TimedPeriod
 * @typedef {import("./programme.js").Report} Report
 * @typedef {import("./input.js").Press} Press
 * @typedef {{index: number, shownMs: number, seconds: number, answered: boolean}} OpenStimulus
 *
 * @typedef {object} PlaybackHost What a period's playback needs of its player.
 * @property {import("./stage.js").Stage} stage
 * @property {(pageMs: number) => number} toSeconds
 * @property {() => import("./programme.js").Programme} programme
 * @property {(report: Report) => void} report
 * @property {(stimulus: import("./programme.js").Stimulus, isCorrect: boolean) => void} scored
 * @property {() => void} drawn
 */

// Keys are ignored for this long after a self-paced page appears, since they were meant for the page before.
const readingMs = 300;

/**
 * Returns the answer that a press gives to a stimulus, or undefined if it gives none.
 * @param {Press} press
 * @param {import("./programme.js").Stimulus} stimulus
 */
function answerOf({ side, digit, target }, { answering, cue }) {
  if (answering === "side") {
    return side;
  }
  if (target !== undefined) {
    return target;
  }

  // Tiles are labelled from 1 and counted from 0.
  const tileCount = cue?.tiles?.length ?? 0;
  return digit && digit <= tileCount ? digit - 1 : undefined;
}

/** Plays one period while it is on screen: draws its stimuli, and takes the answers to them. */
export class PeriodPlayback {
  /** This becomes false once the subject may have missed some of it. */
  isWhole = true;

  /** This is true if the period was already under way when it appeared, as after a reload. */
  isJoinedLate = false;
  #host;
  #shownMs = 0;
  /** @type {import("./programme.js").Cue | null} */
  #drawnCue = null;
  /** @type {OpenStimulus | null} */
  #openStimulus = null;
  #hasContinued = false;

  /**
   * @param {TimedPeriod} period
   * @param {PlaybackHost} host
   */
  constructor(period, host) {
    this.period = period;
    this.#host = host;
  }

  /** @param {number} dueSeconds The time that this frame stands for. */
  draw(dueSeconds) {
    const { period } = this;
    const { stage, toSeconds, report, drawn } = this.#host;
    const elapsed = dueSeconds - period.onset;
    const index = period.stimuli.findLastIndex(({ offsetSeconds }) => offsetSeconds <= elapsed);
    const stimulus = period.stimuli[index];
    const isOn = stimulus && elapsed < stimulus.offsetSeconds + stimulus.showSeconds;
    const isNew = index !== (this.#openStimulus?.index ?? -1);
    if (isNew) {
      this.close();
    }

    const cue = (isOn && stimulus.cue) || period.cue;
    if (isNew || JSON.stringify(cue) !== JSON.stringify(this.#drawnCue)) {
      stage.show(cue, { waits: typeof period.durationSeconds !== "number" });
      this.#drawnCue = cue;
      drawn();
    }

    const nowMs = performance.now();
    if (!this.#shownMs) {
      this.#shownMs = nowMs;

      // The moment at which a screen rejoins a trial is not the trial's onset, so the planned one is left to stand.
      const isRejoinedTrial = this.isJoinedLate && period.kind === "task";
      if (!isRejoinedTrial) {
        report({ kind: "onset", period: period.id, seconds: toSeconds(nowMs) });
      }
    }
    if (isNew) {
      // A stimulus that was never drawn, because its time has already passed, is marked so that it takes no answer.
      this.#openStimulus = { index, shownMs: nowMs, seconds: toSeconds(nowMs), answered: !isOn };
      if (isOn) {
        report({ kind: "onset", period: period.id, stimulus: index, seconds: this.#openStimulus.seconds });
      }
    }
    const simulated = stimulus?.simulatedAnswer;
    if (simulated && elapsed >= stimulus.offsetSeconds + simulated.reactionSeconds) {
      this.#scoreOnce(simulated.value);
    }
  }

  /** @param {Press} press */
  take(press) {
    const open = this.#openStimulus;
    if (open && !open.answered && press.pageMs >= open.shownMs) {
      this.#answer(open, press);
      return;
    }

    const isSelfPaced = typeof this.period.durationSeconds !== "number";
    const wasRead = press.pageMs >= this.#shownMs + readingMs;
    if (isSelfPaced && wasRead && !this.#hasContinued) {
      this.#continue(press);
    }
  }

  /**
   * Reports a press as the answer to the open stimulus, if it can be one.
   * @param {OpenStimulus} open
   * @param {Press} press
   */
  #answer(open, press) {
    const value = answerOf(press, this.period.stimuli[open.index]);
    if (value === undefined) {
      return;
    }

    // Only this page's clock is used, so that a correction to the server's clock cannot change a reaction time.
    const reactionSeconds = ((press.pageMs - open.shownMs) / 1000) * this.#host.programme().speed;
    const seconds = open.seconds + reactionSeconds;
    this.#host.report({ kind: "answer", period: this.period.id, stimulus: open.index, value, seconds });
    this.#scoreOnce(value);
  }

  /**
   * Leaves a self-paced page, if the press is a rating on its scale or, without a scale, a wish to go on.
   * @param {Press} press
   */
  #continue({ pageMs, digit, target, goOn }) {
    const { scale } = this.period.cue;
    const rating = scale ? (target ?? digit) : undefined;
    const isAccepted = scale ? rating && rating <= scale.levels : goOn;
    if (!isAccepted) {
      return;
    }

    const { stage, toSeconds, report } = this.#host;
    this.#hasContinued = true;
    stage.markPressed(rating ?? 0);
    report({ kind: "continue", period: this.period.id, value: rating, seconds: toSeconds(pageMs) });
  }

  /** Ends the time in which the present stimulus can be answered. */
  close() {
    this.#scoreOnce(undefined);
  }

  /**
   * Scores the open stimulus, once.
   * @param {number | undefined} value The answer, or undefined for none.
   */
  #scoreOnce(value) {
    if (!this.#openStimulus || this.#openStimulus.answered) {
      return;
    }
    this.#openStimulus.answered = true;
    const stimulus = this.period.stimuli[this.#openStimulus.index];
    if (value !== undefined) {
      this.#host.stage.markPressed(value);
    }
    this.#host.scored(stimulus, value === stimulus.expected);
  }
}
