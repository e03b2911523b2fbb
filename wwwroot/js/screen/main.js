// This script runs the subject screen. It pairs with a rig, plays the server's programmes, and reports what was shown
// and pressed.
import { follow } from "../cues/follow.js";
import { listen } from "../cues/input.js";
import { Media } from "../cues/media.js";
import { Player } from "../cues/player.js";
import { Sound } from "../cues/sound.js";
import { Soundtrack } from "../cues/soundtrack.js";
import { Stage } from "../cues/stage.js";
import { hubAt, sleep } from "../hub.js";
import { keepAwake, offerFullScreen } from "./display.js";
import { element } from "./elements.js";
import { Outbox } from "./outbox.js";
import { obtainToken } from "./pairing.js";
import { forgetToken, rigNameOf } from "./tokens.js";

/**
 * @typedef {import("../hub.js").HubConnection} HubConnection
 * @typedef {{revision: number, loaded: boolean, failed: string | null}} ProgrammeState
 */

/**
 * @typedef {object} Link One connection to the server.
 * @property {HubConnection} connection
 * @property {ProgrammeState | null} programme How far the newest programme from this connection has loaded.
 */

const checkInIntervalMs = 1000;
const reconnectDelayMs = 500;

let token = "";
/** @type {Link | null} */
let currentLink = null;

const media = new Media((hash) => fetch(`/screen/media/${hash}`, { headers: { Authorization: `Bearer ${token}` } }));
const sound = new Sound();
const outbox = new Outbox();
const stage = new Stage(element("cue"), media);
const player = new Player(stage, media, new Soundtrack(sound, media));

/** Sends the reports that are waiting, and then a heartbeat with the screen's state. */
async function checkIn() {
  const link = currentLink;
  if (!link) {
    return;
  }

  try {
    await outbox.send(link.connection);
    if (link.programme) {
      const beat = { ...link.programme, visible: !document.hidden, soundOn: sound.isOn, unsent: outbox.count };
      await link.connection.send("Beat", beat);
    }
  } catch {
    // The connection is lost. The reports stay in the outbox until there is a new one.
  }
}

/**
 * Plays the programmes that come over a connection, until it ends.
 * @param {HubConnection} connection
 */
async function playProgrammes(connection) {
  /** @type {Link} */
  const link = { connection, programme: null };
  currentLink = link;
  stage.feedback.follow(connection.stream("Feedback"));

  await follow(connection, [], async (programme, toServerMs) => {
    player.play(programme, toServerMs);

    // If a newer programme arrives while the media load, this state is no longer the link's and is never sent.
    /** @type {ProgrammeState} */
    const state = { revision: programme.revision, loaded: false, failed: null };
    link.programme = state;
    state.failed = await media.load(programme.media);
    state.loaded = !state.failed;
    checkIn();
  });
}

/** Names the rig while the screen waits, so that a window on the wrong display is noticed before a session. */
async function showRigName() {
  const name = await rigNameOf(token);
  if (name !== null) {
    element("rig").textContent = name;
    document.title = `${name} · Subject screen`;
  }
}

/** Reconnects whenever the connection is lost, showing the subject no message, until the server refuses the token. */
async function stayConnected() {
  while (true) {
    const connection = hubAt("/hubs/screen", { accessTokenFactory: () => token }).build();
    try {
      await connection.start();
      showRigName();
      await playProgrammes(connection);
    } catch (error) {
      const isTokenRefused = String(error).includes("Status code '401'");
      if (isTokenRefused) {
        return;
      }
    }
    connection.stop();
    await sleep(reconnectDelayMs);
  }
}

/** Browsers allow sound only after a key press or a click. */
async function unlockSound() {
  if (!sound.isOn) {
    await sound.unlock();
    checkIn();
  }
}

player.onReport = (report) => {
  outbox.add(report);

  // The report is sent after this frame is drawn, so that sending cannot delay a cue.
  setTimeout(checkIn);
};
listen(document, element("cue"), (press) => player.press(press));
document.addEventListener("keydown", unlockSound);
document.addEventListener("click", unlockSound);
document.addEventListener("visibilitychange", () => {
  player.interrupt();
  checkIn();
});
window.addEventListener("hashchange", () => location.reload());
setInterval(checkIn, checkInIntervalMs);
offerFullScreen();
keepAwake();

let mayUseStoredToken = true;
while (true) {
  token = await obtainToken(mayUseStoredToken);
  await stayConnected();
  forgetToken(token);
  player.stop();
  mayUseStoredToken = false;
}
