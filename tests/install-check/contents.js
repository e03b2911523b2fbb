import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const notices = "THIRD-PARTY-NOTICES.md";
const designTime = /^(Microsoft\.(CodeAnalysis|Build|EntityFrameworkCore\.Design)|Humanizer|Mono\.TextTemplating)/;

/**
 * What an installed program lacks, holds needlessly, or holds without a notice.
 * @param {string} folder
 */
export function faultsInContents(folder) {
  const missing = ["LICENSE", notices].filter((file) => !existsSync(join(folder, file)));
  if (missing.length > 0) {
    return missing.map((file) => `${file} is not in the package`);
  }

  const named = [...readFileSync(join(folder, notices), "utf8").matchAll(/`([\w.*]+)`/g)].map(
    ([, name]) => new RegExp(`^${name.replaceAll(".", "\\.").replaceAll("*", ".*")}/`),
  );
  /** @type {Record<string, { type: string }>} */
  const libraries = JSON.parse(readFileSync(join(folder, "NirsLab.Web.deps.json"), "utf8")).libraries;
  return [
    ...Object.keys(libraries)
      .filter((id) => libraries[id].type === "package" && !named.some((name) => name.test(id)))
      .map((id) => `${id} is not in ${notices}`),
    ...readdirSync(folder)
      .filter((file) => designTime.test(file))
      .map((file) => `${file} is for design time only`),
  ];
}
