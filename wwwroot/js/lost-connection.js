// Keeps what was typed into a form while the connection to the server was lost, and says what became of a save.
// Blazor never repeats what it sent into a dead connection, and a page that the server has forgotten starts empty.

const storageKey = "nirslab-lost-form";

// After a reconnection, the server's answers that were held up have this long to arrive.
const catchUpMs = 1500;

/** @type {Set<HTMLInputElement | HTMLTextAreaElement>} */
const editedFields = new Set();

/**
 * The last save that the user asked for, with the number of saves that the server had begun before it.
 * @type {{form: HTMLFormElement, attempts: string | undefined} | null}
 */
let lastSave = null;

/**
 * What the forms held when the connection was lost.
 * @type {{lines: string[], wasSaving: boolean} | null}
 */
let atLoss = null;

/** Starts to watch the page's forms, and shows what was typed before a reload that the loss forced. */
export function watchForms() {
  document.addEventListener("input", noteEdit, { capture: true });
  document.addEventListener("submit", noteSave, { capture: true });

  const stored = sessionStorage.getItem(storageKey);
  sessionStorage.removeItem(storageKey);
  if (stored) {
    showLostForm(JSON.parse(stored));
  }
}

/** @param {Event} event A click on a button that saves, or a form's submission. */
export function noteSave({ target }) {
  const form = target instanceof Element ? target.closest("form[data-attempts]") : null;
  if (form instanceof HTMLFormElement) {
    lastSave = { form, attempts: form.dataset.attempts };
    hideNotice();
  }
}

export function onConnectionLost() {
  const lines = fieldsOnPage()
    .filter((field) => field.type !== "checkbox" && field.type !== "radio" && field.value !== "")
    .map((field) => `${field.labels?.[0]?.textContent ?? "Text"}: ${field.value}`);
  atLoss ??= { lines, wasSaving: isSaveUnanswered() };
}

export function onConnectionBack() {
  const lost = atLoss;
  atLoss = null;
  for (const field of fieldsOnPage()) {
    field.dispatchEvent(new Event("input", { bubbles: true }));
    field.dispatchEvent(new Event("change", { bubbles: true }));
  }

  const save = lastSave;
  const fields = fieldsOnPage();
  setTimeout(() => {
    if (!lost || lastSave !== save) {
      return;
    }
    if (isSaveUnanswered()) {
      showNotice("Not saved: the connection was lost. It is back, and what you typed is still here. Save it again.");
    } else if (lost.wasSaving && !save?.form.isConnected) {
      showLostForm(lost);
    } else if (!lost.wasSaving && fields.length > 0 && fieldsOnPage().length === 0) {
      showLostForm(lost);
    }
  }, catchUpMs);
}

/** Keeps what was typed for the page that is about to replace this one. */
export function keepForReload() {
  if (atLoss) {
    sessionStorage.setItem(storageKey, JSON.stringify(atLoss));
  }
}

/** @param {Event} event */
function noteEdit({ target, isTrusted }) {
  const isField = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;
  if (isTrusted && isField && target.type !== "file" && target.closest("form[data-attempts]")) {
    editedFields.add(target);
  }
}

/** Returns the edited fields that are still on the page, and forgets the others. */
function fieldsOnPage() {
  for (const field of editedFields) {
    if (!field.isConnected) {
      editedFields.delete(field);
    }
  }
  return [...editedFields];
}

function isSaveUnanswered() {
  return lastSave !== null && lastSave.form.isConnected && lastSave.form.dataset.attempts === lastSave.attempts;
}

/** @param {{lines: string[], wasSaving: boolean}} lost */
function showLostForm({ lines, wasSaving }) {
  if (!wasSaving && lines.length === 0) {
    return;
  }
  const outcome = wasSaving
    ? "The connection was lost as you saved. This page shows what is stored: if your change is missing, make it again."
    : "The connection was lost, and this page had to start afresh. It shows what is stored.";
  const typed = lines.length > 0 ? ["You had typed:", ...lines] : [];
  showNotice([outcome, ...typed].join("\n"));
}

/** @param {string} text */
function showNotice(text) {
  hideNotice();
  const message = document.createElement("div");
  message.textContent = text;

  const button = document.createElement("button");
  button.textContent = "Dismiss";
  button.addEventListener("click", hideNotice);

  const notice = document.createElement("div");
  notice.className = "lost-connection";
  notice.role = "alert";
  notice.append(message, button);
  document.body.append(notice);
}

function hideNotice() {
  document.querySelector(".lost-connection")?.remove();
}
