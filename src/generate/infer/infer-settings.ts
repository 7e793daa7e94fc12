// What a set of sources needs in order to compile and link, told from what they include.
import { dirname, join, normalize } from "node:path";
import { librariesBehind, libraryLinkedAs } from "../../libraries/find-library.js";
import type { Binary } from "../../model/model.js";
import { memoised } from "../../system/memo.js";
import type { CppSource } from "./cpp-source.js";

type Settings = Pick<Binary, "includeDirs" | "links" | "boost" | "openmp">;

/** Whether a link name is surely the system's: a part of the C library, or one that an `#include` alone would bring. */
export function isSystemLibrary(name: string): boolean {
  const library = libraryLinkedAs(name);
  if (library === undefined || library.boostComponent !== undefined) return false;
  return library.debian.length === 0 || library.headers !== undefined;
}

export interface Inspection extends Settings {
  /** The package's own files that the sources include, at any depth. */
  readonly included: ReadonlySet<string>;
  readonly usesGtest: boolean;
}

/** `scanned` holds every C and C++ file of the package, and `exported` the header folders that its manifest names. */
export function inspect(
  sources: readonly string[],
  scanned: ReadonlyMap<string, CppSource>,
  exported: readonly string[],
): Inspection {
  const includeDirs = new Set<string>();
  const included = new Set<string>();
  const external = new Set<string>();
  const reached = new Set(sources);
  for (const file of reached) {
    for (const { path, quoted } of scanned.get(file)?.includes ?? []) {
      const folders = [...(quoted ? [dirname(file)] : []), "include", ...exported];
      // A bare <name.h> is more likely the system's than a namesake somewhere in the package.
      if (quoted || path.includes("/")) folders.push(...foldersHolding(scanned, path));
      const folder = folders.find((each) => scanned.has(join(each, path)));
      if (folder === undefined) {
        external.add(path);
        continue;
      }
      if (folder !== "include" && !(quoted && folder === dirname(file))) includeDirs.add(folder);
      included.add(join(folder, path));
      reached.add(join(folder, path));
    }
  }
  const headers = [...external];
  const libraries = [...new Set(headers.flatMap(librariesBehind))];
  return {
    includeDirs: [...includeDirs].sort(),
    links: libraries.flatMap(({ boostComponent, links = [] }) => (boostComponent ? [] : links)).sort(),
    boost: libraries.flatMap(({ boostComponent }) => boostComponent ?? []).sort(),
    openmp:
      external.has("omp.h") || [...reached].some((file) => /#\s*pragma\s+omp\b/.test(scanned.get(file)?.code ?? "")),
    included,
    usesGtest: headers.some((header) => /^(gtest\/gtest|gmock\/gmock)\.h$/.test(header)),
  };
}

const foldersHolding = memoised((scanned: ReadonlyMap<string, CppSource>, path: string): string[] =>
  [...scanned.keys()]
    .filter((file) => `/${file}`.endsWith(`/${path}`))
    .map((file) => normalize(file.slice(0, -path.length)).replace(/\/$/, "")),
);
