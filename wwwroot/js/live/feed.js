import { camelCase, hubAt, messagePack, readStream, sleep } from "../hub.js";
import { Series } from "./series.js";

/** What a rig's run has sent so far. After a lost connection it starts again from the server's history. */
export class Feed {
  /** @type {Record<string, Series | undefined>} */
  series = {};
  /** @type {import("./time-plot.js").Marker[]} */
  markers = [];
  /** @type {{map: import("../charts/head-map.js").MapSetup | null, detector: import("./detector.js").DetectorSetup | null, decoderSlides: boolean} | null} */
  setup = null;
  nowSeconds = 0;
  /** @type {"connecting" | "live" | "lost" | "ended"} */
  state = "connecting";
  #closed = false;
  #connection = hubAt("/hubs/live").withHubProtocol(messagePack()).build();

  /**
   * @param {number} rigId
   * @param {number | null} rawStream
   * @param {() => void} onChange
   */
  async follow(rigId, rawStream, onChange) {
    while (!this.#closed && this.state !== "ended") {
      try {
        await this.#connection.start();
        await readStream(this.#connection.stream("Watch", rigId, rawStream), (frame) => {
          this.#take(camelCase(frame));
          onChange();
        });
        this.state = "ended";
      } catch {
        this.state = "lost";
      }
      onChange();
      await this.#connection.stop();
      await sleep(1000);
    }
  }

  close() {
    this.#closed = true;
    this.#connection.stop();
  }

  /** @param {any} frame */
  #take(frame) {
    if (frame.setup) {
      this.setup = frame.setup;
      this.series = Object.fromEntries(
        Object.entries(frame.setup.traces).map(([key, setup]) => [key, new Series(setup)]),
      );
    }
    for (const chunk of frame.chunks) {
      this.series[chunk.trace]?.append(chunk);
    }
    this.markers = frame.markers ?? this.markers;
    this.nowSeconds = frame.nowSeconds;
    this.state = "live";
  }
}
