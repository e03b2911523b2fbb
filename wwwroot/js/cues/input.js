/**
 * Describes one key press or tap, with each thing that it could mean. What is on screen decides which applies.
 * @typedef {{pageMs: number, side?: number, digit?: number, target?: number, goOn?: boolean}} Press
 * The side is 0 for left and 1 for right. The target is the number of the button that was tapped.
 */

// Keys are named by position, so that they are the same keys on any keyboard layout.
/** @type {Record<string, number | undefined>} */
const sides = { ArrowLeft: 0, KeyF: 0, ArrowRight: 1, KeyJ: 1 };

/**
 * Reports key presses, and taps on the stage. Held keys and the browser's own shortcuts are left out.
 * @param {HTMLElement | Document} keyboard
 * @param {HTMLElement} stage
 * @param {(press: Press) => void} onPress
 */
export function listen(keyboard, stage, onPress) {
  keyboard.addEventListener("keydown", (event) => {
    if (!(event instanceof KeyboardEvent) || event.repeat || event.ctrlKey || event.altKey || event.metaKey) {
      return;
    }
    const digit = /^(?:Digit|Numpad)([1-9])$/.exec(event.code)?.[1];
    onPress({
      pageMs: event.timeStamp,
      side: sides[event.code],
      digit: digit ? Number(digit) : undefined,
      goOn: event.key === " " || event.key === "Enter",
    });
  });
  stage.addEventListener("pointerdown", (event) => {
    const answer = event.target instanceof HTMLElement ? event.target.dataset.answer : undefined;
    const { left, width } = stage.getBoundingClientRect();
    onPress({
      pageMs: event.timeStamp,
      side: event.clientX < left + width / 2 ? 0 : 1,
      target: answer ? Number(answer) : undefined,
      goOn: answer === "0",
    });
  });
  stage.addEventListener("contextmenu", (event) => event.preventDefault());
}
