import { Media } from "../cues/media.js";
import { Stage } from "../cues/stage.js";

/**
 * Draws what the subject screen showed at some time in a stored session.
 * @param {HTMLElement} root
 */
export function create(root) {
  /** @type {{media: Media, stage: Stage} | undefined} */
  let screen;
  let latestCueJson = "";

  return {
    /**
     * @param {string} cueJson
     * @param {import("../cues/feedback.js").Frame} frame
     * @param {number} studyId
     */
    async show(cueJson, frame, studyId) {
      if (!screen) {
        const media = Media.ofStudy(studyId);
        screen = { media, stage: new Stage(root, media) };
      }
      screen.stage.feedback.show(frame);
      if (cueJson === latestCueJson) {
        return;
      }

      latestCueJson = cueJson;
      const cue = JSON.parse(cueJson);
      if (cue.image) {
        await screen.media.load([cue.image]);
      }

      // Another cue may have been asked for while the image was loading.
      if (cueJson === latestCueJson) {
        screen.stage.show(cue);
      }
    },

    dispose() {
      // Loading an empty list releases the files that are held.
      screen?.media.load([]);
    },
  };
}
