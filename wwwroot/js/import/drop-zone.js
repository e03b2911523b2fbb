import { filesOfDrop, filesOfInput } from "./chosen-files.js";

/**
 * @typedef {import("./chosen-files.js").ChosenFile} ChosenFile
 * @typedef {{invokeMethodAsync(name: string): Promise<void>}} Owner
 */

const bytesPerGigabyte = 2 ** 30;
const firstUnsuccessfulStatus = 300;

/** Uploads the files that are dropped on an element or chosen in it, shows progress, and tells its owner when done. */
class DropZone {
  #root;
  #owner;
  #url = "";
  #maxFileBytes = 0;
  #dropCount = 0;
  /** @type {XMLHttpRequest | null} */
  #request = null;

  /**
   * @param {HTMLElement} root
   * @param {Owner} owner
   */
  constructor(root, owner) {
    this.#root = root;
    this.#owner = owner;
  }

  /**
   * Starts to accept files.
   * @param {string} url
   * @param {number} maxFileBytes
   */
  sendTo(url, maxFileBytes) {
    this.#url = url;
    this.#maxFileBytes = maxFileBytes;

    for (const input of this.#root.querySelectorAll("input")) {
      input.disabled = false;
      input.onchange = () => {
        this.#send(filesOfInput(input));
        input.value = "";
      };
    }

    this.#root.ondragover = (event) => event.preventDefault();
    this.#root.ondrop = (event) => {
      event.preventDefault();
      const isIdle = this.#part("busy").hidden;
      if (isIdle) {
        this.#send(filesOfDrop(event));
      }
    };

    const cancelButton = /** @type {HTMLElement} */ (this.#part("busy").querySelector("button"));
    cancelButton.onclick = () => this.#request?.abort();
  }

  dispose() {
    this.#request?.abort();
  }

  /** @param {ChosenFile[] | Promise<ChosenFile[]>} chosenFiles */
  async #send(chosenFiles) {
    const errorText = this.#part("error");
    errorText.hidden = true;
    this.#showBusy(true);
    try {
      const files = await chosenFiles;
      this.#check(files);
      await this.#uploadAll(files);
      await this.#owner.invokeMethodAsync("Done");
    } catch (error) {
      const reason = error instanceof Error ? error.message : error;
      errorText.hidden = false;
      errorText.textContent = `${reason} Nothing was stored.`;
    }
    this.#showBusy(false);
  }

  /** @param {ChosenFile[]} files */
  #check(files) {
    if (files.length === 0) {
      throw new Error("There are no files in that.");
    }
    const tooLarge = files.find(({ file }) => file.size > this.#maxFileBytes);
    if (tooLarge) {
      throw new Error(`${tooLarge.file.name} is larger than ${this.#maxFileBytes / bytesPerGigabyte} GB.`);
    }
  }

  /** @param {ChosenFile[]} files */
  async #uploadAll(files) {
    // Each drop has a folder of its own, so that a file never replaces an earlier one of the same name.
    this.#dropCount++;
    const folder = this.#dropCount;

    // A progress bar's maximum must be positive, even when every file is empty.
    const progress = /** @type {HTMLProgressElement} */ (this.#root.querySelector("progress"));
    progress.max = 1 + files.reduce((total, { file }) => total + file.size, 0);

    let doneBytes = 0;
    for (const { name, file } of files) {
      this.#part("status").textContent = `Uploading ${file.name}`;
      await this.#upload(`${folder}/${name}`, file, (sentBytes) => {
        progress.value = doneBytes + sentBytes;
      });
      doneBytes += file.size;
    }
  }

  /**
   * @param {string} path
   * @param {File} file
   * @param {(sentBytes: number) => void} onProgress
   * @returns {Promise<void>}
   */
  #upload(path, file, onProgress) {
    // Only XMLHttpRequest reports an upload's progress.
    const request = new XMLHttpRequest();
    this.#request = request;
    return new Promise((resolve, reject) => {
      request.open("PUT", `${this.#url}?name=${encodeURIComponent(path)}`);
      request.responseType = "json";
      request.upload.onprogress = (event) => onProgress(event.loaded);
      request.onload = () => {
        if (request.status < firstUnsuccessfulStatus) {
          resolve();
        } else {
          reject(new Error(request.response?.detail ?? "The server refused the upload. Reload the page."));
        }
      };
      request.onerror = () => reject(new Error("The upload broke off."));
      request.onabort = () => reject(new Error("The upload was cancelled."));
      request.send(file);
    });
  }

  /** @param {boolean} isBusy */
  #showBusy(isBusy) {
    this.#part("target").hidden = isBusy;
    this.#part("busy").hidden = !isBusy;
  }

  /** @param {string} name */
  #part(name) {
    return /** @type {HTMLElement} */ (this.#root.querySelector(`[data-part=${name}]`));
  }
}

/**
 * @param {HTMLElement} root
 * @param {Owner} owner
 */
export function create(root, owner) {
  return new DropZone(root, owner);
}
