// The versions that find_package turned down, which under QUIET it does not say.
import { join } from "node:path";
import { type Diagnostic, diagnostic } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { buildTree, type BuildPlace } from "../system/places.js";
import { readText } from "../system/text.js";
import type { Explanation } from "./patterns.js";

export interface RejectedVersion {
  readonly name: string;
  readonly wanted: string;
  readonly found: string;
}

export function explainRejectedVersion({ name, wanted, found }: RejectedVersion): Explanation {
  return {
    message: `the package asks for ${name} ${wanted}, and the installed ${found} does not answer to that`,
    hint: `install that version and name its folder with --cmake-args -D${name}_DIR=…, or change the version in find_package`,
  };
}

/** From what cmake/legacy/remedies.cmake noted in the last configure. Errors if the failure speaks of the package. */
export function rejectedVersions(place: BuildPlace, output: string): Diagnostic[] {
  const file = join(buildTree(place), "tsbuild", "versions");
  if (!isFile(file)) return [];
  const verdicts = [...readText(file).matchAll(/^(\S+) (\S+) (.+) (accepted|rejected)$/gm)];
  const accepted = new Set(verdicts.flatMap(([, name, , , verdict]) => (verdict === "accepted" ? name : [])));
  const errors = (/^CMake Error[^]*/m.exec(output)?.[0] ?? "").toLowerCase();
  return verdicts
    .filter(([, name]) => !accepted.has(name))
    .map(([, name = "", wanted = "", found = ""]) => {
      const { message, hint } = explainRejectedVersion({ name, wanted, found });
      return diagnostic(errors.includes(name.toLowerCase()) ? "error" : "note", message, { hint });
    });
}
