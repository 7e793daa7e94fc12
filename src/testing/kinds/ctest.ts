// Tests that `add_test` declares. CTest lists and runs them, so that each of their properties means what it means there.
import { join, resolve } from "node:path";
import { ctestCommand, ctestFolders, excludedBinaries } from "../../cmake/ctest-files.js";
import type { Action, ActionStatus } from "../../system/action.js";
import { displayPath, fail } from "../../system/diagnostic.js";
import { isFile } from "../../system/files.js";
import { captureProcess, describeExit, isSuccess, runProcess } from "../../system/process/process.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Declaration, GroupRun, TestContext, TimedResults } from "../planned-test.js";
import { OutputTail } from "../results/output.js";
import { hasFailed, notRun, type Results, synthesiseFailure } from "../results/results.js";
import type { PackageModel } from "../../model/model.js";
import type { Package } from "../../workspace/package.js";
import { unwrapTest } from "./wrapped.js";
import { withOneStream } from "../../system/shell.js";

/** What `include(CTest)` allows a test that sets no TIMEOUT. */
export const CTEST_TIMEOUT = 1500;

/** These would change the lines that are read here, or send part of them elsewhere. */
const PLAIN_OUTPUT = {
  CTEST_PROGRESS_OUTPUT: undefined,
  CTEST_OUTPUT_ON_FAILURE: undefined,
  CLICOLOR_FORCE: undefined,
};

/** A test with any other property means what only CTest knows. */
const UNDERSTOOD_PROPERTIES = ["DISABLED", "ENVIRONMENT", "LABELS", "TIMEOUT", "WORKING_DIRECTORY"];

const MAX_LINE = 2 ** 16;

interface Listed {
  readonly name: string;
  /** Absent if the program does not exist. */
  readonly command?: readonly string[];
  readonly properties?: readonly { readonly name: string; readonly value: unknown }[];
}

export async function ctestTests(
  { env, signal }: Workspace,
  pkg: Package,
  { model, tree }: { readonly model: PackageModel; readonly tree: string },
): Promise<Declaration[]> {
  const tests: Declaration[] = [];
  for (const cwd of ctestFolders(tree)) {
    const command = ctestCommand(tree);
    const { exit, stdout, stderr } = await captureProcess({
      argv: [...command, "--show-only=json-v1"],
      cwd,
      env,
      signal,
    });
    const listed = isSuccess(exit) ? parseListing(stdout) : undefined;
    if (listed === undefined) fail(`ctest ${describeExit(exit)}, and listed no tests\n${stderr}`.trim());
    if (!isFile(join(cwd, "DartConfiguration.tcl"))) command.push("--timeout", String(CTEST_TIMEOUT));

    const excluded = excludedBinaries(tree);
    const names = listed.map(({ name }) => name);
    const run: GroupRun = (members, context) => runCTest({ command, cwd, names }, members, context);
    for (const [index, { name, command: words = [], properties = [] }] of listed.entries()) {
      const property = (key: string): unknown => properties.find((each) => each.name === key)?.value;
      const member = index + 1;
      const folder = property("WORKING_DIRECTORY") as string | undefined;
      const leftOver = words.find((word) => excluded.has(resolve(folder ?? cwd, word)));
      const marks = { labels: property("LABELS") as string[] | undefined, disabled: property("DISABLED") === true };
      const settings = (property("ENVIRONMENT") ?? []) as string[];
      const variables = Object.fromEntries(settings.map((each) => each.split(/=(.*)/s, 2) as [string, string]));
      const timeout = Number(property("TIMEOUT")) || CTEST_TIMEOUT;
      const unwrapped = properties.every((each) => UNDERSTOOD_PROPERTIES.includes(each.name))
        ? unwrapTest(pkg, model, { name, command: words, cwd: folder ?? cwd, timeout, variables })
        : undefined;
      if (unwrapped !== undefined) {
        tests.push({ ...unwrapped, ...marks });
        continue;
      }
      tests.push({
        name,
        kind: "ctest",
        ...marks,
        obstacle:
          leftOver && `EXCLUDE_FROM_ALL keeps ${displayPath(leftOver)} out of the build, so it may be out of date`,
        group: { run, member },
        run: async (context) =>
          (await run([member], context)).get(member)?.results ?? notRun(name, "the run was interrupted"),
      });
    }
  }
  return tests;
}

function parseListing(text: string): readonly Listed[] | undefined {
  try {
    // CMake code that finds tests may print before the listing begins.
    return (JSON.parse(text.slice(text.search(/^\{$/m))) as { tests: Listed[] }).tests;
  } catch {
    return undefined;
  }
}

interface Project {
  readonly command: readonly string[];
  readonly cwd: string;
  /** CTest numbers these from 1. Two may be alike. */
  readonly names: readonly string[];
}

/** One run of CTest, which orders the tests and adds their fixtures. With -V it prefixes all that a test prints. */
async function runCTest(
  { command, cwd, names }: Project,
  members: readonly number[],
  { pkg, env, signal, report, onOutput }: TestContext,
): Promise<Map<number, TimedResults>> {
  const running = new Map<number, { action: Action; time: number; tail: OutputTail }>();
  const ended = new Map<number, TimedResults>();
  let remarks = new OutputTail();
  const nameOf = (member: number): string => names[member - 1] ?? "";

  const end = (member: number, judge: (name: string, output: string) => Results): void => {
    const started = running.get(member);
    if (started === undefined) return;
    const { action, tail } = started;
    const [time, results] = [performance.now(), judge(nameOf(member), tail.text())];
    running.delete(member);
    ended.set(member, { results, seconds: (time - started.time) / 1000 });
    const own: ActionStatus = hasFailed(results) ? "aborted" : "success";
    const status = signal.aborted || results.ending === "timed-out" ? "preempted" : own;
    report({ kind: "action-ended", action, time, status });
  };
  const read = (line: string): void => {
    const [, printer, text] = /^(\d+): (.*)/s.exec(line) ?? [];
    const [, starter] = /^ *Start +(\d+): /.exec(line) ?? [];
    const [, ender, verdict = ""] = /^ *\d+\/\d+ Test +#(\d+): (.*)/s.exec(line) ?? [];
    if (printer !== undefined) {
      const bytes = Buffer.from(`${text}\n`);
      running.get(Number(printer))?.tail.add(bytes);
      onOutput?.(bytes);
    } else if (starter !== undefined) {
      const action: Action = { pkg: pkg.name, step: "test", label: nameOf(Number(starter)) };
      const time = performance.now();
      running.set(Number(starter), { action, time, tail: new OutputTail() });
      remarks = new OutputTail();
      report({ kind: "action-started", action, time });
    } else if (ender !== undefined) {
      end(Number(ender), (name, output) => resultsOf(name, verdict, output, remarks.text()));
    } else {
      remarks.add(Buffer.from(`${line}\n`));
    }
  };

  let unfinished = "";
  const exit = await runProcess({
    // One stream keeps CTest's complaints beside the tests that they are about.
    argv: withOneStream([...command, "-V", "-I", `0,0,0,${members.join(",")}`]),
    cwd,
    env: { ...env, ...PLAIN_OUTPUT },
    signal,
    contain: true,
    onOutput(chunk) {
      const lines = (unfinished + chunk.toString("latin1")).split("\n");
      unfinished = (lines.pop() ?? "").slice(0, MAX_LINE);
      for (const line of lines) read(Buffer.from(line, "latin1").toString());
    },
  });

  const fate = signal.aborted ? "was interrupted" : `was cut short: ctest ${describeExit(exit)}`;
  for (const member of running.keys())
    end(member, (name, output) => synthesiseFailure(name, `${name} ${fate}`, output));
  for (const member of signal.aborted ? [] : members.filter((each) => !ended.has(each))) {
    const reason = `ctest ${describeExit(exit)} without starting it`;
    ended.set(member, { results: notRun(nameOf(member), reason, remarks.text()), seconds: 0 });
  }
  return ended;
}

/** `line` is what follows the number in CTest's line for a test that has ended. */
function resultsOf(name: string, line: string, output: string, remarks: string): Results {
  const said = line.startsWith(name) ? line.slice(name.length) : line;
  const words = said
    .replace(/^[ .]*|\s+[\d.]+ sec$/g, "")
    .replace(/\*\*\*/, " ")
    .replace(/\s+/g, " ")
    .trim();
  if (words === "Passed" || words === "Skipped") {
    return { cases: [{ classname: "ctest", name, status: words === "Passed" ? "passed" : "skipped" }], output };
  }
  if (words === "Not Run") return notRun(name, remarks.trim().split("\n", 1)[0] || "CTest could not start it", remarks);
  if (words.startsWith("Timeout")) {
    return { ...synthesiseFailure(name, `${name} timed out`, output), output, ending: "timed-out" };
  }
  return { ...synthesiseFailure(name, `${name} did not pass: CTest says "${words}"`, output), output };
}
