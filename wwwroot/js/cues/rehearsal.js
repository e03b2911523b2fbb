import { listen } from "./input.js";
import { Media } from "./media.js";
import { Player } from "./player.js";
import { Sound } from "./sound.js";
import { Soundtrack } from "./soundtrack.js";
import { Stage } from "./stage.js";

const layout =
  `
  <div class="stage" tabindex="-1" autofocus></div>
  <footer>` +
  "<output></output>" +
  '<button data-act="next" type="button">Skip ahead</button>' +
  '<button data-act="close" type="button">Close (Esc)</button>' +
  "</footer>";
const progressIntervalMs = 200;

/**
 * Returns the line under the rehearsal that says how far it has come.
 * @param {Player} player
 * @param {{stimuli: number, correct: number}} score
 */
function describeProgress(player, score) {
  const nowSeconds = player.toSeconds(performance.now());
  const tasks = player.periods.filter(({ kind }) => kind === "task");
  const begun = tasks.filter(({ onset }) => onset <= nowSeconds).length;
  const parts = ["Rehearsal, nothing is stored", `Trial ${begun} of ${tasks.length}`];
  if (score.stimuli > 0) {
    parts.push(`${score.correct} of ${score.stimuli} correct`);
  }
  return parts.join(" · ");
}

/**
 * Plays a protocol over the page, with the subject screen's own player. Nothing is sent or stored.
 * @param {HTMLDialogElement} dialog
 * @param {import("./programme.js").Programme} programme
 * @param {number} studyId
 */
async function rehearse(dialog, programme, studyId) {
  const part = (/** @type {string} */ selector) => /** @type {HTMLElement} */ (dialog.querySelector(selector));
  const root = part(".stage");
  const media = Media.ofStudy(studyId);
  const sound = new Sound();
  const player = new Player(new Stage(root, media), media, new Soundtrack(sound, media));
  const score = { stimuli: 0, correct: 0 };
  player.idleText = "Loading";
  player.onScored = (isCorrect) => {
    score.stimuli++;
    if (isCorrect) {
      score.correct++;
    }
  };

  const describing = setInterval(() => {
    part("output").textContent = describeProgress(player, score);
  }, progressIntervalMs);
  dialog.onclose = () => {
    clearInterval(describing);
    player.dispose();
    sound.close();
    media.load([]);
    dialog.remove();
  };
  part("[data-act=close]").onclick = () => dialog.close();
  listen(root, root, (press) => player.press(press));
  sound.unlock();

  const failed = await media.load(programme.media);
  player.idleText = failed ? "An image or sound of this protocol cannot be loaded. Upload it again." : "The end";
  if (failed || !dialog.open) {
    return;
  }

  let originMs = performance.now();
  player.play(programme, (pageMs) => pageMs - originMs);
  part("[data-act=next]").onclick = () => {
    const end = player.period?.end ?? NaN;
    if (Number.isFinite(end)) {
      originMs = performance.now() - end * 1000;
    } else {
      // A self-paced page has no end to jump to, so it is answered.
      player.press({ pageMs: performance.now(), goOn: true, digit: 1 });
    }
    root.focus();
  };
}

/** Returns the object through which the page opens and closes rehearsals. */
export function create() {
  /** @type {HTMLDialogElement | undefined} */
  let dialog;
  return {
    /**
     * @param {string} programmeJson
     * @param {number} studyId
     */
    start(programmeJson, studyId) {
      if (dialog?.open) {
        return;
      }
      dialog = Object.assign(document.createElement("dialog"), {
        className: "rehearsal",
        ariaLabel: "Rehearsal",
        innerHTML: layout,
      });
      document.body.appendChild(dialog).showModal();
      rehearse(dialog, JSON.parse(programmeJson), studyId);
    },
    dispose: () => dialog?.close(),
  };
}
