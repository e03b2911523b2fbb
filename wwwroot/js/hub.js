/** @typedef {import("@microsoft/signalr").HubConnection} HubConnection */

/** The prebuilt SignalR scripts put themselves on the window. @type {typeof import("@microsoft/signalr") & {protocols: any}} */
export const signalR = Reflect.get(window, "signalR");

/** @param {number} milliseconds */
export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * Reads a hub stream until it ends; rejects if the connection is lost first.
 * @template T
 * @param {import("@microsoft/signalr").IStreamResult<T>} stream
 * @param {(item: T) => void} next
 * @returns {Promise<void>}
 */
export const readStream = (stream, next) =>
  new Promise((complete, error) => stream.subscribe({ next, complete, error }));

/**
 * A connection that notices a dead network within seconds. Its user must keep messages coming.
 * @param {string} url
 * @param {import("@microsoft/signalr").IHttpConnectionOptions} [options]
 */
export const hubAt = (url, options = {}) =>
  new signalR.HubConnectionBuilder()
    .withUrl(url, { timeout: 5000, ...options })
    .withServerTimeout(5000)
    .configureLogging(signalR.LogLevel.None);

export const messagePack = () => new signalR.protocols.msgpack.MessagePackHubProtocol();

/**
 * MessagePack keeps the server's PascalCase.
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
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [key[0].toLowerCase() + key.slice(1), camelCase(inner)]),
  );
}
