// Runs planned tests side by side, and writes their results.
import { join } from "node:path";
import { rosVariables } from "../make/environment.js";
import { type Action, runAction, type Supervision, type WorkEvent } from "../system/action.js";
import { remove } from "../system/files.js";
import { extendPath } from "../system/paths.js";
import type { Package } from "../workspace/package.js";
import { pythonPath } from "../workspace/programs/python.js";
import type { Workspace } from "../workspace/workspace.js";
import type { PlannedTest } from "./planned-test.js";
import { writeJunit } from "./results/junit-write.js";
import { LineRelay } from "./results/output.js";
import { withScratch } from "./results/results-folder.js";
import {
  couldNotRun,
  countResults,
  hasFailed,
  isFailure,
  synthesiseFailure,
  type Counts,
  type Results,
  type TestCase,
} from "./results/results.js";
import { withRetries } from "./retries.js";

export interface RunSettings {
  readonly workspace: Workspace;
  /** Gets a folder per package. */
  readonly resultsFolder: string;
  readonly jobs: number;
  readonly retries: number;
  readonly python?: string;
  /** Publishes what the tests print as `action-output` events. */
  readonly verbose?: boolean;
}

export interface TestOutcome {
  readonly test: PlannedTest;
  readonly verdict: "passed" | "flaky" | "failed";
  readonly attempts: number;
  readonly seconds: number;
  readonly counts: Counts;
  /** The first few cases that failed or were flaky. The results file has the rest. */
  readonly failures: readonly TestCase[];
  readonly resultsFile: string;
}

export type TestEvent = WorkEvent | { readonly kind: "test-ended"; readonly outcome: TestOutcome };

const MAX_FAILURES_KEPT = 20;

/** Runs every test, whatever the others do, and writes a JUnit file for each. Ctrl-C leaves out those not yet begun. */
export async function runTests(
  tests: readonly PlannedTest[],
  settings: RunSettings,
  supervision: Supervision<TestEvent>,
): Promise<TestOutcome[]> {
  for (const test of tests) remove(resultsFileOf(test, settings));
  const outcomes = new Map<PlannedTest, TestOutcome>();
  const waiting = [...tests];
  const work = async (): Promise<void> => {
    for (let test = waiting.shift(); test && !supervision.signal.aborted; test = waiting.shift()) {
      const outcome = await runTest(test, settings, supervision);
      outcomes.set(test, outcome);
      supervision.report({ kind: "test-ended", outcome });
    }
  };
  // A worker that cannot write its results must not leave the others running behind our back.
  const workers = await Promise.allSettled(Array.from({ length: Math.min(settings.jobs, tests.length) }, work));
  for (const worker of workers) if (worker.status === "rejected") throw worker.reason;
  return tests.flatMap((test) => outcomes.get(test) ?? []);
}

function resultsFileOf(test: PlannedTest, { resultsFolder }: RunSettings): string {
  return join(resultsFolder, test.pkg.name, test.resultsName);
}

async function runTest(test: PlannedTest, settings: RunSettings, supervision: Supervision): Promise<TestOutcome> {
  const action: Action = { pkg: test.pkg.name, step: "test", label: test.name };
  const retries = test.unbuilt ? 0 : settings.retries;
  const { value, seconds } = await runAction(
    action,
    supervision,
    (signal) => withRetries(retries, signal, () => attempt(test, action, settings, supervision)),
    ({ results }) => !hasFailed(results),
  );
  const { results, attempts } = value;
  const resultsFile = resultsFileOf(test, settings);
  writeJunit(resultsFile, { ...results, name: `${test.pkg.name}/${test.name}`, seconds });

  const failed = hasFailed(results);
  const failures = results.cases.filter((each) => (failed ? isFailure(each) : each.flaky)).slice(0, MAX_FAILURES_KEPT);
  const verdict = failed ? "failed" : failures.length > 0 ? "flaky" : "passed";
  return { test, verdict, attempts, seconds, counts: countResults(results), failures, resultsFile };
}

async function attempt(
  test: PlannedTest,
  action: Action,
  settings: RunSettings,
  { signal, report }: Supervision,
): Promise<Results> {
  const { pkg } = test;
  const { workspace, python, resultsFolder, verbose } = settings;
  const relay = verbose ? new LineRelay((text) => report({ kind: "action-output", action, text })) : undefined;
  return withScratch(join(resultsFolder, pkg.name), async (scratch) => {
    try {
      const env = testEnvironment(pkg, settings);
      return await test.run({ workspace, pkg, env, python, scratch, signal, report, onOutput: relay?.add });
    } catch (error) {
      if (signal.aborted) return synthesiseFailure(test.name, `${test.name} was interrupted`);
      return couldNotRun(test.name, error);
    } finally {
      relay?.finish();
    }
  });
}

function testEnvironment(pkg: Package, { workspace, resultsFolder }: RunSettings): NodeJS.ProcessEnv {
  const { env } = workspace;
  return {
    ...env,
    ...rosVariables(workspace, workspace.strict),
    ROS_TEST_RESULTS_DIR: resultsFolder,
    PYTHONPATH: extendPath(pythonPath(workspace, [pkg]), env.PYTHONPATH),
    // What a test printed just before it died is what its author needs to see.
    PYTHONUNBUFFERED: "1",
    // Python trusts a cached module if its source has the same size and was saved in the same second.
    PYTHONDONTWRITEBYTECODE: "1",
  };
}
