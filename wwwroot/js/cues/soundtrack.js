// Less than the lead that the server gives a change, so that nothing is booked for a period that is then moved.
const lookAheadMs = 120;
const lateMs = 250;

/** Books each period's sounds shortly before they are due, so that they sound at the planned time and not a frame later. */
export class Soundtrack {
  /** @type {Map<string, AudioScheduledSourceNode[]>} */
  #booked = new Map();
  #sound;
  #media;

  /**
   * @param {import("./sound.js").Sound} sound
   * @param {import("./media.js").Media} media
   */
  constructor(sound, media) {
    this.#sound = sound;
    this.#media = media;
  }

  /**
   * @param {import("./programme.js").TimedPeriod[]} near The periods around now.
   * @param {(seconds: number) => number} toPageMs
   */
  book(near, toPageMs) {
    for (const { id, onset, end, cue, edgeTone } of near) {
      const buffer = this.#media.sounds.get(cue.sound ?? "");
      this.#once(id, toPageMs(onset), (at) => [
        cue.tone && this.#sound.tone(cue.tone, at),
        buffer && this.#sound.play(buffer, at),
      ]);
      if (edgeTone) {
        this.#once(`${id} start`, toPageMs(onset), (at) => [this.#sound.tone(edgeTone, at)]);
        this.#once(`${id} end`, toPageMs(end), (at) => [this.#sound.tone(edgeTone, at)]);
      }
    }
  }

  /** @param {import("./programme.js").Period} period */
  isHeard({ id, cue }) {
    return (this.#booked.get(id)?.length ?? 0) >= (cue.tone ? 1 : 0) + (cue.sound ? 1 : 0);
  }

  /** @param {string} id A cue's sound ends with its period. */
  silence(id) {
    for (const source of this.#booked.get(id) ?? []) {
      source.stop();
    }
    this.#booked.set(id, []);
  }

  /** @param {boolean} isCorrect */
  reward(isCorrect) {
    if (this.#sound.isOn) {
      this.#sound.tone(isCorrect ? { hertz: 1320, seconds: 0.12 } : { hertz: 220, seconds: 0.25 }, performance.now());
    }
  }

  /**
   * @param {string} key
   * @param {number} pageMs
   * @param {(pageMs: number) => (AudioScheduledSourceNode | null | undefined)[]} start
   */
  #once(key, pageMs, start) {
    const aheadMs = pageMs - performance.now();
    if (aheadMs < lookAheadMs && aheadMs > -lateMs && this.#sound.isOn && !this.#booked.has(key)) {
      this.#booked.set(
        key,
        start(pageMs).filter((source) => source instanceof AudioScheduledSourceNode),
      );
    }
  }
}
