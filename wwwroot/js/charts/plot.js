import { saveFile } from "../save-file.js";

/** @typedef {{name?: string, x?: unknown[], y?: unknown[], z?: unknown[][]}} Trace */

/** @type {Promise<any>} */
const plotly = new Promise((resolve) => document.head.append(Object.assign(document.createElement("script"), {
  src: "/_content/Plotly.Blazor/plotly-3.7.0.min.js",
  onload: () => resolve(Reflect.get(window, "Plotly")),
  onerror: () => resolve(null),
})));

/**
 * Undoes the escapes that keep Plotly from reading HTML, and keeps a spreadsheet from taking text for a formula.
 * @param {unknown} value
 */
function cell(value) {
  if (typeof value !== "string") return `${value ?? ""}`;
  const text = value.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");
  return `"${(/^[\s]*[=+\-@]/.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
}

/** @param {{data: Trace[], layout: any}} chart */
function downloadData({ data, layout }) {
  const rows = data.flatMap(({ name = "", x = [], y = [], z }) =>
    z ? z.flatMap((row, line) => row.map((value, column) => [name, x[column], y[line], value])) : y.map((value, index) => [name, x[index], value]));
  const header = ["series", layout.xaxis?.title?.text ?? "x", layout.yaxis?.title?.text ?? "y", ...(data.some(({ z }) => z) ? ["value"] : [])];
  saveFile("chart.csv", ["\ufeff", ...[header, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`)]);
}

/**
 * @param {HTMLElement & {on(name: string, listener: (change: Record<string, any>) => void): void}} element
 * @param {{invokeMethodAsync(name: string, from: number | null, to: number | null): Promise<void>}} owner
 */
export function create(element, owner) {
  let [isListening, isDisposed] = [false, false];
  return {
    /**
     * @param {string} figureJson
     * @param {boolean} reportsZoom
     */
    async show(figureJson, reportsZoom) {
      const [Plotly, { data, layout }] = [await plotly, JSON.parse(figureJson)];
      if (isDisposed || !element.isConnected) return;
      if (!Plotly) return element.replaceChildren("The chart could not be loaded. Reload the page.");
      await Plotly.react(element, data, layout, {
        responsive: true,
        displaylogo: false,
        displayModeBar: true,
        doubleClick: "autosize",
        toImageButtonOptions: { filename: "chart", scale: 2 },
        modeBarButtons: [["toImage", { name: "data", title: "Download its data as CSV", icon: Plotly.Icons.disk, click: downloadData }, "zoom2d", "pan2d", "autoScale2d"]],
      });
      if (reportsZoom && !isListening && !isDisposed) {
        isListening = true;
        element.on("plotly_relayout", (change) => {
          if (Object.keys(change).some((key) => key.startsWith("xaxis."))) owner.invokeMethodAsync("Zoom", change["xaxis.range[0]"] ?? null, change["xaxis.range[1]"] ?? null);
        });
      }
    },
    async dispose() {
      isDisposed = true;

      // A drawing that is under way would fail on a purged chart.
      const Plotly = await plotly;
      setTimeout(() => Plotly?.purge(element), 1000);
    },
  };
}
