// Packs the tool, installs it outside the checkout, and checks what it holds and what its demo serves.
// Run it with: npm run install-check
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { compareAssets } from "./assets.js";
import { faultsInContents } from "./contents.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const temporary = mkdtempSync(join(tmpdir(), "nirslab-install-"));
const [packages, tools, elsewhere] = ["packages", "tools", "elsewhere"].map((name) => join(temporary, name));

try {
  const faults = await checkDemo(install());
  faults.forEach((fault) => console.error(fault));
  console.log(`${faults.length} faults.`);
  process.exitCode = faults.length > 0 ? 1 : 0;
} finally {
  rmSync(temporary, { recursive: true, maxRetries: 10 });
}

/** Returns the path of the installed asset manifest, which lies beside the program. */
function install() {
  mkdirSync(elsewhere);
  execFileSync("dotnet", ["pack", "--output", packages, "--disable-build-servers"], { cwd: root, stdio: "inherit" });
  execFileSync("dotnet", ["tool", "install", "NirsLab", "--tool-path", tools, "--source", packages], {
    cwd: elsewhere,
    stdio: "inherit",
  });
  const manifest = readdirSync(tools, { recursive: true, encoding: "utf8" }).find((file) =>
    file.endsWith(".staticwebassets.endpoints.json"),
  );
  if (!manifest) {
    throw new Error("The package has no manifest of its assets.");
  }
  return join(tools, manifest);
}

/** @param {string} manifest */
async function checkDemo(manifest) {
  const demo = spawn(join(tools, "nirslab"), ["--demo", "--urls", "http://127.0.0.1:0", "--data", "lab"], {
    cwd: elsewhere,
    stdio: ["ignore", "pipe", "inherit"],
    timeout: 300_000,
  });
  const ended = once(demo, "exit");
  try {
    const { endpoints, files, faults } = await compareAssets(
      await addressIn(demo.stdout),
      manifest,
      join(root, "wwwroot"),
    );
    console.log(`Compared ${endpoints} endpoints with the manifest, and ${files} files with wwwroot.`);
    return [...faults, ...faultsInContents(dirname(manifest))];
  } finally {
    demo.kill();
    await ended;
  }
}

/** @param {NodeJS.ReadableStream} output */
async function addressIn(output) {
  for await (const line of createInterface(output)) {
    const address = /listening on (\S+)/.exec(line)?.[1];
    if (address) {
      return new URL(address);
    }
  }

  throw new Error("The demo ended before it listened.");
}
