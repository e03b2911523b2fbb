import { binaryLiveConnection, camelCase, readStream, sleep } from "../hub.js";
import { Series } from "./series.js";

/**
 * @typedef {object} FeedSetup What the server says about a session in its first frame.
 * @property {import("../charts/head-map.js").MapSetup | null} map
 * @property {import("./detector.js").DetectorSetup | null} detector
 * @property {boolean} decoderSlides
 */

const reconnectDelayMs = 1000;

/**
 * Holds what a rig's live session has sent so far. After a lost connection it starts again from the server's history.
 */
export class Feed {
  /** @type {Record<string, Series | undefined>} */
  series = {};
  /** @type {import("./time-plot.js").Marker[]} */
  markers = [];
  /** @type {FeedSetup | null} */
  setup = null;
  nowSeconds = 0;
  /** @type {"connecting" | "live" | "lost" | "ended"} */
  state = "connecting";
  #isClosed = false;
  #connection = binaryLiveConnection();

  /**
   * Receives frames until the session ends or the feed is closed.
   * @param {number} rigId
   * @param {number | null} rawStream The stream whose raw samples are wanted, or null for hemoglobin.
   * @param {() => void} onChange
   */
  async follow(rigId, rawStream, onChange) {
    while (!this.#isClosed && this.state !== "ended") {
      try {
        await this.#connection.start();
        const frames = this.#connection.stream("Watch", rigId, rawStream);
        await readStream(frames, (frame) => {
          this.#addFrame(camelCase(frame));
          onChange();
        });
        this.state = "ended";
      } catch {
        this.state = "lost";
      }
      onChange();
      await this.#connection.stop();
      await sleep(reconnectDelayMs);
    }
  }

  close() {
    this.#isClosed = true;
    this.#connection.stop();
  }

  /** @param {any} frame */
  #addFrame(frame) {
    if (frame.setup) {
      this.setup = frame.setup;
      this.series = {};
      for (const [trace, traceSetup] of Object.entries(frame.setup.traces)) {
        this.series[trace] = new Series(traceSetup);
      }
    }
    for (const chunk of frame.chunks) {
      this.series[chunk.trace]?.append(chunk);
    }
    this.markers = frame.markers ?? this.markers;
    this.nowSeconds = frame.nowSeconds;
    this.state = "live";
  }
}
