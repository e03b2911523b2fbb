// Every page but the subject screen loads this script. It holds the functions that the server calls by name, and the
// few behaviours that need no round trip to the server.
import { keepForReload, noteSave, onConnectionBack, onConnectionLost, watchForms } from "./lost-connection.js";
import { download, saveFile } from "./save-file.js";

const themeKey = "nirslab-theme";

const theme = {
  /** Applies the theme that the user chose, or else the system's, and returns whether it is the dark one. */
  isDark() {
    const chosen = localStorage.getItem(themeKey);
    const isDark = chosen ? chosen === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    document.documentElement.dataset.theme = isDark ? "dark" : "light";
    return isDark;
  },

  /** @param {boolean} isDark */
  choose(isDark) {
    localStorage.setItem(themeKey, isDark ? "dark" : "light");
    theme.isDark();
  },
};

/**
 * Loads a module, and returns the object that its `create` function makes for an element.
 * @param {string} modulePath
 * @param {Element | null} element
 * @param {unknown} owner The component on the server that the object may call.
 */
async function createScriptObject(modulePath, element, owner) {
  const url = new URL(modulePath, document.baseURI);
  const module = await import(url.href);

  // The user may have left the page while its script was loading.
  if (!element?.isConnected) {
    return createIdleObject();
  }
  return module.create(element, owner);
}

/** Returns an object on which any method can be called, and does nothing. */
function createIdleObject() {
  const doNothing = () => {};
  return new Proxy(
    {},
    {
      has: () => true,
      // An object with a `then` method would be taken for a promise, and awaited for ever.
      get: (_, name) => (name === "then" ? undefined : doNothing),
    },
  );
}

/**
 * Saves a stream from the server as a file.
 * @param {string} fileName
 * @param {{arrayBuffer(): Promise<ArrayBuffer>}} stream
 */
async function saveStream(fileName, stream) {
  const content = await stream.arrayBuffer();
  saveFile(fileName, [content]);
}

/** Shows the time in its `utc` attribute in the browser's time zone and language. */
class LocalTime extends HTMLElement {
  static observedAttributes = ["utc"];
  #text = this.attachShadow({ mode: "open" });

  attributeChangedCallback() {
    const time = new Date(this.getAttribute("utc") ?? "");
    this.#text.textContent = time.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  }
}

/** @param {EventTarget | null} clicked A picker that holds this element stays open. */
function closePickers(clicked) {
  for (const picker of document.querySelectorAll("details.picker[open]")) {
    const holdsClick = clicked instanceof Node && picker.contains(clicked);
    if (!holdsClick) {
      picker.removeAttribute("open");
    }
  }
}

/** @param {KeyboardEvent} event */
function onKeyDown(event) {
  if (event.key === "Escape") {
    closePickers(null);
  }
}

/** @param {MouseEvent} event */
function onClick(event) {
  const clicked = event.target;
  closePickers(clicked);
  if (!(clicked instanceof Element)) {
    return;
  }

  // The second click of a double click would act twice, or land on whatever the first has put under the pointer.
  const isSecondClick = event.detail > 1;
  if (isSecondClick && clicked.closest("[data-saves], [data-single-click] button, .mud-dialog button")) {
    event.preventDefault();
    event.stopImmediatePropagation();
    return;
  }

  if (clicked.closest("[data-saves]")) {
    noteSave(event);
  }

  if (clicked.matches("a[data-reload]")) {
    event.preventDefault();
    keepForReload();
    location.reload();
  }

  // Unlike a tab, a window can be dragged to the second monitor, and never hides behind this page.
  const windowLink = clicked.closest("a[data-window]");
  if (windowLink instanceof HTMLAnchorElement) {
    event.preventDefault();
    window.open(windowLink.href, "_blank", "popup,noopener,width=1000,height=700");
  }
}

/** @param {FocusEvent} event */
function onFocusIn({ target }) {
  const isTextBox = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;
  if (isTextBox && target.closest("[data-select-all]")) {
    target.select();
  }
}

/** @param {Event} event */
function onReconnectStateChanged(event) {
  const state = event instanceof CustomEvent ? event.detail.state : null;
  if (state === "show") {
    onConnectionLost();
  } else if (state === "hide") {
    onConnectionBack();
  } else if (state === "rejected") {
    // A restarted server no longer knows this page.
    keepForReload();
    location.reload();
  }
}

Object.assign(window, {
  nirslabTheme: theme,
  nirslabCreate: createScriptObject,
  nirslabDownload: (/** @type {string} */ href) => download(href, ""),
  nirslabSave: saveStream,
});
watchForms();
customElements.define("local-time", LocalTime);

document.addEventListener("keydown", onKeyDown);
document.addEventListener("click", onClick, { capture: true });
document.addEventListener("focusin", onFocusIn);

const reconnectDialog = document.getElementById("components-reconnect-modal");
reconnectDialog?.addEventListener("components-reconnect-state-changed", onReconnectStateChanged);
