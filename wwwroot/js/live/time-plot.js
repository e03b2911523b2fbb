import { label, stroke } from "../charts/canvas.js";

/** @typedef {{onsetSeconds: number, durationSeconds: number, label: string}} Marker */

const gapInSteps = 5;

/** The scrolling time axis that the traces and the detector share. */
export class TimePlot {
  left = 70;

  /**
   * @param {import("../charts/canvas.js").Surface} surface
   * @param {number} nowSeconds
   * @param {number} windowSeconds
   * @param {number} top
   */
  constructor(surface, nowSeconds, windowSeconds, top) {
    this.surface = surface;
    this.nowSeconds = nowSeconds;
    this.windowSeconds = windowSeconds;
    this.fromSeconds = Math.max(0, nowSeconds - windowSeconds);
    this.top = top;
    this.right = surface.width - 84;
    this.bottom = surface.height - 20;
  }

  /** @param {number} seconds */
  x(seconds) {
    return this.left + ((seconds - this.fromSeconds) / this.windowSeconds) * (this.right - this.left);
  }

  drawAxis() {
    const { surface } = this;
    const step = [1, 2, 5, 10, 20, 30, 60].find((seconds) => this.x(seconds) - this.x(0) >= 60) ?? 120;
    for (
      let tick = Math.ceil(this.fromSeconds / step) * step;
      tick <= this.fromSeconds + this.windowSeconds;
      tick += step
    ) {
      const x = Math.round(this.x(tick)) + 0.5;
      stroke(surface, surface.colours.line, [x, this.top], [x, this.bottom + 3]);
      label(surface, `${tick}`, x, this.bottom + 12, { align: "center" });
    }
    label(surface, "Time (s)", surface.width - 4, this.bottom + 12, { align: "right" });
  }

  /**
   * @param {Marker[]} markers
   * @param {boolean} labelled
   */
  drawMarkers(markers, labelled) {
    const { pen, colours } = this.surface;
    let freeFrom = 0;
    for (const marker of markers) {
      const end = Math.min(marker.onsetSeconds + marker.durationSeconds, this.nowSeconds);
      if (end < this.fromSeconds || marker.onsetSeconds > this.nowSeconds) {
        continue;
      }
      const x = this.x(Math.max(marker.onsetSeconds, this.fromSeconds));
      pen.fillStyle = marker.durationSeconds > 0 ? colours.cue : colours.accent;
      pen.fillRect(x, this.top, Math.max(1.5, this.x(end) - x), this.bottom - this.top);
      if (labelled && x >= freeFrom) {
        const text = marker.label.length > 24 ? `${marker.label.slice(0, 23)}…` : marker.label;
        label(this.surface, text, x + 2, this.top - 8, { colour: colours.text });
        freeFrom = x + pen.measureText(text).width + 6;
      }
    }
  }

  /**
   * Draws one channel, broken at missing values and at gaps in time. Of the points in one pixel's width, only the extremes show.
   * @param {import("./series.js").Series} series
   * @param {number} channel
   * @param {(value: number) => number} y
   * @param {string} colour
   * @param {boolean} [isThin] A line of one screen pixel needs no outline, and is drawn many times faster without a graphics card.
   */
  drawCurve(series, channel, y, colour, isThin = false) {
    const { pen } = this.surface;
    pen.save();
    pen.beginPath();
    pen.rect(this.left, this.top, this.right - this.left, this.bottom - this.top);
    pen.clip();
    pen.beginPath();
    const { times, count } = series;
    const gapSeconds = gapInSteps / series.rateHz;
    // Columns are fixed in time, not on the screen, so that a curve keeps its shape as it scrolls.
    const columnsPerSecond = Math.max(1, (this.right - this.left) * devicePixelRatio) / this.windowSeconds;
    let lastSeconds = -Infinity;
    for (let point = series.firstFrom(this.fromSeconds); point < count; point++) {
      if (!Number.isFinite(series.at(point, channel))) {
        lastSeconds = -Infinity;
        continue;
      }
      const isBroken = times[point] - lastSeconds > gapSeconds;
      const columnEnd = (Math.floor(times[point] * columnsPerSecond) + 1) / columnsPerSecond;
      let lowest = point;
      let highest = point;
      while (point + 1 < count && times[point + 1] < columnEnd && Number.isFinite(series.at(point + 1, channel))) {
        point++;
        if (series.at(point, channel) < series.at(lowest, channel)) {
          lowest = point;
        }
        if (series.at(point, channel) > series.at(highest, channel)) {
          highest = point;
        }
      }
      const first = Math.min(lowest, highest);
      const second = Math.max(lowest, highest);
      if (isBroken) {
        pen.moveTo(this.x(times[first]), y(series.at(first, channel)));
      } else {
        pen.lineTo(this.x(times[first]), y(series.at(first, channel)));
      }
      if (second > first) {
        pen.lineTo(this.x(times[second]), y(series.at(second, channel)));
      }
      lastSeconds = times[point];
    }
    pen.strokeStyle = colour;
    pen.lineWidth = isThin ? 1 / devicePixelRatio : 1.4;
    pen.stroke();
    pen.restore();
  }
}
