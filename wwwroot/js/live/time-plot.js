import { label, snapToPixel, stroke } from "../charts/canvas.js";

/** @typedef {{onsetSeconds: number, durationSeconds: number, label: string}} Marker */

const leftMargin = 70;
const rightMargin = 84;
const bottomMargin = 20;

const tickStepsSeconds = [1, 2, 5, 10, 20, 30, 60];
const maxTickStepSeconds = 120;
const minTickSpacingPixels = 60;

const maxLabelLength = 24;
const minMarkerWidthPixels = 1.5;

// A curve is broken where its points lie more than this many sample periods apart.
const maxGapInSamples = 5;

/** Draws on the scrolling time axis that the traces, the detector and the decoder share. */
export class TimePlot {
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
    this.left = leftMargin;
    this.top = top;
    this.right = surface.width - rightMargin;
    this.bottom = surface.height - bottomMargin;
  }

  /** @param {number} seconds */
  toX(seconds) {
    const share = (seconds - this.fromSeconds) / this.windowSeconds;
    return this.left + share * (this.right - this.left);
  }

  drawAxis() {
    const { surface } = this;
    /** @param {number} seconds */
    const isWideEnough = (seconds) => this.toX(seconds) - this.toX(0) >= minTickSpacingPixels;
    const stepSeconds = tickStepsSeconds.find(isWideEnough) ?? maxTickStepSeconds;
    const firstTick = Math.ceil(this.fromSeconds / stepSeconds) * stepSeconds;
    const endSeconds = this.fromSeconds + this.windowSeconds;

    for (let tick = firstTick; tick <= endSeconds; tick += stepSeconds) {
      const x = snapToPixel(this.toX(tick));
      stroke(surface, surface.colours.line, [x, this.top], [x, this.bottom + 3]);
      label(surface, `${tick}`, x, this.bottom + 12, { align: "center" });
    }
    label(surface, "Time (s)", surface.width - 4, this.bottom + 12, { align: "right" });
  }

  /**
   * Shades each marker's time. A label is left out where it would overlap the one before.
   * @param {Marker[]} markers
   * @param {{withLabels: boolean}} options
   */
  drawMarkers(markers, { withLabels }) {
    const { pen, colours } = this.surface;
    let lastLabelRight = 0;
    for (const marker of markers) {
      const endSeconds = Math.min(marker.onsetSeconds + marker.durationSeconds, this.nowSeconds);
      if (endSeconds < this.fromSeconds || marker.onsetSeconds > this.nowSeconds) {
        continue;
      }

      const x = this.toX(Math.max(marker.onsetSeconds, this.fromSeconds));
      const width = Math.max(minMarkerWidthPixels, this.toX(endSeconds) - x);
      pen.fillStyle = marker.durationSeconds > 0 ? colours.cue : colours.accent;
      pen.fillRect(x, this.top, width, this.bottom - this.top);

      if (withLabels && x >= lastLabelRight) {
        const text = shorten(marker.label);
        label(this.surface, text, x + 2, this.top - 8, { colour: colours.text });
        lastLabelRight = x + pen.measureText(text).width + 6;
      }
    }
  }

  /**
   * Draws one channel, broken at missing values and at gaps in time.
   * @param {import("./series.js").Series} series
   * @param {number} channel
   * @param {(value: number) => number} toY
   * @param {string} colour
   * @param {boolean} [isThin] A line of one screen pixel needs no outline, and so is drawn many times faster on a
   * computer without a graphics card.
   */
  drawCurve(series, channel, toY, colour, isThin = false) {
    const { pen } = this.surface;
    pen.save();
    pen.beginPath();
    pen.rect(this.left, this.top, this.right - this.left, this.bottom - this.top);
    pen.clip();

    pen.beginPath();
    this.#tracePath(series, channel, toY);
    pen.strokeStyle = colour;
    pen.lineWidth = isThin ? 1 / devicePixelRatio : 1.4;
    pen.stroke();
    pen.restore();
  }

  /**
   * Adds a channel to the pen's path. Of the points in one column of pixels, only the lowest and highest are added.
   * @param {import("./series.js").Series} series
   * @param {number} channel
   * @param {(value: number) => number} toY
   */
  #tracePath(series, channel, toY) {
    const { pen } = this.surface;
    const { times, count } = series;
    const maxGapSeconds = maxGapInSamples / series.rateHz;

    // Columns are fixed in time, not on the screen, so that a curve keeps its shape as it scrolls.
    const columnsPerSecond = Math.max(1, (this.right - this.left) * devicePixelRatio) / this.windowSeconds;
    let previousSeconds = -Infinity;
    for (let point = series.firstFrom(this.fromSeconds); point < count; point++) {
      if (!Number.isFinite(series.at(point, channel))) {
        previousSeconds = -Infinity;
        continue;
      }

      const followsGap = times[point] - previousSeconds > maxGapSeconds;
      const columnEndSeconds = (Math.floor(times[point] * columnsPerSecond) + 1) / columnsPerSecond;
      let lowest = point;
      let highest = point;
      for (let next = point + 1; next < count && times[next] < columnEndSeconds; next++) {
        const value = series.at(next, channel);
        if (!Number.isFinite(value)) {
          break;
        }
        if (value < series.at(lowest, channel)) {
          lowest = next;
        }
        if (value > series.at(highest, channel)) {
          highest = next;
        }
        point = next;
      }

      const earlier = Math.min(lowest, highest);
      const later = Math.max(lowest, highest);
      const x = this.toX(times[earlier]);
      const y = toY(series.at(earlier, channel));
      if (followsGap) {
        pen.moveTo(x, y);
      } else {
        pen.lineTo(x, y);
      }
      if (later > earlier) {
        pen.lineTo(this.toX(times[later]), toY(series.at(later, channel)));
      }
      previousSeconds = times[point];
    }
  }
}

/** @param {string} text */
function shorten(text) {
  if (text.length <= maxLabelLength) {
    return text;
  }
  return `${text.slice(0, maxLabelLength - 1)}…`;
}
