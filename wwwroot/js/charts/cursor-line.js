// A chart is purged only after this delay, since a drawing that is still under way would otherwise fail.
const purgeDelayMs = 1000;

/**
 * Draws a vertical line over a chart. Playback moves it several times a second, which is too often to redraw the chart.
 * @param {HTMLElement} element The box that holds the chart.
 */
export function create(element) {
  const plot = element.querySelector(".js-plotly-plot");
  const line = document.createElement("div");
  line.className = "cursor";

  return {
    /** @param {number | null} x Where the line stands on the x axis, or null to hide it. */
    moveTo(x) {
      const axis = plot && Reflect.get(plot, "_fullLayout")?.xaxis;
      if (x === null || !axis || x < axis.range[0] || x > axis.range[1]) {
        line.remove();
        return;
      }

      // Plotly's l2p turns a value into pixels along the axis, and _offset is where the axis starts.
      line.style.left = `${axis._offset + axis.l2p(x)}px`;
      element.append(line);
    },

    // Plotly keeps a chart's data in memory until the chart is purged, which Plotly.Blazor does not do.
    dispose() {
      if (plot) {
        setTimeout(() => Reflect.get(window, "Plotly").purge(plot), purgeDelayMs);
      }
    },
  };
}
