import { BuildProgress } from "../../report/build-progress.js";
import { printTroubles } from "../../report/build-summary.js";
import { Terminal } from "../../report/terminal.js";
import { TestProgress } from "../../report/test-progress.js";
import { printTestRun, testJson } from "../../report/test-report.js";
import { testList } from "../../report/test-summary.js";
import { chooseResultsFolder } from "../../testing/results/results-folder.js";
import type { Suite } from "../../testing/suite.js";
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
  const report = (event: TestRunEvent): void => {
    show(event);
    listen?.(event);
  };
  if (options.list) return list(await listTests(request, { signal, report }), options);

  const { outcomes, notRun } = await testPackages(request, { signal, report }).finally(() => terminal.stopLive());
  printTestRun(
    { outcomes, notRun, resultsFolder: request.resultsFolder, repeatCommand: ({ test }) => repeatTest(test, options) },
    { json: options.json, env },
  );
  return outcomes.some(({ verdict }) => verdict === "failed") ? exitStatus.failure : exitStatus.success;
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
        for (const warning of event.warnings) terminal.printDiagnostic(warning);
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
  if (json) printJson({ tests: tests.map(testJson) });
  else process.stdout.write(testList(tests));
  return tests.length < suite.tests.length ? exitStatus.failure : exitStatus.success;
}
