import { element } from "./elements.js";

/** @typedef {{text?: string | null, symbol?: string | null}} Cue */

/** @type {Record<string, string>} */
const symbols = {
  cross: "M46 20h8v26h26v8H54v26h-8V54H20v-8h26z",
  dot: "M50 41a9 9 0 1 0 0 18a9 9 0 1 0 0-18z",
  arrowLeft: "M4 50l40-34v22h52v24H44v22z",
  arrowRight: "M96 50L56 16v22H4v24h52v22z",
};

/** @param {string} name */
function drawSymbol(name) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  svg.setAttribute("viewBox", "0 0 100 100");
  svg.dataset.symbol = name;
  svg.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "path")).setAttribute("d", symbols[name] ?? "");
  return svg;
}

/**
 * @param {Cue} cue
 * @param {boolean} isIdle Between sessions, when the screen may offer its one button.
 */
export function show({ text, symbol }, isIdle = false) {
  const words = document.createElement("p");
  words.dir = "auto";
  words.textContent = text ?? "";
  element("cue").replaceChildren(...(symbol ? [drawSymbol(symbol)] : []), ...(text ? [words] : []));
  element("stage").classList.toggle("idle", isIdle);
}

export function offerFullScreen() {
  const button = element("full-screen");
  const update = () => (button.hidden = !document.fullscreenEnabled || document.fullscreenElement !== null);
  button.onclick = () => document.documentElement.requestFullscreen();
  document.addEventListener("fullscreenchange", update);
  update();
}

/** The browser drops the lock whenever the page is hidden, and grants none over plain HTTP from another computer. */
export function keepAwake() {
  const request = () => navigator.wakeLock?.request("screen").catch(() => {});
  document.addEventListener("visibilitychange", request);
  request();
}
