import assert from "node:assert/strict";
import { test } from "node:test";
import { Sound } from "../../wwwroot/js/cues/sound.js";
import { fakeBrowser, period, play } from "./fakes.js";

const tone = { hertz: 440, seconds: 5 };

test("a tone is booked once, shortly ahead, and ends with its period", () => {
  const { runUntil, browser } = play([period("a", 1, 1, { cue: { tone } })]);
  runUntil(800);
  assert.equal(browser.sources.length, 0);
  runUntil(2500);
  assert.equal(browser.sources.length, 1);
  assert.equal(browser.sources[0].startsAt.toFixed(6), "1.000000");
  assert.equal(browser.sources[0].stopsAt, 2);
});

test("an edge tone marks both the start and the end", () => {
  const { runUntil, browser } = play([period("a", 1, 1, { edgeTone: tone })]);
  runUntil(2500);
  assert.deepEqual(
    browser.sources.map(({ startsAt }) => startsAt.toFixed(3)),
    ["1.000", "2.000"],
  );
});

test("a cue whose sound could not play reports no end", () => {
  const { runUntil, browser, reportsOf } = play([period("a", 1, 1, { cue: { tone } })]);
  browser.audioState = "suspended";
  runUntil(2500);
  assert.deepEqual(reportsOf("end"), []);
});

test("a sound allows for the output's delay, and never starts in the past", () => {
  const browser = fakeBrowser();
  browser.nowMs = 2000;
  browser.outputTimestamp = { contextTime: 1.75, performanceTime: 2000 };
  const sound = new Sound();
  assert.equal(sound.tone(tone, 3000).startsAt, 2.75);
  assert.equal(sound.tone(tone, 1000).startsAt, 2);
});
