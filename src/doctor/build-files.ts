import { basename, join } from "node:path";
import { CMAKE_LISTS, readListfiles } from "../listfiles/listfiles.js";
import { unquote } from "../listfiles/variables.js";
import type { Diagnostic } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { realPath } from "../system/paths.js";
import { readText } from "../system/text.js";
import type { Package } from "../workspace/package.js";

/** A command in a CMakeLists, read and not evaluated. */
export interface Call {
  /** In lower case, and today's for a macro that was renamed. */
  readonly name: string;
  /** Without quotes. Variables are left as they are written. */
  readonly args: readonly string[];
  readonly file: string;
  readonly line: number;
  /** False inside an `if`, a loop or a definition, and after a `return`. */
  readonly isCertain: boolean;
}

export interface BuildFiles {
  readonly pkg: Package;
  readonly calls: readonly Call[];
  readonly problems: readonly Diagnostic[];
}

/** Reads a package's CMakeLists.txt, and those of the subdirectories that it names outright. */
export function readBuildFiles(pkg: Package): BuildFiles {
  const problems: Diagnostic[] = [];
  const seen = new Set<string>();
  const read = (path: string): string | undefined => {
    const file = join(pkg.dir, path);
    if (basename(file) !== CMAKE_LISTS || !isFile(file) || seen.has(realPath(file))) return undefined;
    seen.add(realPath(file));
    return readText(file);
  };
  const { statements } = readListfiles({
    name: pkg.name,
    dir: pkg.dir,
    read,
    onProblems: (found) => problems.push(...found),
  });
  const calls = statements.map(({ name, args, file, command, conditional, afterReturn }) => ({
    name,
    args: args.map(unquote),
    file: join(pkg.dir, file),
    line: command.line,
    isCertain: !conditional && !afterReturn,
  }));
  return { pkg, calls, problems };
}

/** Whether an argument is what it looks like, with no variable or generator expression in it. */
export function isLiteral(argument: string): boolean {
  return !argument.includes("$");
}
