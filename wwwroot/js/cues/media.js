// Sounds are decoded at this sample rate. Playback resamples them to the audio device's rate.
const decodingRateHz = 48000;

/** Fetches and decodes images and sounds ahead, so that showing one takes no time. */
export class Media {
  /** @type {Map<string, HTMLImageElement>} */
  images = new Map();
  /** @type {Map<string, AudioBuffer>} */
  sounds = new Map();
  /** @type {Map<string, Promise<void>>} */
  #loading = new Map();
  #fetchOne;

  /** @param {(hash: string) => Promise<Response>} fetchOne */
  constructor(fetchOne) {
    this.#fetchOne = fetchOne;
  }

  /**
   * Returns the media of a study, for a signed-in member of it.
   * @param {number} studyId
   */
  static ofStudy(studyId) {
    return new Media((hash) => fetch(`/api/v1/studies/${studyId}/media/${hash}`));
  }

  /**
   * Loads the given files, and lets go of all others.
   * @param {string[]} hashes
   * @returns {Promise<string | null>} The hash of a file that could not be loaded, if any.
   */
  async load(hashes) {
    const unwanted = [...this.#loading.keys()].filter((held) => !hashes.includes(held));
    for (const hash of unwanted) {
      this.#forget(hash);
    }
    for (const hash of hashes.filter((wanted) => !this.#loading.has(wanted))) {
      this.#loading.set(hash, this.#loadOne(hash));
    }
    const results = await Promise.allSettled(hashes.map((hash) => this.#loading.get(hash)));
    const failed = hashes.filter((_, index) => results[index].status === "rejected");
    for (const hash of failed) {
      this.#forget(hash);
    }
    return failed[0] ?? null;
  }

  /** @param {string} hash */
  #forget(hash) {
    URL.revokeObjectURL(this.images.get(hash)?.src ?? "");
    for (const held of [this.images, this.sounds, this.#loading]) {
      held.delete(hash);
    }
  }

  /** @param {string} hash */
  async #loadOne(hash) {
    const response = await this.#fetchOne(hash);
    if (!response.ok) {
      throw new Error(`Status ${response.status}`);
    }
    const content = await response.blob();
    if (content.type.startsWith("image/")) {
      const image = Object.assign(new Image(), { src: URL.createObjectURL(content), alt: "", draggable: false });
      await image.decode();
      this.images.set(hash, image);
    } else {
      const decoder = new OfflineAudioContext({ numberOfChannels: 1, length: 1, sampleRate: decodingRateHz });
      const sound = await decoder.decodeAudioData(await content.arrayBuffer());
      this.sounds.set(hash, sound);
    }
  }
}
