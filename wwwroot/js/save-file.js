/**
 * @param {string} download
 * @param {BlobPart[]} parts
 */
export function saveFile(download, parts) {
  const href = URL.createObjectURL(new Blob(parts));
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Text is quoted, and kept from being taken for a formula.
 * @param {unknown[][]} rows
 */
export function saveTable(rows) {
  const cell = (/** @type {unknown} */ value) =>
    typeof value === "string"
      ? `"${(/^\s*[=+\-@]/.test(value) ? `'${value}` : value).replaceAll('"', '""')}"`
      : `${value ?? ""}`;
  saveFile("chart.csv", ["\ufeff", ...rows.map((row) => `${row.map(cell).join(",")}\r\n`)]);
}
