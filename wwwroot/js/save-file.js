/**
 * @param {string} download
 * @param {BlobPart[]} parts
 */
export function saveFile(download, parts) {
  const href = URL.createObjectURL(new Blob(parts));
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
