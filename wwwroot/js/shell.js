import { saveFile } from "./save-file.js";

const themeKey = "nirslab-theme";

Reflect.set(window, "nirslabTheme", {
  isDark() {
    const chosen = localStorage.getItem(themeKey);
    const dark = chosen ? chosen === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    document.documentElement.dataset.theme = dark ? "dark" : "light";
    return dark;
  },
  /** @param {boolean} dark */
  choose(dark) {
    localStorage.setItem(themeKey, dark ? "dark" : "light");
    this.isDark();
  },
});

// The user may have left the page while its script was loading.
Reflect.set(
  window,
  "nirslabCreate",
  async (/** @type {string} */ module, /** @type {Element | null} */ element, /** @type {unknown} */ owner) => {
    const { create } = await import(new URL(module, document.baseURI).href);
    return element?.isConnected
      ? create(element, owner)
      : new Proxy({}, { has: () => true, get: (_, name) => (name === "then" ? undefined : () => {}) });
  },
);

Reflect.set(window, "nirslabDownload", (/** @type {string} */ href) =>
  Object.assign(document.createElement("a"), { href, download: "" }).click(),
);

Reflect.set(
  window,
  "nirslabSave",
  async (/** @type {string} */ download, /** @type {{arrayBuffer(): Promise<ArrayBuffer>}} */ content) =>
    saveFile(download, [await content.arrayBuffer()]),
);

customElements.define(
  "local-time",
  class extends HTMLElement {
    static observedAttributes = ["utc"];
    #text = this.attachShadow({ mode: "open" });

    attributeChangedCallback() {
      const time = new Date(this.getAttribute("utc") ?? "");
      this.#text.textContent = time.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    }
  },
);

/** @param {EventTarget | null} kept */
function closePickers(kept) {
  for (const picker of document.querySelectorAll("details.picker[open]")) {
    if (!(kept instanceof Node && picker.contains(kept))) {
      picker.removeAttribute("open");
    }
  }
}

document.addEventListener("keydown", (event) => event.key === "Escape" && closePickers(null));
document.addEventListener(
  "click",
  (event) => {
    closePickers(event.target);
    if (event.target instanceof Element && event.target.matches("a[data-reload]")) {
      event.preventDefault();
      location.reload();
    }

    // A window, not a tab, so that it can be dragged to the second monitor and never hides behind this page.
    const link = event.target instanceof Element ? event.target.closest("a[data-window]") : null;
    if (link instanceof HTMLAnchorElement) {
      event.preventDefault();
      window.open(link.href, "_blank", "popup,noopener,width=1000,height=700");
    }
  },
  true,
);

document.addEventListener("focusin", ({ target }) => {
  if (
    (target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) &&
    target.closest("[data-select-all]")
  ) {
    target.select();
  }
});

// A restarted server no longer knows this page.
document
  .getElementById("components-reconnect-modal")
  ?.addEventListener("components-reconnect-state-changed", (event) => {
    if (event instanceof CustomEvent && event.detail.state === "rejected") {
      location.reload();
    }
  });
