import type { Failure } from "../../make/events.js";
import { BuildProgress } from "../../report/build-progress.js";
import { printTroubles } from "../../report/build-summary.js";
import { Terminal } from "../../report/terminal.js";
import { TestProgress } from "../../report/test-progress.js";
import { printTestRun, testJson } from "../../report/test-report.js";
import { isEmpty, isPass, testList, type TestRun } from "../../report/test-summary.js";
import { diagnostic } from "../../system/diagnostic.js";
import { chooseResultsFolder } from "../../testing/results/results-folder.js";
import type { LeftOut, Suite } from "../../testing/suite.js";
import { listTests, testPackages, type TestRequest, type TestRunEvent } from "../../testing/test-run.js";
import { requirePython } from "../../installed/interpreters.js";
import { selectionFrom, settingsFrom } from "../build-options.js";
import { openForBuild, repeatCommand } from "../building.js";
import { defineCommand, exitStatus, printJson, type Run } from "../command.js";
import { addInspectOptions, runInspected } from "../inspecting.js";
import type { Inspected } from "../job.js";
import { addTestOptions, criteriaFrom, repeatTest, type TestOptions } from "../test-options.js";

export const run: Run = (invocation) => {
  const command = addTestOptions(
    defineCommand("test", "Build packages, run their tests, and write JUnit results.", [
      "tsbuild test                       the package around this folder, or all below it",
      "tsbuild test arm --filter test_reach --verbose",
      "tsbuild test --all --since origin/main --shard 1/4 --retries 1 --results-dir results",
    ]),
  );
  addInspectOptions(command).parse(invocation.args, { from: "user" });
  const options = command.opts<TestOptions>();
  return runInspected(invocation, { command: "test", names: command.args, options, run: test });
};

async function test(invocation: Inspected, names: readonly string[], options: TestOptions): Promise<number> {
  const { env, signal, listen } = invocation;
  const request = requestFrom(invocation, names, options);
  const terminal = new Terminal(process.stderr, env);
  const show = showRun(terminal, options);
  const shownFailures: Failure[] = [];
  const report = (event: TestRunEvent): void => {
    if (event.kind === "build-ended") shownFailures.push(...event.results.flatMap(({ failure }) => failure ?? []));
    show(event);
    listen?.(event);
  };
  const noteIfEmpty = (chosen: readonly unknown[], leftOut: readonly LeftOut[]): boolean => {
    const isRefused = Boolean(options.requireTests) && isEmpty(chosen, leftOut);
    const hint = "check the packages, filters and label that were given";
    if (isRefused)
      terminal.printDiagnostic(diagnostic("error", "--require-tests was given, and no test is selected", { hint }));
    return isRefused;
  };
  if (options.list) {
    const suite = await listTests(request, { signal, report });
    const status = list(suite, options);
    return noteIfEmpty(suite.tests, suite.leftOut) ? exitStatus.failure : status;
  }

  const run: TestRun = {
    ...(await testPackages(request, { signal, report }).finally(() => terminal.stopLive())),
    requiresTests: options.requireTests,
    resultsFolder: request.resultsFolder,
    repeatCommand: ({ test }) => repeatTest(test, options),
  };
  printTestRun(run, { json: options.json, env, shownFailures });
  noteIfEmpty(run.outcomes, run.leftOut);
  return isPass(run) ? exitStatus.success : exitStatus.failure;
}

function requestFrom(invocation: Inspected, names: readonly string[], options: TestOptions): TestRequest {
  const { cwd, env } = invocation;
  return {
    workspace: openForBuild(invocation, options),
    python: options.python === undefined ? undefined : requirePython(options.python, env),
    resultsFolder: chooseResultsFolder(options.resultsDir, cwd, env),
    selection: selectionFrom(invocation, names, options),
    since: options.since,
    criteria: criteriaFrom(options, env),
    settings: settingsFrom(invocation, options),
    prebuilt: options.build ? undefined : { tree: options.buildDir },
    retries: options.retries ?? 0,
  };
}

/** Shows the build's progress and its failures, and then the tests' progress. */
function showRun(terminal: Terminal, options: TestOptions): (event: TestRunEvent) => void {
  const building = new BuildProgress(terminal, options);
  const testing = new TestProgress(terminal);
  let current: BuildProgress | TestProgress = building;
  return (event) => {
    switch (event.kind) {
      case "planned":
        return;
      case "build-started":
      case "package-ended":
        return building.show(event);
      case "build-ended":
        terminal.stopLive();
        return printTroubles(terminal, event.results, repeatCommand(options, event.settings));
      case "suite-planned":
        terminal.stopLive();
        for (const warning of event.warnings) terminal.printDiagnostic(warning);
        testing.total = event.total;
        current = testing;
        return;
      case "test-ended":
        return testing.show(event);
      default:
        return current.show(event);
    }
  };
}

function list(suite: Suite, { json }: TestOptions): number {
  const tests = suite.tests.filter(({ kind }) => kind !== "build");
  for (const fault of suite.tests) {
    const isUnexplained = fault.kind === "build" && "foregone" in fault && fault.foregone.ending === "not-run";
    if (isUnexplained) process.stderr.write(`${fault.foregone.cases[0]?.message}\n`);
  }
  if (json) printJson({ tests: tests.map(testJson) });
  else process.stdout.write(testList(tests));
  return tests.length < suite.tests.length ? exitStatus.failure : exitStatus.success;
}
