import { element } from "./elements.js";

const tokenKey = "nirslab-screen";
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
  while (!token) {
    const typedCode = await askForCode();
    token = await redeem(typedCode);
  }

  sessionStorage.setItem(tokenKey, token);
  showPairingForm(false);
  showError("");
  return token;
}

/**
 * Removes a token that the server has refused.
 * @param {string} token
 */
export function forgetToken(token) {
  sessionStorage.removeItem(tokenKey);
  if (localStorage.getItem(tokenKey) === token) {
    localStorage.removeItem(tokenKey);
  }
}

/** The window's token comes first, so that two windows can serve two rigs. The browser's token outlives a restart. */
function storedToken() {
  return sessionStorage.getItem(tokenKey) ?? localStorage.getItem(tokenKey);
}

/**
 * Shows the pairing form, and returns the code with which it is submitted.
 * @returns {Promise<string>}
 */
function askForCode() {
  showPairingForm(true);
  const input = /** @type {HTMLInputElement} */ (element("code"));
  input.select();
  return new Promise((resolve) => {
    element("pairing").onsubmit = (event) => {
      event.preventDefault();
      resolve(input.value);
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
    localStorage.setItem(tokenKey, answer.token);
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
