import { element } from "./elements.js";

const tokenKey = "nirslab-screen";

// The window's own token comes first, so that two windows can serve two rigs; the browser's outlives a restart.
const storedToken = () => sessionStorage.getItem(tokenKey) ?? localStorage.getItem(tokenKey);

/** @param {string} token */
export function forget(token) {
  sessionStorage.removeItem(tokenKey);
  if (localStorage.getItem(tokenKey) === token) {
    localStorage.removeItem(tokenKey);
  }
}

/**
 * @param {string} code
 * @returns {Promise<string | null>}
 */
async function redeem(code) {
  let problem = "The server cannot be reached. Check the network, and try again.";
  try {
    const response = await fetch("/screen/pair", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ code }),
    });
    if (response.ok) {
      const { token } = await response.json();
      localStorage.setItem(tokenKey, token);
      return token;
    }
    problem = response.status === 429 ? "Too many tries. Wait a minute." : (await response.json()).detail;
  } catch {
    // The default message fits.
  }
  element("pairing-error").textContent = problem;
  return null;
}

/**
 * The token from the link's code, from an earlier pairing, or from a code that the user types.
 * @param {boolean} useStored False once the server has refused this window's token, since the browser's may be another rig's.
 * @returns {Promise<string>}
 */
export async function obtainToken(useStored) {
  const linked = location.hash.slice(1);
  history.replaceState(null, "", location.pathname);
  let token = linked ? await redeem(linked) : useStored ? storedToken() : null;
  const form = element("pairing");
  while (!token) {
    [form.hidden, element("stage").hidden] = [false, true];
    const input = /** @type {HTMLInputElement} */ (element("code"));
    input.select();
    await new Promise((submitted) => {
      form.onsubmit = (event) => {
        event.preventDefault();
        submitted(null);
      };
    });
    token = await redeem(input.value);
  }
  sessionStorage.setItem(tokenKey, token);
  [form.hidden, element("stage").hidden] = [true, false];
  element("pairing-error").textContent = "";
  return token;
}
