// The browser needs a file's address only until the download has started.
const addressLifetimeMs = 60_000;

// This mark tells Excel that a file is in UTF-8.
const byteOrderMark = "\ufeff";

const formulaStart = /^\s*[=+\-@]/;

/**
 * Makes the browser download an address.
 * @param {string} href
 * @param {string} fileName Empty to take the name that the server gives.
 */
export function download(href, fileName) {
  const link = document.createElement("a");
  link.href = href;
  link.download = fileName;
  link.click();
}

/**
 * Saves content from this page as a file.
 * @param {string} fileName
 * @param {BlobPart[]} parts
 */
export function saveFile(fileName, parts) {
  const href = URL.createObjectURL(new Blob(parts));
  download(href, fileName);
  setTimeout(() => URL.revokeObjectURL(href), addressLifetimeMs);
}

/**
 * Saves a chart's values as a CSV file.
 * @param {unknown[][]} rows
 */
export function saveTable(rows) {
  const lines = rows.map((row) => row.map(toCsvCell).join(",") + "\r\n");
  saveFile("chart.csv", [byteOrderMark, ...lines]);
}

/**
 * Quotes text, and keeps a spreadsheet from taking it for a formula.
 * @param {unknown} value
 */
function toCsvCell(value) {
  if (typeof value !== "string") {
    return String(value ?? "");
  }
  const text = formulaStart.test(value) ? `'${value}` : value;
  const escaped = text.replaceAll('"', '""');
  return `"${escaped}"`;
}
