import { basename, join } from "node:path";
import { CMAKE_LISTS, readListfiles } from "../listfiles/listfiles.js";
import { isFile } from "../system/files.js";
import { realPath } from "../system/paths.js";
import { readText } from "../system/text.js";
import type { Package } from "../workspace/package.js";

export interface BuildFiles {
  readonly pkg: Package;
  /** The commands that its CMakeLists have, in lower case, and by today's name for a macro that was renamed. */
  readonly calls: readonly { readonly name: string }[];
}

/** Reads a package's CMakeLists.txt, and those of the subdirectories that it names outright. */
export function readBuildFiles(pkg: Package): BuildFiles {
  const seen = new Set<string>();
  const read = (path: string): string | undefined => {
    const file = join(pkg.dir, path);
    if (basename(file) !== CMAKE_LISTS || !isFile(file) || seen.has(realPath(file))) return undefined;
    seen.add(realPath(file));
    return readText(file);
  };
  return { pkg, calls: readListfiles({ name: pkg.name, dir: pkg.dir, read, onProblems: () => undefined }).statements };
}
