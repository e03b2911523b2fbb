import { element } from "./elements.js";
import { browserTokens, rememberToken, rigNameOf, windowToken } from "./tokens.js";

const tooManyRequests = 429;

/**
 * Returns the token from the link's code, from an earlier pairing, or from a code that the user types.
 * @param {boolean} mayUseStoredToken False once the server has refused this window's token, since the one that the
 * browser has stored may be another rig's.
 * @returns {Promise<string>}
 */
export async function obtainToken(mayUseStoredToken) {
  const codeInLink = location.hash.slice(1);
  history.replaceState(null, "", location.pathname);

  let token = null;
  if (codeInLink) {
    token = await redeem(codeInLink);
  } else if (mayUseStoredToken) {
    token = storedToken();
  }
  const rigs = !token && mayUseStoredToken ? await pairedRigs() : [];
  while (!token) {
    token = await askForRig(rigs);
  }

  rememberToken(token);
  showPairingForm(false);
  showError("");
  return token;
}

/** Returns the window's own token, or the browser's only one. Among several, a new window must not guess. */
function storedToken() {
  const tokens = browserTokens();
  return windowToken() ?? (tokens.length === 1 ? tokens[0] : null);
}

/** Returns the rigs that this browser is still paired with, and forgets the others. */
async function pairedRigs() {
  const rigs = await Promise.all(browserTokens().map(async (token) => ({ token, name: await rigNameOf(token) })));
  return rigs.filter(({ name }) => name !== null);
}

/**
 * Shows the pairing form. Returns the token of the rig that is chosen or whose code is typed, or null for a bad code.
 * @param {{token: string, name: string | null}[]} rigs The rigs that can be chosen without a code.
 * @returns {Promise<string | null>}
 */
function askForRig(rigs) {
  showPairingForm(true);
  const input = /** @type {HTMLInputElement} */ (element("code"));
  input.select();
  return new Promise((resolve) => {
    const buttons = rigs.map(({ token, name }) => {
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: name });
      button.onclick = () => resolve(token);
      return button;
    });
    element("rig-choices").replaceChildren(...buttons);
    element("known-rigs").hidden = rigs.length === 0;
    element("pairing").onsubmit = (event) => {
      event.preventDefault();
      resolve(redeem(input.value));
    };
  });
}

/**
 * Exchanges a pairing code for a token. If that fails, it shows why and returns null.
 * @param {string} code
 * @returns {Promise<string | null>}
 */
async function redeem(code) {
  try {
    const response = await fetch("/screen/pair", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ code }),
    });
    if (response.status === tooManyRequests) {
      showError("Too many tries. Wait a minute.");
      return null;
    }

    const answer = await response.json();
    if (!response.ok) {
      showError(answer.detail);
      return null;
    }
    // If this rig was paired with this browser before, that token is void now, and must not count as a second rig.
    await pairedRigs();
    return answer.token;
  } catch {
    showError("The server cannot be reached. Check the network, and try again.");
    return null;
  }
}

/** @param {boolean} isShown */
function showPairingForm(isShown) {
  element("pairing").hidden = !isShown;
  element("stage").hidden = isShown;
}

/** @param {string} text */
function showError(text) {
  element("pairing-error").textContent = text;
}
