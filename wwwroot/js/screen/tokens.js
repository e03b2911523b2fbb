// A window remembers its own token, so that two windows can serve two rigs. The browser remembers them all, so that
// they outlive a restart.
const tokenKey = "nirslab-screen";
const unauthorized = 401;

/** Returns the token that this window had before it was reloaded, if any. */
export function windowToken() {
  return sessionStorage.getItem(tokenKey);
}

/** Returns the tokens of all rigs that this browser is paired with. */
export function browserTokens() {
  return (localStorage.getItem(tokenKey) ?? "").split(" ").filter(Boolean);
}

/** @param {string} token */
export function rememberToken(token) {
  sessionStorage.setItem(tokenKey, token);
  localStorage.setItem(tokenKey, [...new Set([...browserTokens(), token])].join(" "));
}

/**
 * Removes a token that the server has refused.
 * @param {string} token
 */
export function forgetToken(token) {
  if (windowToken() === token) {
    sessionStorage.removeItem(tokenKey);
  }

  const others = browserTokens().filter((other) => other !== token);
  localStorage.setItem(tokenKey, others.join(" "));
}

/**
 * Returns the name of a token's rig, or null if the server does not say. A token that it refuses is forgotten.
 * @param {string} token
 * @returns {Promise<string | null>}
 */
export async function rigNameOf(token) {
  try {
    const response = await fetch("/screen/rig", { headers: { Authorization: `Bearer ${token}` } });
    if (response.status === unauthorized) {
      forgetToken(token);
    }

    return response.ok ? (await response.json()).name : null;
  } catch {
    return null;
  }
}
