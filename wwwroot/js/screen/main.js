import { readStream, signalR, sleep } from "../hub.js";
import { ServerClock } from "./clock.js";
import { forget, obtainToken } from "./pairing.js";
import { Player } from "./player.js";
import { keepAwake, offerFullScreen } from "./stage.js";

const player = new Player();

/**
 * Follows the rig until the connection is lost.
 * @param {import("../hub.js").HubConnection} connection
 */
async function follow(connection) {
  // A new connection may be to a restarted server, whose clock has another zero.
  const clock = new ServerClock();
  const probe = () => clock.probe(() => connection.invoke("Clock"));
  for (let count = 0; count < 8; count++) await probe();
  const probing = setInterval(() => probe().catch(() => {}), 1000);

  player.onShown = () => {
    for (const [id, seconds] of player.unreported) {
      connection.invoke("Shown", id, seconds).then(() => player.unreported.delete(id), () => {});
    }
  };
  player.onShown();
  try {
    await readStream(connection.stream("Follow"), (programme) => player.play(programme, clock));
  } finally {
    clearInterval(probing);
  }
}

/**
 * Stays connected, silently, until the server no longer knows the token.
 * @param {string} token
 */
async function serve(token) {
  for (;;) {
    const connection = new signalR.HubConnectionBuilder()
      .withUrl("/hubs/screen", { accessTokenFactory: () => token })
      .withServerTimeout(5000)
      .configureLogging(signalR.LogLevel.None)
      .build();
    try {
      await connection.start();
      await follow(connection);
    } catch (error) {
      if (String(error).includes("Status code '401'")) return;
    }
    await connection.stop();
    await sleep(500);
  }
}

offerFullScreen();
keepAwake();
window.addEventListener("hashchange", () => location.reload());
for (let useStored = true; ; useStored = false) {
  const token = await obtainToken(useStored);
  await serve(token);
  forget(token);
  player.stop();
}
