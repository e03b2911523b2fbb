/**
 * @typedef {import("../cues/programme.js").Report} Report
 * @typedef {import("../hub.js").HubConnection} HubConnection
 */

const storageKey = "nirslab-outbox";

// The hub takes messages of up to 32 kB.
const maxReportsPerBatch = 100;

/** Holds, in order, the reports that the server has not confirmed. They outlast a lost network and a reload. */
export class Outbox {
  /** @type {Report[]} */
  #reports = JSON.parse(sessionStorage.getItem(storageKey) ?? "[]");
  /** @type {HubConnection | null} */
  #busyConnection = null;

  constructor() {
    window.addEventListener("pagehide", () => sessionStorage.setItem(storageKey, JSON.stringify(this.#reports)));
  }

  get count() {
    return this.#reports.length;
  }

  /** @param {Report} report */
  add(report) {
    this.#reports.push(report);
  }

  /**
   * Sends every report, unless an earlier call is still sending on the same connection.
   * @param {HubConnection} connection
   */
  async send(connection) {
    if (this.#busyConnection === connection) {
      return;
    }

    this.#busyConnection = connection;
    try {
      while (this.#reports.length > 0) {
        const batch = this.#reports.slice(0, maxReportsPerBatch);
        await connection.invoke("Report", batch);
        this.#reports = this.#reports.filter((report) => !batch.includes(report));
      }
    } finally {
      if (this.#busyConnection === connection) {
        this.#busyConnection = null;
      }
    }
  }
}
