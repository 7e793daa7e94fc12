// Reads what cmake/observe/log-accesses.c wrote: a tree of processes, and what each looked at.
import { readFileSync } from "node:fs";
import { losslessText } from "../../system/encodings/lossless.js";
import type { PathState } from "./probes.js";

const KINDS = {
  r: "read",
  /** Asked whether it is there, or about its size or time. */
  s: "stat",
  l: "list",
  /** Asked where it leads through symbolic links. */
  k: "resolve",
  w: "write",
  d: "remove",
  /** Changed its mode or gave it another name, and left its content alone. */
  m: "touch",
  /** The subject is a path, or a name to look for on `PATH`. */
  x: "spawn",
  v: "variable",
  i: "network",
  /** Looked at files in a way that leaves no record. */
  u: "unseen",
} as const;

export interface Access {
  readonly kind: (typeof KINDS)[keyof typeof KINDS];
  /** A path is absolute, and otherwise as the program spelled it. */
  readonly subject: string;
  /** What was there at the time, if anything. */
  readonly state?: PathState;
}

export interface LoggedProcess {
  /** The binary that ran, which for a script is its interpreter. */
  readonly program: string;
  /** The path by which it was started. */
  calledAs: string;
  /** The command of a shell that was started with `-c`. */
  script?: string;
  /** As `Date.now()` counts. */
  readonly startedAt: number;
  /** Equal accesses are one object throughout a log. */
  readonly accesses: Access[];
  readonly children: LoggedProcess[];
}

/** The processes whose parent is not in the log. */
export function readAccessLog(file: string): LoggedProcess[] {
  const log = losslessText(readFileSync(file));
  const roots: LoggedProcess[] = [];
  // An id may be used again, and then means the later process.
  const byId = new Map<number, LoggedProcess>();
  const accesses = new Map<string, Access>();

  for (let at = 0, end; (end = log.indexOf("\0", at)) >= 0; at = end + 1) {
    const space = log.indexOf(" ", at);
    const id = Number(log.slice(at, space));
    const record = log.slice(space + 1, end);
    const known = accesses.get(record);
    if (known !== undefined) {
      byId.get(id)?.accesses.push(known);
      continue;
    }
    const tab = record.indexOf("\t");
    const [letter = "", subject] = [record[0], record.slice(tab + 1)];
    const numbers = record.slice(1, tab).split(" ").map(Number);
    const process = byId.get(id);
    if (letter === "p") {
      const [parent = 0, seconds = 0, nanoseconds = 0] = numbers;
      const startedAt = milliseconds(seconds, nanoseconds);
      const started = { program: subject, calledAs: subject, startedAt, accesses: [], children: [] };
      (byId.get(parent)?.children ?? roots).push(started);
      byId.set(id, started);
    } else if (process !== undefined && letter === "n") {
      process.calledAs = subject;
    } else if (process !== undefined && letter === "c") {
      process.script = subject;
    } else if (letter in KINDS) {
      const access = { kind: KINDS[letter as keyof typeof KINDS], subject, state: stateFrom(numbers) };
      accesses.set(record, access);
      process?.accesses.push(access);
    }
  }
  return roots;
}

/** These processes and all that they started. */
export function withDescendants(processes: readonly LoggedProcess[]): LoggedProcess[] {
  return processes.flatMap((process) => [process, ...withDescendants(process.children)]);
}

function stateFrom([mode = 0, seconds = 0, nanoseconds = 0, size = 0, ino]: number[]): PathState | undefined {
  return ino === undefined ? undefined : { mode, ctimeMs: milliseconds(seconds, nanoseconds), size, ino };
}

/** To the last bit as Node's `stat` works it out. */
function milliseconds(seconds: number, nanoseconds: number): number {
  return seconds * 1e3 + nanoseconds / 1e6;
}
