import { dirname, join, resolve } from "node:path";
import { parseCMake } from "../listfiles/syntax.js";
import { type Diagnostic, diagnosticsOf } from "../system/diagnostic.js";
import { isFile, isWithin } from "../system/files.js";
import { realPath } from "../system/paths.js";
import { readText } from "../system/text.js";
import type { Package } from "../workspace/package.js";

/** A command in a CMakeLists, read and not evaluated. */
export interface Call {
  /** In lower case, with the old prefix rospack_ as rosbuild_. */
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

const BLOCKS = ["if", "foreach", "while", "function", "macro"];

/** Reads a package's CMakeLists.txt, and those of the subdirectories that it names outright. */
export function readBuildFiles(pkg: Package): BuildFiles {
  const calls: Call[] = [];
  const problems: Diagnostic[] = [];
  const seen = new Set<string>();

  function read(file: string, isReached: boolean): void {
    if (!isFile(file) || seen.has(realPath(file)) || !isWithin(pkg.dir, file)) return;
    seen.add(realPath(file));
    let depth = 0;
    let mayHaveReturned = !isReached;
    try {
      for (const command of parseCMake(readText(file), file).commands) {
        const name = command.name.toLowerCase().replace(/^rospack_/, "rosbuild_");
        const args = command.args.map(({ text }) => text.replace(/^"(.*)"$/s, "$1"));
        const isCertain = depth === 0 && !mayHaveReturned;
        calls.push({ name, args, file, line: command.line, isCertain });
        if (BLOCKS.includes(name)) depth++;
        if (BLOCKS.some((block) => name === `end${block}`)) depth--;
        if (name === "return") mayHaveReturned = true;
        if (name === "add_subdirectory") read(resolve(dirname(file), args[0] ?? "", "CMakeLists.txt"), isCertain);
      }
    } catch (error) {
      problems.push(...diagnosticsOf(error));
    }
  }

  read(join(pkg.dir, "CMakeLists.txt"), true);
  return { pkg, calls, problems };
}

/** Whether an argument is what it looks like, with no variable or generator expression in it. */
export function isLiteral(argument: string): boolean {
  return !argument.includes("$");
}
