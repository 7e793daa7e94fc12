import { requirePython } from "../../installed/interpreters.js";
import { build } from "../../make/make.js";
import { type Plan, planBuild, selectPackages } from "../../make/plan.js";
import { printTroubles } from "../../report/build-summary.js";
import { Terminal } from "../../report/terminal.js";
import { testJson } from "../../report/test-json.js";
import { TestProgress } from "../../report/test-progress.js";
import { printTestRun } from "../../report/test-report.js";
import { testList } from "../../report/test-summary.js";
import { diagnostic } from "../../system/diagnostic.js";
import { didYouMean } from "../../system/suggest.js";
import { foreignTestWarnings } from "../../testing/kinds/foreign.js";
import { lastBuild } from "../../testing/last-build.js";
import { chooseResultsFolder } from "../../testing/results/results-folder.js";
import { runTests, type TestEvent } from "../../testing/runner.js";
import { unmatchedFilters } from "../../testing/selection.js";
import { affectedSince, narrowPlan } from "../../testing/since.js";
import { type Built, clearResults, planSuite, type Suite } from "../../testing/suite.js";
import type { Package } from "../../workspace/package.js";
import type { Workspace } from "../../workspace/workspace.js";
import { selectionFrom, settingsFrom } from "../build-options.js";
import { buildAndShow, openForBuild, repeatCommand } from "../building.js";
import { defineCommand, exitStatus, type Invocation, printJson, type Run } from "../command.js";
import { addInspectOptions } from "../inspect-options.js";
import { type Inspected, runInspected } from "../inspecting.js";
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
  const { cwd, env, signal, listen } = invocation;
  const terminal = new Terminal(process.stderr, env);
  const workspace = openForBuild(invocation, options);
  const python = options.python === undefined ? undefined : requirePython(options.python, env);
  const resultsFolder = chooseResultsFolder(options.resultsDir, cwd, env);

  const { selected, plan } = await planPackages(invocation, workspace, names, {
    ...options,
    resultsDir: resultsFolder,
  });
  listen?.({ kind: "planned", plan });
  // Before the build, which may never end well. A shard must first learn which results are the other shards'.
  if (!options.list && !options.shard) clearResults(resultsFolder, selected);
  const built = await prepare(invocation, workspace, plan, options);
  for (const warning of built.flatMap(foreignTestWarnings)) terminal.printDiagnostic(warning);
  const suite = planSuite(built, criteriaFrom(options, env));
  warnOfUnmatched(terminal, suite, options);
  if (options.list) return list(suite, options);
  if (options.shard) clearResults(resultsFolder, selected, suite.elsewhere);

  const { jobs, verbose } = settingsFrom(invocation, options);
  const settings = { workspace, resultsFolder, jobs, verbose, python, retries: options.retries ?? 0 };
  const progress = new TestProgress(terminal);
  const report = (event: TestEvent): void => {
    progress.show(event);
    listen?.(event);
  };
  const outcomes = await runTests(suite.tests, settings, { signal, report });
  const notRun = suite.tests.length - outcomes.length;
  printTestRun(
    { outcomes, resultsFolder, notRun, repeatCommand: ({ test }) => repeatTest(test, options) },
    { json: options.json, env },
  );
  return outcomes.some(({ verdict }) => verdict === "failed") ? exitStatus.failure : exitStatus.success;
}

/** The packages that the user means, and the plan that builds those of them that `--since` leaves. */
async function planPackages(
  invocation: Invocation,
  workspace: Workspace,
  names: readonly string[],
  options: TestOptions & { readonly resultsDir: string },
): Promise<{ selected: Package[]; plan: Plan }> {
  const selection = { ...selectionFrom(invocation, names, options), keepGoing: true };
  const skipped = new Set(options.skip?.map((name) => workspace.require(name)));
  const selected = selectPackages(workspace, selection).selected.filter((pkg) => !skipped.has(pkg));
  if (options.since === undefined) return { selected, plan: planBuild(workspace, selection) };

  const since = { ref: options.since, cwd: invocation.cwd, resultsFolder: options.resultsDir };
  const affected = await affectedSince(workspace, selected, since);
  return { selected, plan: narrowPlan(planBuild(workspace, selection), affected) };
}

/** Builds the requested packages, or only learns what they declare. */
async function prepare(
  invocation: Inspected,
  workspace: Workspace,
  plan: Plan,
  options: TestOptions,
): Promise<Built[]> {
  const settings = { ...settingsFrom(invocation, options), keepGoing: true };
  if (options.build && !options.list) {
    const results = await buildAndShow(
      invocation,
      { workspace, plan, settings: { ...settings, goal: "tests" } },
      options,
    );
    return results.filter(({ requested }) => requested);
  }
  const requested = plan.filter((planned) => planned.requested);
  const known = options.build ? [] : requested.flatMap((planned) => lastBuild(planned, options.buildDir) ?? []);
  const unknown = requested.filter(({ pkg }) => !known.some((built) => built.pkg === pkg));
  const request = {
    workspace,
    plan: unknown.map((planned) => ({ ...planned, after: [] })),
    settings: { ...settings, goal: "model", preClean: false } as const,
    cwd: invocation.cwd,
  };
  const configured = await build(request, { signal: invocation.signal, report: () => undefined });
  printTroubles(new Terminal(process.stderr, invocation.env), configured, repeatCommand(options, request.settings));
  return [...known, ...configured];
}

function warnOfUnmatched(terminal: Terminal, { declared }: Suite, { filter = [] }: TestOptions): void {
  for (const pattern of unmatchedFilters(declared, filter)) {
    const hint =
      didYouMean(
        pattern,
        declared.map(({ name }) => name),
      ) ?? `"tsbuild test --list" names the tests`;
    terminal.printDiagnostic(diagnostic("warning", `--filter "${pattern}" matches no test`, { hint }));
  }
}

function list(suite: Suite, { json }: TestOptions): number {
  const tests = suite.tests.filter(({ kind }) => kind !== "build");
  if (json) printJson({ tests: tests.map(testJson) });
  else process.stdout.write(testList(tests));
  return tests.length < suite.tests.length ? exitStatus.failure : exitStatus.success;
}
