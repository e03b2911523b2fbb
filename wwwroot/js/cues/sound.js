// A tone fades in and out over this time, since a sudden start or stop makes a click.
const rampSeconds = 0.005;
const toneGain = 0.3;

/**
 * Plays sounds at times of the page's clock. They are scheduled on the audio device's own clock, allowing for the
 * output delay that the browser reports.
 */
export class Sound {
  #context = new AudioContext({ latencyHint: "interactive" });

  get isOn() {
    return this.#context.state === "running";
  }

  /** Browsers allow this only once the user has pressed something. */
  unlock() {
    return this.#context.resume();
  }

  close() {
    return this.#context.close();
  }

  /**
   * @param {import("./programme.js").Tone} tone
   * @param {number} pageMs
   */
  tone({ hertz, seconds }, pageMs) {
    const start = this.#timeOf(pageMs);
    const source = new OscillatorNode(this.#context, { frequency: hertz });
    const level = new GainNode(this.#context, { gain: 0 });
    const end = start + seconds;
    level.gain.setValueAtTime(0, start);
    level.gain.linearRampToValueAtTime(toneGain, start + rampSeconds);
    level.gain.setValueAtTime(toneGain, end - rampSeconds);
    level.gain.linearRampToValueAtTime(0, end);
    source.connect(level).connect(this.#context.destination);
    source.start(start);
    source.stop(end);
    return source;
  }

  /**
   * @param {AudioBuffer} buffer
   * @param {number} pageMs
   */
  play(buffer, pageMs) {
    const source = new AudioBufferSourceNode(this.#context, { buffer });
    source.connect(this.#context.destination);
    source.start(this.#timeOf(pageMs));
    return source;
  }

  /**
   * Returns the audio clock's time for a time of the page, or the present if that has passed.
   * @param {number} pageMs
   */
  #timeOf(pageMs) {
    const { contextTime, performanceTime } = this.#context.getOutputTimestamp();
    const now = this.#context.currentTime;
    if (contextTime && performanceTime) {
      return Math.max(now, contextTime + (pageMs - performanceTime) / 1000);
    }

    // There is no output timestamp until the device has begun to play.
    return Math.max(now, now + (pageMs - performance.now()) / 1000);
  }
}
