import { follow } from "../cues/follow.js";
import { Media } from "../cues/media.js";
import { Player } from "../cues/player.js";
import { Stage } from "../cues/stage.js";
import { hubAt, sleep } from "../hub.js";

const reconnectDelayMs = 1000;

/**
 * Plays a small, silent copy of what the subject screen shows.
 * @param {HTMLElement} root
 */
export function create(root) {
  const connection = hubAt("/hubs/live").build();
  let isClosed = false;
  /** @type {Player | undefined} */
  let player;

  /**
   * @param {number} rigId
   * @param {Media} media
   * @param {Stage} stage
   */
  async function keepFollowing(rigId, media, stage) {
    while (!isClosed) {
      try {
        await connection.start();
        stage.feedback.follow(connection.stream("Feedback", rigId));
        await follow(connection, [rigId], (programme, toServerMs) => {
          media.load(programme.media);
          player?.play(programme, toServerMs);
        });

        // The server ends the stream only when there is nothing more to follow.
        isClosed = true;
      } catch {
        await sleep(reconnectDelayMs);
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
      isClosed = true;
      player?.dispose();
      connection.stop();
    },
  };
}
