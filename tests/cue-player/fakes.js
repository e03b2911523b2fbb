// These stand in for the browser: a clock and frames that the test moves, and an audio device that keeps notes.
import { Player } from "../../wwwroot/js/cues/player.js";
import { Sound } from "../../wwwroot/js/cues/sound.js";
import { Soundtrack } from "../../wwwroot/js/cues/soundtrack.js";

export const frameMs = 10;

/** Installs a fresh fake browser, and returns its state. */
export function fakeBrowser() {
  const browser = { nowMs: 0, onFrame: null, sources: [], audioState: "running", outputTimestamp: {} };

  class Source {
    constructor(_context, options) {
      Object.assign(this, options);
      browser.sources.push(this);
    }
    connect(next) {
      return next;
    }
    start(seconds) {
      this.startsAt = seconds;
    }
    stop(seconds = browser.nowMs / 1000) {
      this.stopsAt = seconds;
    }
  }

  class Gain {
    gain = { setValueAtTime() {}, linearRampToValueAtTime() {} };
    connect() {}
  }

  class Context {
    get state() {
      return browser.audioState;
    }
    get currentTime() {
      return browser.nowMs / 1000;
    }
    getOutputTimestamp() {
      return browser.outputTimestamp;
    }
  }

  performance.now = () => browser.nowMs;
  Object.assign(globalThis, {
    document: { hidden: false },
    requestAnimationFrame: (callback) => {
      browser.onFrame = callback;
    },
    AudioContext: Context,
    AudioScheduledSourceNode: Source,
    OscillatorNode: Source,
    AudioBufferSourceNode: Source,
    GainNode: Gain,
  });
  return browser;
}

/** Returns a period that shows its id as text. It is self-paced if its duration is null. */
export function period(id, onsetSeconds, durationSeconds, more = {}) {
  return { id, onsetSeconds, durationSeconds, kind: "task", block: 1, cue: { text: id }, stimuli: [], ...more };
}

/** Starts a player on some periods, with the session's second 0 at the page's. */
export function play(periods, settings = {}) {
  const browser = fakeBrowser();
  const shown = [];
  const reports = [];
  const stage = {
    show: (cue) => shown.push([cue.text, browser.nowMs]),
    markPressed() {},
    showPoints(points) {
      this.points = points;
    },
  };
  const media = { images: new Map(), sounds: new Map() };
  const player = new Player(stage, media, new Soundtrack(new Sound(), media));
  player.onReport = (report) => reports.push(report);
  const defaults = { originMs: 0, speed: 1, leadSeconds: 0.25, isPaused: false, takesAnswers: true };
  player.play({ ...defaults, ...settings, periods }, (pageMs) => pageMs);

  return {
    browser,
    player,
    stage,
    shown,
    reportsOf: (kind) => reports.filter((report) => report.kind === kind),
    press: (meaning) => player.press({ pageMs: browser.nowMs, ...meaning }),
    runUntil(pageMs) {
      while (browser.nowMs < pageMs) {
        browser.nowMs += frameMs;
        browser.onFrame(browser.nowMs);
      }
    },
  };
}
