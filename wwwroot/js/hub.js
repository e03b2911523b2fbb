/** @typedef {import("@microsoft/signalr").HubConnection} HubConnection */

/**
 * The prebuilt SignalR scripts put themselves on the window.
 * @type {typeof import("@microsoft/signalr") & {protocols: any}}
 */
export const signalR = Reflect.get(window, "signalR");

const timeoutMs = 5000;

/** @param {number} milliseconds */
export function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * Reads a hub stream until it ends, and rejects if the connection is lost first.
 * @template T
 * @param {import("@microsoft/signalr").IStreamResult<T>} stream
 * @param {(item: T) => void} onItem
 * @returns {Promise<void>}
 */
export function readStream(stream, onItem) {
  return new Promise((resolve, reject) => stream.subscribe({ next: onItem, complete: resolve, error: reject }));
}

/**
 * Returns the builder of a connection that notices a dead network within seconds. Whoever uses the connection must
 * keep messages coming, or it is taken for dead.
 * @param {string} url
 * @param {import("@microsoft/signalr").IHttpConnectionOptions} [options]
 */
export function hubAt(url, options = {}) {
  return new signalR.HubConnectionBuilder()
    .withUrl(url, { timeout: timeoutMs, ...options })
    .withServerTimeout(timeoutMs)
    .configureLogging(signalR.LogLevel.None);
}

/** Returns a connection to the live hub that speaks MessagePack, in which samples travel as plain bytes. */
export function binaryLiveConnection() {
  const protocol = new signalR.protocols.msgpack.MessagePackHubProtocol();
  return hubAt("/hubs/live").withHubProtocol(protocol).build();
}

/**
 * Copies a message with its property names in camelCase, because MessagePack keeps the server's PascalCase.
 * @param {any} value
 * @returns {any}
 */
export function camelCase(value) {
  if (Array.isArray(value)) {
    return value.map(camelCase);
  }
  if (value === null || typeof value !== "object" || value instanceof Uint8Array) {
    return value;
  }

  /** @type {Record<string, any>} */
  const copy = {};
  for (const [key, member] of Object.entries(value)) {
    copy[key[0].toLowerCase() + key.slice(1)] = camelCase(member);
  }
  return copy;
}
