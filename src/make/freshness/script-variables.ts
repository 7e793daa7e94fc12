// A script reads variables from its interpreter's copy of the environment, unobserved. But its text names them.
import { readFileSync } from "node:fs";
import { isSystemPath } from "../../installed/system-folders.js";
import type { Observer } from "./observer.js";
import type { Fact } from "./probes.js";

const LARGEST_SCRIPT = 2 ** 20;
/** As shells, Make, Python, Perl, Ruby and Node spell it. */
const VARIABLE = /(?:\$(?!ENV\{)[{(]?|\b(?:environ(?:\.get)?|getenv|ENV|process\.env)\W{1,3})([A-Za-z_]\w*)/g;

/** The variables that a command names, or a text file that it read. */
export function variablesNamedIn(command: string, read: readonly Fact[], observer: Observer): string[] {
  const texts = read.flatMap(({ kind, subject }) => {
    const stats = kind === "file" && !isSystemPath(subject) ? observer.state(subject) : undefined;
    return stats?.isFile() && stats.size <= LARGEST_SCRIPT ? textOf(subject) : [];
  });
  return [...new Set([command, ...texts].flatMap((text) => [...text.matchAll(VARIABLE)].map(([, name = ""]) => name)))];
}

function textOf(file: string): string[] {
  try {
    const bytes = readFileSync(file);
    return bytes.includes(0) ? [] : [bytes.toString("latin1")];
  } catch {
    return [];
  }
}
