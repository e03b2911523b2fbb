import { Media } from "../cues/media.js";
import { Stage } from "../cues/stage.js";

/**
 * Draws a stored moment of the subject screen.
 * @param {HTMLElement} root
 */
export function create(root) {
  /** @type {{media: Media, stage: Stage} | undefined} */
  let parts;
  let shown = "";
  return {
    /**
     * @param {string} cueJson
     * @param {import("../cues/feedback.js").Frame} frame
     * @param {number} studyId
     */
    async show(cueJson, frame, studyId) {
      if (!parts) {
        const media = Media.ofStudy(studyId);
        parts = { media, stage: new Stage(root, media) };
      }
      parts.stage.feedback.show(frame);
      if (shown === (shown = cueJson)) {
        return;
      }
      const cue = JSON.parse(cueJson);
      if (cue.image) {
        await parts.media.load([cue.image]);
      }
      if (shown === cueJson) {
        parts.stage.show(cue);
      }
    },
    dispose: () => void parts?.media.load([]),
  };
}
