import { saveTable } from "../save-file.js";

/** @typedef {{name?: string, x?: unknown[], y?: unknown[], z?: unknown[][]}} Trace */

/** @type {Promise<any>} */
const plotly = new Promise((resolve) =>
  document.head.append(
    Object.assign(document.createElement("script"), {
      src: "/_content/Plotly.Blazor/plotly-3.7.0.min.js",
      onload: () => resolve(Reflect.get(window, "Plotly")),
      onerror: () => resolve(null),
    }),
  ),
);

/**
 * Undoes the escapes that keep Plotly from reading HTML.
 * @param {unknown} value
 */
const plain = (value) =>
  typeof value === "string" ? value.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&") : value;

/** @param {{data: Trace[], layout: any}} chart */
function downloadData({ data, layout }) {
  const rows = data.flatMap(({ name = "", x = [], y = [], z }) =>
    z
      ? z.flatMap((row, line) => row.map((value, column) => [name, x[column], y[line], value]))
      : y.map((value, index) => [name, x[index], value]),
  );
  const header = [
    "series",
    layout.xaxis?.title?.text ?? "x",
    layout.yaxis?.title?.text ?? "y",
    ...(data.some(({ z }) => z) ? ["value"] : []),
  ];
  saveTable([header, ...rows].map((row) => row.map(plain)));
}

/**
 * @param {HTMLElement & {on(name: string, listener: (change: Record<string, any>) => void): void}} element
 * @param {{invokeMethodAsync(name: string, ...values: (number | null)[]): Promise<void>}} owner
 */
export function create(element, owner) {
  let [isListening, isDisposed] = [false, false];
  const cursor = Object.assign(document.createElement("div"), { className: "cursor", hidden: true });

  /** @param {number | null} x */
  function point(x) {
    const axis = Reflect.get(element, "_fullLayout")?.xaxis;
    cursor.hidden = x === null || !axis || x < axis.range[0] || x > axis.range[1];
    if (!cursor.hidden) {
      element.appendChild(cursor).style.left = `${axis._offset + axis.l2p(x)}px`;
    }
  }

  return {
    point,
    /**
     * @param {string} figureJson
     * @param {boolean} reportsZoom
     * @param {number | null} cursorX
     */
    async show(figureJson, reportsZoom, cursorX) {
      const [Plotly, { data, layout }] = [await plotly, JSON.parse(figureJson)];
      if (isDisposed || !element.isConnected) {
        return;
      }
      if (!Plotly) {
        return element.replaceChildren("The chart could not be loaded. Reload the page.");
      }
      await Plotly.react(element, data, layout, {
        responsive: true,
        displaylogo: false,
        displayModeBar: true,
        doubleClick: "autosize",
        toImageButtonOptions: { filename: "chart", scale: 2 },
        modeBarButtons: [
          [
            "toImage",
            { name: "data", title: "Download its data as CSV", icon: Plotly.Icons.disk, click: downloadData },
            "zoom2d",
            "pan2d",
            "autoScale2d",
          ],
        ],
      });
      point(cursorX);
      if (reportsZoom && !isListening && !isDisposed) {
        isListening = true;
        element.on("plotly_click", ({ points }) => owner.invokeMethodAsync("Click", points[0].x));
        element.on("plotly_relayout", (change) => {
          if (Object.keys(change).some((key) => key.startsWith("xaxis."))) {
            owner.invokeMethodAsync("Zoom", change["xaxis.range[0]"] ?? null, change["xaxis.range[1]"] ?? null);
          }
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
