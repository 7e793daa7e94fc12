// A script reads variables from its interpreter's copy of the environment, unobserved. But its text names them.
import { readFileSync } from "node:fs";
import { isSystemPath } from "../../installed/system-folders.js";
import type { Observer } from "./observer.js";
import type { Fact } from "./probes.js";

const LARGEST_SCRIPT = 2 ** 20;
/** As shells, Make, Python, Perl, Ruby and Node spell it. */
const VARIABLE = /(?:\$(?!ENV\{)[{(]?|\b(?:environ(?:\.get)?|getenv|ENV|process\.env)\W{1,3})([A-Za-z_]\w*)/g;
/** A program that uses its environment may hold the names anywhere. */
const USES_ENVIRONMENT = /\b(environ|getenv|process\.env)\b/;
const QUOTED_NAME = /["']([A-Z][A-Z\d_]+)["']/g;

/** The variables that a command names, or a text file that it read. */
export function variablesNamedIn(command: string, read: readonly Fact[], observer: Observer): string[] {
  const texts = read.flatMap(({ kind, subject }) => {
    const stats = kind === "file" && !isSystemPath(subject) ? observer.state(subject) : undefined;
    return stats?.isFile() && stats.size <= LARGEST_SCRIPT ? textOf(subject) : [];
  });
  const matches = [command, ...texts].flatMap((text) => [
    ...text.matchAll(VARIABLE),
    ...(USES_ENVIRONMENT.test(text) ? text.matchAll(QUOTED_NAME) : []),
  ]);
  return [...new Set(matches.map(([, name = ""]) => name))];
}

function textOf(file: string): string[] {
  try {
    const bytes = readFileSync(file);
    return bytes.includes(0) ? [] : [bytes.toString("latin1")];
  } catch {
    return [];
  }
}
