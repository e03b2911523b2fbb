import assert from "node:assert/strict";
import { test } from "node:test";
import { period, play } from "./fakes.js";

const stimulus = {
  offsetSeconds: 1,
  showSeconds: 0.5,
  windowSeconds: 2,
  answering: "side",
  expected: 0,
  points: { correct: 10, wrong: -5 },
};

test("a period that was seen whole reports its onset and its end", () => {
  const { runUntil, reportsOf } = play([period("a", 1, 1)]);
  runUntil(2500);
  assert.deepEqual(reportsOf("onset"), [{ kind: "onset", period: "a", seconds: 1 }]);
  assert.deepEqual(reportsOf("end"), [{ kind: "end", period: "a", seconds: 2 }]);
});

test("a period during which the page was hidden reports no end", () => {
  const { runUntil, reportsOf } = play([period("a", 0, 2)]);
  runUntil(500);
  document.hidden = true;
  runUntil(600);
  document.hidden = false;
  runUntil(2500);
  assert.deepEqual(reportsOf("end"), []);
});

test("a period that was entered late, or lacks its image, reports no end", () => {
  const { runUntil, reportsOf } = play([period("late", -5, 6), period("blank", 1, 1, { cue: { image: "absent" } })]);
  runUntil(2500);
  assert.equal(reportsOf("onset").length, 1);
  assert.deepEqual(reportsOf("end"), []);
});

test("only the first press after a stimulus answers it, and earns its points", () => {
  const { runUntil, press, reportsOf, stage } = play([period("a", 0, 3, { stimuli: [stimulus] })]);
  runUntil(900);
  press({ side: 1 });
  runUntil(1750);
  press({ side: 0 });
  press({ side: 1 });
  assert.deepEqual(reportsOf("answer"), [{ kind: "answer", period: "a", stimulus: 0, value: 0, seconds: 1.75 }]);
  assert.equal(stage.points, 10);
});

test("presses are ignored while the simulated subject answers", () => {
  const { runUntil, press, reportsOf } = play([period("a", 0, 3, { stimuli: [stimulus] })], { takesAnswers: false });
  runUntil(1200);
  press({ side: 0 });
  assert.deepEqual(reportsOf("answer"), []);
});

test("a digit chooses a tile only if the ring has that many", () => {
  const ring = { ...stimulus, answering: "tile", cue: { tiles: ["red", "dark"] } };
  const { runUntil, press, reportsOf } = play([period("a", 0, 3, { stimuli: [ring] })]);
  runUntil(1200);
  press({ digit: 3 });
  press({ digit: 2 });
  assert.deepEqual(
    reportsOf("answer").map(({ value }) => value),
    [1],
  );
});

test("a rating must be on its scale", () => {
  const { runUntil, press, reportsOf } = play([period("rating", 0, null, { cue: { scale: { levels: 5 } } })]);
  runUntil(1000);
  press({ goOn: true });
  press({ digit: 6 });
  press({ digit: 4 });
  assert.deepEqual(
    reportsOf("continue").map(({ value }) => value),
    [4],
  );
});
