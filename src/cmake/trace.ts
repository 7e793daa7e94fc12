// Reads CMake's trace for the few commands whose results do not follow from the files and variables that it reads.
import { readFileSync } from "node:fs";
import { join } from "node:path";

export interface Call {
  readonly file: string;
  readonly line: number;
}

export interface NotableCalls {
  /** Those that start a program. */
  readonly commands: readonly Call[];
  readonly clockOrChance: readonly Call[];
  /** Whether a file's size or time may have mattered, though the file was not read. */
  readonly comparesFiles: boolean;
}

const CALL = /^(\/.*?)\((\d+)\):\S* {2}(\w+)\((.*)/gm;
const RUNS_COMMAND = /^(execute_process|exec_program)$/i;
const CLOCK_OR_CHANCE = /^"?(TIMESTAMP|RANDOM)\b/;
const COMPARES_FILES = /^"?(SIZE|TIMESTAMP|COPY|COPY_FILE|INSTALL)\b|\bIS_NEWER_THAN\b/;

export function traceFile(tree: string): string {
  return join(tree, "tsbuild", "trace.txt");
}

export function readNotableCalls(tree: string): NotableCalls {
  const [commands, clockOrChance]: [Call[], Call[]] = [[], []];
  let comparesFiles = false;
  for (const [, file = "", line, name = "", args = ""] of readFileSync(traceFile(tree), "utf8").matchAll(CALL)) {
    if (RUNS_COMMAND.test(name)) commands.push({ file, line: Number(line) });
    else if (!/^string$/i.test(name)) comparesFiles ||= COMPARES_FILES.test(args);
    else if (CLOCK_OR_CHANCE.test(args)) clockOrChance.push({ file, line: Number(line) });
  }
  return { commands, clockOrChance, comparesFiles };
}
