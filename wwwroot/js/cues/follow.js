import { readStream } from "../hub.js";
import { ServerClock } from "./clock.js";

const firstProbes = 8;

/**
 * Synchronises with the server, and passes on its programmes until the stream ends or the connection is lost.
 * @param {import("../hub.js").HubConnection} connection
 * @param {unknown[]} followArguments
 * @param {(programme: import("./programme.js").Programme, toServerMs: (pageMs: number) => number) => void} onProgramme
 */
export async function follow(connection, followArguments, onProgramme) {
  // A new connection may be to a restarted server, whose clock has another zero.
  const clock = new ServerClock();
  const probe = () => clock.probe(() => connection.invoke("Clock"));
  for (let count = 0; count < firstProbes; count++) {
    await probe();
  }
  const probing = setInterval(() => probe().catch(() => {}), 1000);
  try {
    await readStream(connection.stream("Follow", ...followArguments), (programme) =>
      onProgramme(programme, (pageMs) => clock.toServerMs(pageMs)),
    );
  } finally {
    clearInterval(probing);
  }
}
