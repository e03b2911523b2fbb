/**
 * @typedef {{hertz: number, seconds: number}} Tone
 *
 * @typedef {object} Cue
 * @property {string | null} [text]
 * @property {string | null} [detail]
 * @property {string | null} [symbol]
 * @property {string | null} [image]
 * @property {string | null} [sound]
 * @property {Tone | null} [tone]
 * @property {string[] | null} [tiles]
 * @property {string | null} [swatch]
 * @property {{levels: number, lowLabel: string, highLabel: string} | null} [scale]
 * @property {string | null} [feedback]
 *
 * @typedef {object} Stimulus
 * @property {number} offsetSeconds
 * @property {number} showSeconds
 * @property {number} windowSeconds
 * @property {Cue | null} [cue]
 * @property {"side" | "tile"} answering
 * @property {number} expected
 * @property {{correct: number, wrong: number} | null} [points]
 * @property {{value: number, reactionSeconds: number} | null} [simulatedAnswer]
 *
 * @typedef {object} Period
 * @property {string} id
 * @property {number | null} [onsetSeconds]
 * @property {number | null} [durationSeconds]
 * @property {string} kind
 * @property {number} block
 * @property {Cue} cue
 * @property {Stimulus[]} stimuli
 * @property {Tone | null} [edgeTone]
 *
 * @typedef {object} Programme
 * @property {number} revision
 * @property {number} originMs
 * @property {number} speed
 * @property {number} leadSeconds
 * @property {boolean} isPaused
 * @property {boolean} takesAnswers
 * @property {string[]} media
 * @property {Period[]} periods
 *
 * @typedef {Period & {onset: number, end: number}} TimedPeriod Times are infinite where they are not known yet.
 *
 * @typedef {object} Report
 * @property {"onset" | "end" | "answer" | "continue"} kind
 * @property {string} period
 * @property {number} seconds
 * @property {number} [stimulus]
 * @property {number} [value]
 */

/**
 * Gives every period its times. The times after a self-paced page are worked out by the same rule as on the
 * server, so the screen can go on without hearing from it.
 * @param {Programme} programme
 * @param {Map<string, number>} continued When the subject left each self-paced page.
 * @returns {TimedPeriod[]}
 */
export function layOut({ periods, isPaused, leadSeconds }, continued) {
  /** @type {TimedPeriod[]} */
  const timed = [];
  for (const period of periods) {
    const previousEnd = timed.at(-1)?.end ?? Infinity;
    const onset = period.onsetSeconds ?? (isPaused ? Infinity : previousEnd);
    const leftAt = continued.get(period.id) ?? Infinity;
    const end = typeof period.durationSeconds === "number" ? onset + period.durationSeconds : leftAt + leadSeconds;
    timed.push({ ...period, onset, end });
  }
  return timed;
}
