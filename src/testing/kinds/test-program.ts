import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { remove } from "../../system/files.js";
import { describeExit, type Exit, isSuccess, type ProcessSpec, runProcess } from "../../system/process/process.js";
import { runAction } from "../../system/action.js";
import type { TestContext } from "../planned-test.js";
import { type Reading, readJunit } from "../results/junit-read.js";
import { OutputTail } from "../results/output.js";
import { countResults, hasFailed, joinResults, type Results, synthesiseFailure } from "../results/results.js";

/** A program that runs test cases and reports on them. */
export interface TestProgram extends Pick<ProcessSpec, "cwd" | "env" | "onOutput"> {
  readonly name: string;
  /** The command, given the flag `--gtest_output=xml:FILE` that tells it where to write. */
  readonly argv: (outputFlag: string) => readonly string[];
  /** In seconds. */
  readonly timeout: number;
  /** For a program that may report in another way than by a JUnit file. */
  readonly read?: (file: string) => Promise<Reading>;
}

/** Runs a program once, as one action, and joins how it ended with what it reported. */
export async function runTestProgram(program: TestProgram, context: TestContext): Promise<Results> {
  const { name, cwd, env, timeout, read = readJunit } = program;
  // A new folder for each run, so that no earlier result can be taken for this one's.
  const folder = mkdtempSync(join(context.scratch, "run-"));
  const file = join(folder, "results.xml");
  const argv = program.argv(`--gtest_output=xml:${file}`);
  const tail = new OutputTail();
  const onOutput: ProcessSpec["onOutput"] = (chunk, stream) => {
    tail.add(chunk);
    program.onOutput?.(chunk, stream);
    context.onOutput?.(chunk);
  };
  try {
    // The runner reports the whole test as an action; this inner one only carries the program's time limit.
    const { value: exit, timedOut } = await runAction(
      { pkg: context.pkg.name, step: "test", label: name, maxDuration: timeout },
      { signal: context.signal, report: () => undefined },
      (signal) => runProcess({ argv, cwd, env, signal, onOutput, contain: true }),
    );
    if (context.signal.aborted) return synthesiseFailure(name, `${name} was interrupted`, tail.text());
    const reading = await read(file);
    const fault = timedOut ? `timed out after ${timeout} s` : faultOf(exit, reading);
    const reported = joinResults([...("cases" in reading ? [reading] : []), { cases: [], output: tail.text() }]);
    if (fault === undefined) return reported;
    const failure = synthesiseFailure(name, `${name} ${fault}`, reported.output);
    return joinResults([reported, { ...failure, ending: timedOut ? "timed-out" : undefined }]);
  } finally {
    remove(folder);
  }
}

/** What went wrong that the program's own results do not show. */
function faultOf(exit: Exit, reading: Reading): string | undefined {
  if (exit.kind === "signalled") return `crashed: it ${describeExit(exit)}`;
  if (exit.kind === "unstartable") return describeExit(exit);
  const status = isSuccess(exit) ? "" : `${describeExit(exit)} and `;
  if ("problem" in reading) return status + reading.problem;
  if (countResults(reading).tests === 0) return `${status}wrote empty results: it ran no test cases`;
  if (isSuccess(exit)) return undefined;
  if (!hasFailed(reading)) return `${describeExit(exit)}, though its results show no failure`;
  // A shell between us and the program reports its death by a signal as 128 plus that signal.
  return exit.code > 128 ? describeExit(exit) : undefined;
}
