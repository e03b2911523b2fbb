const probesKept = 24;

/**
 * Estimates the server's clock from this page. It uses the recent probe with the quickest round trip,
 * since it leaves the least room for error.
 */
export class ServerClock {
  /** @type {{roundTripMs: number, offsetMs: number}[]} */
  #probes = [];
  #offsetMs = 0;

  /** @param {() => Promise<number>} readServerMs */
  async probe(readServerMs) {
    const sent = performance.now();
    const serverMs = await readServerMs();
    const received = performance.now();
    const latest = { roundTripMs: received - sent, offsetMs: serverMs - (sent + received) / 2 };
    this.#probes = [...this.#probes, latest].slice(-probesKept);

    const [quickest] = this.#probes.toSorted((a, b) => a.roundTripMs - b.roundTripMs);
    this.#offsetMs = quickest.offsetMs;
  }

  /** @param {number} pageMs A time of this page's own clock. */
  toServerMs(pageMs) {
    return pageMs + this.#offsetMs;
  }
}
