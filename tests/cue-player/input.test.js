import assert from "node:assert/strict";
import { test } from "node:test";
import { listen } from "../../wwwroot/js/cues/input.js";

globalThis.KeyboardEvent = class extends Event {};
globalThis.HTMLElement = class extends EventTarget {
  dataset = {};
  getBoundingClientRect() {
    return { left: 100, width: 200 };
  }
};

/** Sends one event to a fresh stage, and returns the press that it makes, if any. */
function pressOf(event, properties, dataset = {}) {
  const stage = Object.assign(new HTMLElement(), { dataset });
  const presses = [];
  listen(stage, stage, (press) => presses.push(press));
  stage.dispatchEvent(Object.assign(event, properties));
  return presses[0];
}

const key = (properties) => pressOf(new KeyboardEvent("keydown"), properties);
const tap = (clientX, dataset) => pressOf(new Event("pointerdown"), { clientX }, dataset);

test("keys count by their position, whatever the layout", () => {
  assert.equal(key({ code: "KeyF", key: "а" }).side, 0);
  assert.equal(key({ code: "ArrowRight" }).side, 1);
  assert.equal(key({ code: "Numpad7" }).digit, 7);
  assert.equal(key({ code: "Digit0" }).digit, undefined);
  assert.equal(key({ code: "Space", key: " " }).goOn, true);
});

test("a held key or a shortcut is no press", () => {
  for (const modifier of ["repeat", "ctrlKey", "altKey", "metaKey"]) {
    assert.equal(key({ code: "KeyF", [modifier]: true }), undefined);
  }
});

test("a tap gives the half of the stage, and the button under it", () => {
  assert.equal(tap(199).side, 0);
  assert.equal(tap(201).side, 1);
  assert.equal(tap(150, { answer: "3" }).target, 3);
  assert.equal(tap(150, { answer: "0" }).goOn, true);
});
