const probesKept = 24;

/** The server's clock as seen from here. Of the recent probes, the quickest round trip leaves the least room for error. */
export class ServerClock {
  /** @type {{roundTripMs: number, offsetMs: number}[]} */
  #probes = [];
  #offsetMs = 0;

  /** @param {() => Promise<number>} readServerMs */
  async probe(readServerMs) {
    const sent = performance.now();
    const serverMs = await readServerMs();
    const received = performance.now();
    this.#probes = [
      ...this.#probes.slice(1 - probesKept),
      { roundTripMs: received - sent, offsetMs: serverMs - (sent + received) / 2 },
    ];
    this.#offsetMs = this.#probes.reduce((best, probe) =>
      probe.roundTripMs < best.roundTripMs ? probe : best,
    ).offsetMs;
  }

  /** @param {number} pageMs A time of this page's own clock. */
  toServerMs(pageMs) {
    return pageMs + this.#offsetMs;
  }
}
