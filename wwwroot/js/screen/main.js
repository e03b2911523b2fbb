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
import { forget, obtainToken } from "./pairing.js";

let token = "";
let checkIn = () => {};
const media = new Media((hash) => fetch(`/screen/media/${hash}`, { headers: { Authorization: `Bearer ${token}` } }));
const sound = new Sound();
const outbox = new Outbox();
const stage = new Stage(element("cue"), media);
const player = new Player(stage, media, new Soundtrack(sound, media));

/** @param {import("../hub.js").HubConnection} connection */
async function serve(connection) {
  /** @type {{revision: number, loaded: boolean, failed: string | null} | null} */
  let taken = null;
  checkIn = () =>
    void outbox
      .send(connection)
      .then(
        () =>
          taken &&
          connection.send("Beat", { ...taken, visible: !document.hidden, soundOn: sound.isOn, unsent: outbox.count }),
      )
      .catch(() => {});
  stage.feedback.follow(connection.stream("Feedback"));
  await follow(connection, [], async (programme, toServerMs) => {
    player.play(programme, toServerMs);
    const state = (taken = { revision: programme.revision, loaded: false, failed: null });
    const failed = await media.load(programme.media);
    if (taken === state) {
      taken = { ...state, loaded: !failed, failed };
    }
    checkIn();
  });
}

/** Stays connected, silently, until the server no longer knows the token. */
async function stayConnected() {
  for (;;) {
    const connection = hubAt("/hubs/screen", { accessTokenFactory: () => token }).build();
    try {
      await connection.start();
      await serve(connection);
    } catch (error) {
      if (String(error).includes("Status code '401'")) {
        return;
      }
    }
    connection.stop();
    await sleep(500);
  }
}

player.onReport = (report) => {
  outbox.add(report);

  // After this frame is drawn.
  setTimeout(() => checkIn());
};
listen(document, element("cue"), (press) => player.press(press));
for (const gesture of ["keydown", "click"]) {
  document.addEventListener(gesture, () => sound.isOn || sound.unlock().then(() => checkIn()));
}
document.addEventListener("visibilitychange", () => {
  player.interrupt();
  checkIn();
});
window.addEventListener("hashchange", () => location.reload());
setInterval(() => checkIn(), 1000);
offerFullScreen();
keepAwake();

for (let useStored = true; ; useStored = false) {
  token = await obtainToken(useStored);
  await stayConnected();
  forget(token);
  player.stop();
}
