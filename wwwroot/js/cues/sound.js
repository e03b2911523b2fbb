// A tone that starts or stops at once clicks.
const rampSeconds = 0.005;

/** Plays at times of the page's clock, on the audio device's own, allowing for the output delay that the browser reports. */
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
    level.gain.setValueAtTime(0, start).linearRampToValueAtTime(0.3, start + rampSeconds);
    level.gain.setValueAtTime(0.3, start + seconds - rampSeconds).linearRampToValueAtTime(0, start + seconds);
    source.connect(level).connect(this.#context.destination);
    source.start(start);
    source.stop(start + seconds);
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

  /** @param {number} pageMs */
  #timeOf(pageMs) {
    const { contextTime, performanceTime } = this.#context.getOutputTimestamp();
    const now = this.#context.currentTime;
    return Math.max(
      now,
      contextTime && performanceTime
        ? contextTime + (pageMs - performanceTime) / 1000
        : now + (pageMs - performance.now()) / 1000,
    );
  }
}
