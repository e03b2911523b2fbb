import { clear, message } from "../charts/canvas.js";
import { drawDecoder } from "./decoder.js";
import { drawDetector, verdictOf } from "./detector.js";
import { Feed } from "./feed.js";
import { LiveMap } from "./live-map.js";
import { PhasePlane } from "./phase-plane.js";
import { maxAgeSeconds } from "./series.js";
import { TimePlot } from "./time-plot.js";
import { drawTraces } from "./traces.js";

/**
 * @typedef {import("../charts/canvas.js").Surface} Surface
 * @typedef {{invokeMethodAsync(name: string, row: string): Promise<void>}} Owner
 */

/**
 * @typedef {object} Settings What the operator has chosen to see.
 * @property {string[]} rows The pairs or electrodes whose traces are drawn.
 * @property {number | null} scale The scale in µM, or null to fit it to the data.
 * @property {number} windowSeconds
 * @property {boolean} mapLessMean Whether the map shows each pair less the mean of all pairs.
 * @property {string | null} phaseRow The pair whose phase plane is shown in place of the map.
 * @property {number | null} condition The condition whose t-values the map shows in place of HbO.
 */

// The server sends a frame whenever it has new data. Drawing on every other refresh of a 60 Hz screen looks as
// smooth, at half the cost.
const minDrawIntervalMs = 30;

// The traces leave room above them for their legend and the markers' labels.
const tracesTop = 34;
const scoresTop = 8;

const messageByFeedState = {
  connecting: "Connecting…",
  live: "Connecting…",
  lost: "The live signals are cut off. Reconnecting…",
  ended: "This run is over.",
};

/** Draws the live page's charts from a rig's feed: the traces, the map or phase plane, and the detector or decoder. */
class LiveView {
  #root;
  #owner;
  /** @type {Feed | null} */
  #feed = null;
  /** @type {LiveMap | null} */
  #map = null;
  /** @type {Settings} */
  #settings = { rows: [], scale: null, windowSeconds: 60, mapLessMean: true, phaseRow: null, condition: null };
  #phasePlane = new PhasePlane();
  #isDrawRequested = false;
  #lastDrawMs = -Infinity;
  #sizeObserver = new ResizeObserver(() => this.#requestDraw());
  #themeObserver = new MutationObserver(() => this.#requestDraw());

  /**
   * @param {HTMLElement} root
   * @param {Owner} owner
   */
  constructor(root, owner) {
    this.#root = root;
    this.#owner = owner;
    for (const element of [root, this.#chart("map"), this.#chart("phase")]) {
      this.#sizeObserver.observe(element);
    }
    this.#themeObserver.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  }

  /**
   * Follows a rig's live session, in place of whatever was followed before.
   * @param {number} rigId
   * @param {number | null} rawStream The stream whose raw samples are wanted, or null for hemoglobin.
   */
  watch(rigId, rawStream) {
    this.#closeFeed();
    const feed = new Feed();
    this.#feed = feed;
    feed.follow(rigId, rawStream, () => {
      if (feed === this.#feed) {
        this.#phasePlane.measureRest(feed);
      }
      this.#requestDraw();
    });
  }

  /** Drops all that was kept of the last session, before another is watched. */
  forgetSession() {
    this.#closeFeed();
    this.#phasePlane.forgetRest();
  }

  /** @param {Settings} settings */
  configure(settings) {
    this.#settings = settings;
    this.#requestDraw();
  }

  dispose() {
    this.#closeFeed();
    this.#sizeObserver.disconnect();
    this.#themeObserver.disconnect();
  }

  #closeFeed() {
    this.#feed?.close();
    this.#feed = null;
  }

  #requestDraw() {
    if (!this.#isDrawRequested) {
      this.#isDrawRequested = true;
      requestAnimationFrame((nowMs) => this.#drawWhenDue(nowMs));
    }
  }

  /** @param {number} nowMs */
  #drawWhenDue(nowMs) {
    if (nowMs - this.#lastDrawMs < minDrawIntervalMs) {
      requestAnimationFrame((nextMs) => this.#drawWhenDue(nextMs));
      return;
    }

    this.#isDrawRequested = false;
    this.#lastDrawMs = nowMs;
    this.#root.dataset.feed = this.#feed?.state;
    if (this.#feed && !this.#root.hidden) {
      this.#draw(this.#feed);
    }
  }

  /** @param {Feed} feed */
  #draw(feed) {
    const { rows, scale, windowSeconds, phaseRow } = this.#settings;
    const tracesSurface = clear(this.#chart("traces"));
    const scoresSurface = clear(this.#chart("detector"));
    const traces = feed.series.raw ?? feed.series.hemoglobin;
    if (!traces || feed.state === "lost") {
      clear(this.#chart("map"));
      clear(this.#chart("phase"));
      this.#showVerdict({ text: "No output", isActive: false });
      message(tracesSurface, messageByFeedState[feed.state]);
      return;
    }

    const plot = new TimePlot(tracesSurface, feed.nowSeconds, windowSeconds, tracesTop);
    plot.drawAxis();
    plot.drawMarkers(feed.markers, { withLabels: true });
    drawTraces(plot, traces, rows, { isRaw: traces === feed.series.raw, scale });

    if (phaseRow === null) {
      this.#drawMap(feed);
    } else {
      this.#phasePlane.draw(clear(this.#chart("phase")), feed, phaseRow, this.#settings);
    }
    this.#drawScores(scoresSurface, feed);
  }

  /** @param {Feed} feed */
  #drawMap(feed) {
    if (!feed.setup) {
      return;
    }
    if (this.#map?.setup !== feed.setup) {
      this.#map = new LiveMap(this.#chart("map"), feed, (row) => this.#owner.invokeMethodAsync("ToggleRow", row));
    }
    this.#map.draw(feed, this.#settings);
  }

  /**
   * Draws the decoder's probabilities if the session has a decoder, and otherwise the activation detector's score.
   * @param {Surface} surface
   * @param {Feed} feed
   */
  #drawScores(surface, feed) {
    const { detector: scores, decoder: probabilities } = feed.series;
    if (!scores && !probabilities) {
      this.#showVerdict({ text: "Off", isActive: false });
      message(surface, "The detector needs hemoglobin.");
      return;
    }

    const plot = new TimePlot(surface, feed.nowSeconds, this.#settings.windowSeconds, scoresTop);
    plot.drawAxis();
    plot.drawMarkers(feed.markers, { withLabels: false });
    if (probabilities) {
      drawDecoder(plot, probabilities, feed.setup?.decoderSlides ?? false);
      return;
    }

    const detector = feed.setup?.detector;
    if (!scores || !detector) {
      return;
    }
    drawDetector(plot, scores, detector);
    if (feed.state === "ended") {
      this.#showVerdict({ text: "Ended", isActive: false });
    } else {
      const score = scores.latest(0, feed.nowSeconds - maxAgeSeconds);
      this.#showVerdict(verdictOf(score, feed.nowSeconds, detector));
    }
  }

  /** @param {import("./detector.js").Verdict} verdict */
  #showVerdict({ text, isActive }) {
    const badge = this.#root.querySelector("[data-chart=verdict]");
    if (!badge) {
      return;
    }
    if (badge.textContent !== text) {
      badge.textContent = text;
    }
    badge.classList.toggle("active", isActive);
  }

  /** @param {string} name */
  #chart(name) {
    return /** @type {HTMLCanvasElement} */ (this.#root.querySelector(`[data-chart=${name}]`));
  }
}

/**
 * @param {HTMLElement} root
 * @param {Owner} owner
 */
export function create(root, owner) {
  return new LiveView(root, owner);
}
