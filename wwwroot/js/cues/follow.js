import { readStream } from "../hub.js";
import { ServerClock } from "./clock.js";

/** @typedef {import("./programme.js").Programme} Programme */

const firstProbes = 8;
const probeIntervalMs = 1000;

/**
 * Synchronises with the server, and passes on its programmes until the stream ends or the connection is lost.
 * @param {import("../hub.js").HubConnection} connection
 * @param {unknown[]} followArguments
 * @param {(programme: Programme, toServerMs: (pageMs: number) => number) => void} onProgramme
 */
export async function follow(connection, followArguments, onProgramme) {
  // A new connection may be to a restarted server, whose clock has another zero.
  const clock = new ServerClock();
  const probe = () => clock.probe(() => connection.invoke("Clock"));
  for (let count = 0; count < firstProbes; count++) {
    await probe();
  }
  const probing = setInterval(() => probe().catch(() => {}), probeIntervalMs);
  try {
    await readStream(connection.stream("Follow", ...followArguments), (programme) =>
      onProgramme(programme, (pageMs) => clock.toServerMs(pageMs)),
    );
  } finally {
    clearInterval(probing);
  }
}
