/** @typedef {{name: string, file: File}} ChosenFile A file with its path inside whatever was dropped or chosen. */

/**
 * Returns the files that were chosen in a file input.
 * @param {HTMLInputElement} input
 * @returns {ChosenFile[]}
 */
export function filesOfInput(input) {
  const files = Array.from(input.files ?? []);
  return files.map((file) => ({ name: file.webkitRelativePath || file.name, file }));
}

/**
 * Returns the files that were dropped, and those in dropped folders. It must be called while the event is handled,
 * since the browser empties the event afterwards.
 * @param {DragEvent} event
 * @returns {Promise<ChosenFile[]>}
 */
export async function filesOfDrop(event) {
  const items = Array.from(event.dataTransfer?.items ?? []);
  const entries = items.map((item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  const filesByEntry = await Promise.all(entries.map(filesOfEntry));
  return filesByEntry.flat();
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<ChosenFile[]>}
 */
async function filesOfEntry(entry) {
  if (entry.isFile) {
    const fileEntry = /** @type {FileSystemFileEntry} */ (entry);
    const file = await new Promise((resolve, reject) => fileEntry.file(resolve, reject));
    return [{ name: entry.fullPath, file }];
  }

  // A folder is listed a part at a time, and an empty part ends the list.
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  while (true) {
    /** @type {FileSystemEntry[]} */
    const children = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (children.length === 0) {
      return files;
    }
    for (const child of children) {
      const childFiles = await filesOfEntry(child);
      files.push(...childFiles);
    }
  }
}
