import { autoScale, clear, message } from "../charts/canvas.js";
import { HeadMap } from "../charts/head-map.js";
import { drawDecoder } from "./decoder.js";
import { drawDetector, verdictOf } from "./detector.js";
import { Feed } from "./feed.js";
import { mapValues } from "./map-values.js";
import { PhasePlane } from "./phase-plane.js";
import { TimePlot } from "./time-plot.js";
import { drawTraces } from "./traces.js";

/**
 * @typedef {{invokeMethodAsync(name: string, row: string): Promise<void>}} Owner
 * @typedef {{rows: string[], scale: number | null, windowSeconds: number, mapLessMean: boolean, phaseRow: string | null, condition: number | null}} Settings
 */

// A value older than this, in session seconds, is not shown as the present one.
const freshSeconds = 3;

// Frames come as often as there is news. Drawing on every other refresh of a 60 Hz screen looks as smooth, at half the cost.
const shortestDrawMs = 30;

class LiveView {
  #root;
  #owner;
  /** @type {Feed | null} */
  #feed = null;
  /** @type {{setup: object, map: HeadMap, columns: number[]} | null} */
  #mapped = null;
  /** @type {Settings} */
  #settings = { rows: [], scale: null, windowSeconds: 60, mapLessMean: true, phaseRow: null, condition: null };
  #phasePlane = new PhasePlane();
  #willDraw = false;
  #drawnMs = -Infinity;
  #resizes = new ResizeObserver(() => this.#invalidate());
  #themes = new MutationObserver(() => this.#invalidate());

  /**
   * @param {HTMLElement} root
   * @param {Owner} owner
   */
  constructor(root, owner) {
    this.#root = root;
    this.#owner = owner;
    for (const element of [root, this.#chart("map"), this.#chart("phase")]) {
      this.#resizes.observe(element);
    }
    this.#themes.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  }

  /**
   * @param {number} rigId
   * @param {number | null} rawStream
   */
  watch(rigId, rawStream) {
    this.#feed?.close();
    const feed = (this.#feed = new Feed());
    feed.follow(rigId, rawStream, () => {
      if (feed === this.#feed) {
        this.#phasePlane.measureRest(feed);
      }
      this.#invalidate();
    });
  }

  forgetRun() {
    this.#feed?.close();
    this.#feed = null;
    this.#phasePlane.forgetRest();
  }

  /** @param {Settings} settings */
  configure(settings) {
    this.#settings = settings;
    this.#invalidate();
  }

  dispose() {
    this.#feed?.close();
    this.#feed = null;
    this.#resizes.disconnect();
    this.#themes.disconnect();
  }

  #invalidate() {
    if (this.#willDraw) {
      return;
    }
    this.#willDraw = true;
    const drawIfDue = (/** @type {number} */ nowMs) => {
      if (nowMs - this.#drawnMs < shortestDrawMs) {
        return void requestAnimationFrame(drawIfDue);
      }
      [this.#willDraw, this.#drawnMs] = [false, nowMs];
      this.#root.dataset.feed = this.#feed?.state;
      if (this.#feed && !this.#root.hidden) {
        this.#draw(this.#feed);
      }
    };
    requestAnimationFrame(drawIfDue);
  }

  /** @param {string} name */
  #chart(name) {
    return /** @type {HTMLCanvasElement} */ (this.#root.querySelector(`[data-chart=${name}]`));
  }

  /** @param {Feed} feed */
  #draw(feed) {
    const { rows, scale, windowSeconds, phaseRow } = this.#settings;
    const [traces, detector] = [clear(this.#chart("traces")), clear(this.#chart("detector"))];
    const shown = feed.series.raw ?? feed.series.hemoglobin;
    if (!shown || feed.state === "lost") {
      clear(this.#chart("map"));
      clear(this.#chart("phase"));
      this.#showVerdict({ text: "No output", active: false });
      return message(
        traces,
        feed.state === "lost"
          ? "The live signals are cut off. Reconnecting…"
          : feed.state === "ended"
            ? "This run is over."
            : "Connecting…",
      );
    }

    const plot = new TimePlot(traces, feed.nowSeconds, windowSeconds, 34);
    plot.drawAxis();
    plot.drawMarkers(feed.markers, true);
    drawTraces(plot, shown, rows, { isRaw: shown === feed.series.raw, scale });
    if (phaseRow === null) {
      this.#drawMap(feed);
    } else {
      this.#phasePlane.draw(clear(this.#chart("phase")), feed, phaseRow, { scale, windowSeconds, freshSeconds });
    }

    const [scores, setup] = [feed.series.detector, feed.setup?.detector];
    if (!scores && !feed.series.decoder) {
      this.#showVerdict({ text: "Off", active: false });
      return message(detector, "The detector needs hemoglobin.");
    }
    const scorePlot = new TimePlot(detector, feed.nowSeconds, windowSeconds, 8);
    scorePlot.drawAxis();
    scorePlot.drawMarkers(feed.markers, false);
    if (feed.series.decoder) {
      return drawDecoder(scorePlot, feed.series.decoder, feed.setup?.decoderSlides ?? false);
    }
    if (!scores || !setup) {
      return;
    }
    drawDetector(scorePlot, scores, setup);
    this.#showVerdict(
      feed.state === "ended"
        ? { text: "Ended", active: false }
        : verdictOf(scores.latest(0, feed.nowSeconds - freshSeconds), feed.nowSeconds, setup),
    );
  }

  /** @param {Feed} feed */
  #drawMap({ setup, series: { hemoglobin, model }, nowSeconds }) {
    if (!setup) {
      return;
    }
    if (this.#mapped?.setup !== setup) {
      const map = new HeadMap(this.#chart("map"), setup.map, (row) => this.#owner.invokeMethodAsync("ToggleRow", row));
      const columns = map.rows.map(
        (row) => hemoglobin?.channels.findIndex((channel) => channel.row === row && channel.part === "hbo") ?? -1,
      );
      this.#mapped = { setup, map, columns };
    }

    const { map, columns } = this.#mapped;
    const { rows, scale, windowSeconds, mapLessMean, condition } = this.#settings;
    if (condition !== null) {
      const latest = (/** @type {string} */ row) =>
        model?.latest(
          model.channels.findIndex((channel) => channel.row === `${row}/${condition}`),
          -Infinity,
        ) ?? NaN;
      return map.draw(map.rows.map(latest), 5, "t", rows);
    }

    const shown = mapValues(hemoglobin, columns, nowSeconds - windowSeconds, nowSeconds - freshSeconds, mapLessMean);
    map.draw(shown.values, scale ?? autoScale(0.7 * shown.peak), hemoglobin?.channels[0].unit ?? "", rows);
  }

  /** @param {{text: string, active: boolean}} verdict */
  #showVerdict({ text, active }) {
    const badge = this.#chart("verdict");
    if (!badge) {
      return;
    }
    if (badge.textContent !== text) {
      badge.textContent = text;
    }
    badge.classList.toggle("active", active);
  }
}

/**
 * @param {HTMLElement} root
 * @param {Owner} owner
 */
export const create = (root, owner) => new LiveView(root, owner);
