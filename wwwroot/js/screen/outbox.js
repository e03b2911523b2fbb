const storageKey = "nirslab-outbox";

// The hub takes messages of up to 32 kB.
const batchSize = 100;

/** Reports that the server has not confirmed, in order. They outlast a lost network and a reload. */
export class Outbox {
  /** @type {import("../cues/programme.js").Report[]} */
  #reports = JSON.parse(sessionStorage.getItem(storageKey) ?? "[]");
  /** @type {object | null} */
  #sendingOn = null;

  constructor() {
    window.addEventListener("pagehide", () => sessionStorage.setItem(storageKey, JSON.stringify(this.#reports)));
  }

  get count() {
    return this.#reports.length;
  }

  /** @param {import("../cues/programme.js").Report} report */
  add(report) {
    this.#reports.push(report);
  }

  /** @param {import("../hub.js").HubConnection} connection */
  async send(connection) {
    if (this.#sendingOn === connection) {
      return;
    }
    this.#sendingOn = connection;
    try {
      while (this.#reports.length > 0) {
        const batch = this.#reports.slice(0, batchSize);
        await connection.invoke("Report", batch);
        this.#reports = this.#reports.filter((report) => !batch.includes(report));
      }
    } finally {
      if (this.#sendingOn === connection) {
        this.#sendingOn = null;
      }
    }
  }
}
