import { relative } from "node:path";
import { isPythonFile, python2Sign } from "../explain/python2-signs.js";
import { type Diagnostic, diagnostic } from "../system/diagnostic.js";
import { filesBelow } from "../system/files.js";
import type { Package } from "../workspace/package.js";

/** Message modules that were committed are made again by the build. */
const GENERATED = /^build\/|^src\/[^/]+\/(msg|srv)\/_\w+\.py$/;

/** The first sign in each of a package's scripts that only Python 2 can run it. */
export function python2Scripts(pkg: Package): Diagnostic[] {
  return handWrittenPython(pkg, filesBelow(pkg.dir)).flatMap((file) => {
    const sign = python2Sign(file);
    if (sign === undefined) return [];
    return diagnostic("warning", `this script is for Python 2 only: it has ${sign.what}`, {
      file,
      line: sign.line,
      hint: `convert it with "tsbuild fix ${pkg.name}"`,
    });
  });
}

export function handWrittenPython(pkg: Package, files: readonly string[]): string[] {
  return files.filter((file) => !GENERATED.test(relative(pkg.dir, file)) && isPythonFile(file));
}
