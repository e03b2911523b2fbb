// A wrongly packed asset is served with status 200 and no body, so bodies are what is compared.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { get } from "node:http";
import { join, sep } from "node:path";
import { buffer } from "node:stream/consumers";
import { brotliDecompressSync, gunzipSync } from "node:zlib";

/** @typedef {{ Name: string, Value: string }[]} Pairs */
/** @typedef {{ Route: string, Selectors: Pairs, ResponseHeaders: Pairs, EndpointProperties: Pairs }} Endpoint */

// A manifest that lacked these would otherwise pass.
const libraries = [
  "_framework/blazor.web.js",
  "_content/MudBlazor/MudBlazor.min.css",
  "_content/MudBlazor/MudBlazor.min.js",
  "_content/Plotly.Blazor/plotly-",
];

/** @type {(pairs: Pairs, name: string) => string | undefined} */
const valueOf = (pairs, name) => pairs.find((pair) => pair.Name === name)?.Value;

/** @param {Buffer} bytes */
const sha256 = (bytes) => createHash("sha256").update(bytes).digest("base64");

/**
 * Compares what a server sends with the build's manifest, and with the files in a folder.
 * @param {URL} server
 * @param {string} manifestPath
 * @param {string} wwwroot
 */
export async function compareAssets(server, manifestPath, wwwroot) {
  /** @type {Endpoint[]} */
  const endpoints = JSON.parse(readFileSync(manifestPath, "utf8")).Endpoints;
  const files = readdirSync(wwwroot, { recursive: true, encoding: "utf8" }).filter((file) =>
    statSync(join(wwwroot, file)).isFile(),
  );
  const faults = libraries
    .filter((start) => !endpoints.some(({ Route }) => Route.startsWith(start)))
    .map((start) => `${start} is not in the manifest`);
  for (const endpoint of endpoints) {
    const encoding = valueOf(endpoint.Selectors, "Content-Encoding") ?? "identity";
    const fault = faultOf(endpoint, encoding, await download(new URL(endpoint.Route, server), encoding));
    if (fault) {
      faults.push(`${endpoint.Route} (${encoding}): ${fault}`);
    }
  }

  for (const file of files) {
    const { body } = await download(new URL(file.replaceAll(sep, "/"), server), "identity");
    if (!body.equals(readFileSync(join(wwwroot, file)))) {
      faults.push(`${file} is not served as it is in wwwroot`);
    }
  }

  return { endpoints: endpoints.length, files: files.length, faults };
}

/**
 * @param {Endpoint} endpoint
 * @param {string} encoding
 * @param {{ status?: number, body: Buffer }} response
 */
function faultOf({ ResponseHeaders, EndpointProperties }, encoding, { status, body }) {
  const length = Number(valueOf(ResponseHeaders, "Content-Length"));
  if (status !== 200) {
    return `status ${status}`;
  }
  if (body.length !== length) {
    return `${body.length} bytes, not ${length}`;
  }
  if (valueOf(ResponseHeaders, "ETag") !== `"${sha256(body)}"`) {
    return "its bytes do not match their hash";
  }
  const plain = encoding === "br" ? brotliDecompressSync(body) : encoding === "gzip" ? gunzipSync(body) : body;
  return valueOf(EndpointProperties, "integrity") === `sha256-${sha256(plain)}`
    ? null
    : "its content does not match its hash";
}

/**
 * Unlike fetch, this leaves a compressed body as it was sent. One that breaks off counts as empty.
 * @param {URL} url
 * @param {string} encoding
 * @returns {Promise<{ status?: number, body: Buffer }>}
 */
function download(url, encoding) {
  return new Promise((resolve, reject) => {
    get(url, { headers: { "Accept-Encoding": encoding }, signal: AbortSignal.timeout(30_000) }, async (response) => {
      resolve({ status: response.statusCode, body: await buffer(response).catch(() => Buffer.alloc(0)) });
    }).on("error", reject);
  });
}
