import assert from "node:assert/strict";
import { test } from "node:test";
import { ServerClock } from "../../wwwroot/js/cues/clock.js";
import { fakeBrowser, frameMs, period, play } from "./fakes.js";

test("each cue appears on the frame nearest its planned time", () => {
  const { runUntil, shown } = play([period("a", 0, 2.003), period("b", 2.003, 1.005), period("c", 3.008, 1)]);
  runUntil(4100);
  assert.deepEqual(shown, [
    ["a", frameMs],
    ["b", 2000],
    ["c", 3010],
    ["Ready", 4010],
  ]);
});

test("a sped-up session shortens its periods", () => {
  const { runUntil, player } = play([period("a", 0, 10), period("b", 10, 10)], { speed: 10 });
  runUntil(1100);
  assert.equal(player.period.id, "b");
});

test("the countdown to the start is no pause", () => {
  const { runUntil, shown } = play([period("a", 0, 1)], { originMs: 500 });
  runUntil(600);
  assert.deepEqual(
    shown.map(([text]) => text),
    ["Ready", "a"],
  );
});

test("a trial that the screen rejoins reports no onset, and the next one does", () => {
  const { runUntil, shown, reportsOf } = play([period("a", 0, 5), period("b", 5, 1)], { originMs: -4000 });
  runUntil(1500);
  assert.equal(shown[0][0], "a");
  assert.deepEqual(
    reportsOf("onset").map((report) => report.period),
    ["b"],
  );
});

test("what lies behind a pause waits", () => {
  const { runUntil, shown } = play([period("a", 0, 1), period("b", null, 1)], { isPaused: true });
  runUntil(5000);
  assert.equal(shown.at(-1)[0], "Paused");
});

test("a self-paced page waits to be read, and what follows starts one lead after its answer", () => {
  const { runUntil, press, shown, reportsOf } = play([period("page", 0, null), period("next", null, 1)]);
  runUntil(100);
  press({ goOn: true });
  runUntil(3000);
  press({ goOn: true });
  press({ goOn: true });
  runUntil(3500);
  assert.deepEqual(
    reportsOf("continue").map(({ seconds }) => seconds),
    [3],
  );
  assert.deepEqual(shown.at(-1), ["next", 3250]);
});

test("the server's clock follows the probe with the quickest round trip", async () => {
  const browser = fakeBrowser();
  const clock = new ServerClock();
  const aheadMs = 5000;
  const probe = (thereMs, backMs) =>
    clock.probe(async () => {
      const serverMs = browser.nowMs + thereMs + aheadMs;
      browser.nowMs += thereMs + backMs;
      return serverMs;
    });
  await probe(80, 2);
  await probe(1, 1);
  await probe(2, 60);
  assert.equal(clock.toServerMs(100), 100 + aheadMs);
});
