import { readFileSync } from "node:fs";
import { listFolder } from "../files.js";

interface ProcessEntry {
  readonly pid: number;
  readonly group: number;
  readonly session: number;
  /** The group that gets Ctrl-C from this process's terminal; -1 when it has none. */
  readonly foregroundGroup: number;
  /** Clock ticks since boot. */
  readonly started: number;
  /** Dead, and only waiting for its parent to notice. */
  readonly zombie: boolean;
}

/** A file of /proc about one process; empty once the process is gone, or when it belongs to another user. */
export function processFile(pid: number | "self", name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, "latin1");
  } catch {
    return "";
  }
}

function processEntry(pid: number): ProcessEntry | undefined {
  const stat = processFile(pid, "stat");
  if (stat === "") return undefined;
  // The program's name comes first, in brackets, and may itself hold spaces and brackets.
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return {
    pid,
    zombie: fields[0] === "Z",
    group: Number(fields[2]),
    session: Number(fields[3]),
    foregroundGroup: Number(fields[5]),
    started: Number(fields[19]),
  };
}

/** The processes that are no older than this one, and so may descend from it. None where there is no /proc. */
export function youngerProcesses(): ProcessEntry[] {
  const birth = processEntry(process.pid)?.started ?? 0;
  return listFolder("/proc")
    .filter((name) => /^\d+$/.test(name))
    .flatMap((name) => processEntry(Number(name)) ?? [])
    .filter(({ pid, started }) => started >= birth && pid !== process.pid);
}

/** Whether Ctrl-C at a terminal reaches this process's group. */
export function isInForeground(): boolean {
  const self = processEntry(process.pid);
  return self?.group === self?.foregroundGroup;
}

/** Signals a process or, given a negative number, a group. */
export function sendSignal(target: number, signal: NodeJS.Signals): void {
  try {
    process.kill(target, signal);
  } catch {
    // It is already gone.
  }
}
