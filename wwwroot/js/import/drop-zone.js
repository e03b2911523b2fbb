/** @typedef {{name: string, file: File}} Named */

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Named[]>}
 */
async function filesIn(entry) {
  if (entry.isFile) {
    return [
      {
        name: entry.fullPath,
        file: await new Promise((found, failed) => /** @type {FileSystemFileEntry} */ (entry).file(found, failed)),
      },
    ];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  for (;;) {
    /** A folder is listed a part at a time. @type {FileSystemEntry[]} */
    const part = await new Promise((found, failed) => reader.readEntries(found, failed));
    if (part.length === 0) {
      return files;
    }
    for (const inner of part) {
      files.push(...(await filesIn(inner)));
    }
  }
}

/**
 * Only XMLHttpRequest reports an upload's progress.
 * @param {XMLHttpRequest} request
 * @param {string} url
 * @param {File} file
 * @param {(sentBytes: number) => void} onProgress
 * @returns {Promise<void>}
 */
const put = (request, url, file, onProgress) =>
  new Promise((done, failed) => {
    request.open("PUT", url);
    request.responseType = "json";
    request.upload.onprogress = (event) => onProgress(event.loaded);
    request.onload = () =>
      request.status < 300
        ? done()
        : failed(new Error(request.response?.detail ?? "The server refused the upload. Reload the page."));
    request.onerror = () => failed(new Error("The upload broke off."));
    request.onabort = () => failed(new Error("The upload was cancelled."));
    request.send(file);
  });

/**
 * @param {HTMLElement} root
 * @param {{invokeMethodAsync(name: string): Promise<void>}} owner
 */
export function create(root, owner) {
  const part = (/** @type {string} */ name) => /** @type {HTMLElement} */ (root.querySelector(`[data-part=${name}]`));
  const progress = /** @type {HTMLProgressElement} */ (root.querySelector("progress"));
  let request = new XMLHttpRequest();
  let drops = 0;

  /**
   * @param {string} url
   * @param {number} limitBytes
   * @param {Promise<Named[]>} chosen
   */
  async function send(url, limitBytes, chosen) {
    [part("target").hidden, part("busy").hidden, part("error").hidden] = [true, false, true];
    try {
      const files = await chosen;
      const tooLarge = files.find(({ file }) => file.size > limitBytes);
      if (tooLarge || files.length === 0) {
        throw new Error(
          tooLarge ? `${tooLarge.file.name} is larger than ${limitBytes / 2 ** 30} GB.` : "There are no files in that.",
        );
      }

      // Each drop has a folder of its own, so that a file never replaces an earlier one of the same name.
      const folder = ++drops;
      let before = 0;
      progress.max = files.reduce((sum, { file }) => sum + file.size, 1);
      for (const { name, file } of files) {
        part("status").textContent = `Uploading ${file.name}`;
        request = new XMLHttpRequest();
        await put(
          request,
          `${url}?name=${encodeURIComponent(`${folder}/${name}`)}`,
          file,
          (sent) => (progress.value = before + sent),
        );
        before += file.size;
      }
      await owner.invokeMethodAsync("Done");
    } catch (error) {
      Object.assign(part("error"), {
        hidden: false,
        textContent: `${error instanceof Error ? error.message : error} Nothing was stored.`,
      });
    }
    [part("target").hidden, part("busy").hidden] = [false, true];
  }

  return {
    /**
     * @param {string} url
     * @param {number} limitBytes
     */
    sendTo(url, limitBytes) {
      for (const input of root.querySelectorAll("input")) {
        input.disabled = false;
        input.onchange = () => {
          send(
            url,
            limitBytes,
            Promise.resolve(
              [...(input.files ?? [])].map((file) => ({ name: file.webkitRelativePath || file.name, file })),
            ),
          );
          input.value = "";
        };
      }
      root.ondragover = (event) => event.preventDefault();
      root.ondrop = (event) => {
        event.preventDefault();
        const entries = [...(event.dataTransfer?.items ?? [])]
          .map((item) => item.webkitGetAsEntry())
          .filter((entry) => entry !== null);
        if (part("busy").hidden) {
          send(
            url,
            limitBytes,
            Promise.all(entries.map(filesIn)).then((found) => found.flat()),
          );
        }
      };
      /** @type {HTMLElement} */ (part("busy").querySelector("button")).onclick = () => request.abort();
    },
    dispose: () => request.abort(),
  };
}
