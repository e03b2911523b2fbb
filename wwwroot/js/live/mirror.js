import { follow } from "../cues/follow.js";
import { Media } from "../cues/media.js";
import { Player } from "../cues/player.js";
import { Stage } from "../cues/stage.js";
import { hubAt, sleep } from "../hub.js";

/**
 * Plays the subject screen's programme in small, silently.
 * @param {HTMLElement} root
 */
export function create(root) {
  const connection = hubAt("/hubs/live").build();
  let closed = false;
  /** @type {Player | undefined} */
  let player;

  /**
   * @param {number} rigId
   * @param {Media} media
   * @param {Stage} stage
   */
  async function keepFollowing(rigId, media, stage) {
    while (!closed) {
      try {
        await connection.start();
        stage.feedback.follow(connection.stream("Feedback", rigId));
        await follow(connection, [rigId], (programme, toServerMs) => {
          media.load(programme.media);
          player?.play(programme, toServerMs);
        });
        closed = true;
      } catch {
        await sleep(1000);
      }
      player?.stop();
      await connection.stop();
    }
  }

  return {
    /**
     * @param {number} rigId
     * @param {number} studyId
     */
    follow(rigId, studyId) {
      const media = Media.ofStudy(studyId);
      const stage = new Stage(root, media);
      player = new Player(stage, media, null);
      keepFollowing(rigId, media, stage);
    },
    dispose() {
      closed = true;
      player?.dispose();
      connection.stop();
    },
  };
}
