// A sound is booked (scheduled on the audio device) at most this long before it is due. The server announces changes
// earlier than that, so no sound is booked for a period that is then moved.
const lookAheadMs = 120;

// A sound that is overdue by more than this is left out.
const lateMs = 250;
const correctTone = { hertz: 1320, seconds: 0.12 };
const wrongTone = { hertz: 220, seconds: 0.25 };

/** Books each period's sounds shortly before they are due, so that they sound on time and not a frame later. */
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
      this.#bookOnce(id, toPageMs(onset), (at) => [
        cue.tone && this.#sound.tone(cue.tone, at),
        buffer && this.#sound.play(buffer, at),
      ]);
      if (edgeTone) {
        this.#bookOnce(`${id} start`, toPageMs(onset), (at) => [this.#sound.tone(edgeTone, at)]);
        this.#bookOnce(`${id} end`, toPageMs(end), (at) => [this.#sound.tone(edgeTone, at)]);
      }
    }
  }

  /**
   * Returns whether all of a cue's sounds were booked.
   * @param {import("./programme.js").Period} period
   */
  isHeard({ id, cue }) {
    const wanted = [cue.tone, cue.sound].filter(Boolean).length;
    const booked = this.#booked.get(id) ?? [];
    return booked.length >= wanted;
  }

  /**
   * Stops a cue's sounds, since they end with its period.
   * @param {string} id
   */
  silence(id) {
    for (const source of this.#booked.get(id) ?? []) {
      source.stop();
    }
    this.#booked.set(id, []);
  }

  /** @param {boolean} isCorrect */
  reward(isCorrect) {
    if (this.#sound.isOn) {
      this.#sound.tone(isCorrect ? correctTone : wrongTone, performance.now());
    }
  }

  /**
   * Starts sounds if they are nearly due and not booked yet.
   * @param {string} key
   * @param {number} pageMs
   * @param {(pageMs: number) => (AudioScheduledSourceNode | null | undefined)[]} start
   */
  #bookOnce(key, pageMs, start) {
    const aheadMs = pageMs - performance.now();
    const isDue = aheadMs < lookAheadMs && aheadMs > -lateMs;
    if (!isDue || !this.#sound.isOn || this.#booked.has(key)) {
      return;
    }

    const sources = start(pageMs).filter((source) => source instanceof AudioScheduledSourceNode);
    this.#booked.set(key, sources);
  }
}
