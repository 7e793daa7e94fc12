// Runs planned tests side by side, and writes their results.
import { rosVariables } from "../make/environment.js";
import { type Action, runAction, type Supervision, type WorkEvent } from "../system/action.js";
import { extendPath } from "../system/paths.js";
import { libraryVariables } from "../workspace/programs/library-path.js";
import { pluginVariables } from "../workspace/programs/plugin-index.js";
import { pythonPath } from "../workspace/programs/python.js";
import type { Workspace } from "../workspace/workspace.js";
import type { GroupRun, PlannedTest, Runnable, TestContext, TestEntry, TimedResults } from "./planned-test.js";
import { withPython2Hint } from "./results/python2-hint.js";
import { LineRelay } from "./results/output.js";
import type { ResultsFolder } from "./results/results-folder.js";
import {
  couldNotRun,
  countResults,
  hasFailed,
  isFailure,
  notRun,
  synthesiseFailure,
  type Counts,
  type Results,
  type TestCase,
} from "./results/results.js";
import { type Attempted, withRetries } from "./retries.js";
import { projectVariables } from "../workspace/projects.js";

export interface RunSettings {
  readonly workspace: Workspace;
  readonly folder: ResultsFolder;
  readonly jobs: number;
  readonly retries: number;
  readonly python?: string;
  /** Publishes what the tests print as `action-output` events. */
  readonly verbose?: boolean;
}

export interface TestOutcome {
  readonly test: TestEntry;
  readonly verdict: "passed" | "flaky" | "failed" | "not-run";
  readonly attempts: number;
  readonly seconds: number;
  readonly counts: Counts;
  /** The first few cases that failed or were flaky. The results file has the rest. */
  readonly failures: readonly TestCase[];
  readonly resultsFile: string;
}

export type TestEvent = WorkEvent | { readonly kind: "test-ended"; readonly outcome: TestOutcome };

type RunnableTest = TestEntry & Runnable;

const MAX_FAILURES_KEPT = 20;

export function hasPassed({ verdict }: TestOutcome): boolean {
  return verdict === "passed" || verdict === "flaky";
}

/** Gives every test an outcome and a JUnit file, whatever the others do, and after Ctrl-C too. */
export async function runTests(
  tests: readonly PlannedTest[],
  settings: RunSettings,
  supervision: Supervision<TestEvent>,
): Promise<TestOutcome[]> {
  const { signal, report } = supervision;
  const outcomes = new Map<TestEntry, TestOutcome>();
  const end = (test: TestEntry, attempted: Attempted, seconds = 0): void => {
    const outcome = outcomeOf(test, attempted, seconds, settings.folder.record(test, attempted.results, seconds));
    outcomes.set(test, outcome);
    report({ kind: "test-ended", outcome });
  };

  const jobs = new Map<GroupRun | RunnableTest, RunnableTest[]>();
  for (const test of tests) {
    if ("foregone" in test) {
      end(test, { results: test.foregone, attempts: 0 });
      continue;
    }
    settings.folder.expect(test);
    const key = test.group?.run ?? test;
    if (!jobs.get(key)?.push(test)) jobs.set(key, [test]);
  }

  const waiting = jobs.values();
  const work = async (): Promise<void> => {
    for (const job of waiting) {
      const firsts = signal.aborted ? undefined : await runGroup(job, settings, supervision);
      for (const test of job) {
        const first = test.group && firsts?.get(test.group.member);
        if (first === undefined && signal.aborted) {
          end(test, { results: notRun(test.name, "the run was interrupted"), attempts: 0 });
        } else {
          const began = performance.now() - 1000 * (first?.seconds ?? 0);
          const attempted = await runTest(test, first?.results, settings, supervision);
          end(test, attempted, (performance.now() - began) / 1000);
        }
      }
    }
  };
  // A worker that cannot write its results must not leave the others running behind our back.
  const workers = await Promise.allSettled(Array.from({ length: Math.min(settings.jobs, jobs.size) }, work));
  for (const worker of workers) if (worker.status === "rejected") throw worker.reason;
  return tests.flatMap((test) => outcomes.get(test) ?? []);
}

function outcomeOf(
  test: TestEntry,
  { results, attempts }: Attempted,
  seconds: number,
  resultsFile: string,
): TestOutcome {
  const failed = hasFailed(results);
  const failures = results.cases.filter((each) => (failed ? isFailure(each) : each.flaky)).slice(0, MAX_FAILURES_KEPT);
  const ofRun = failed ? "failed" : failures.length > 0 ? "flaky" : "passed";
  const verdict = results.ending === "not-run" ? "not-run" : ofRun;
  return { test, verdict, attempts, seconds, counts: countResults(results), failures, resultsFile };
}

/** The first attempt of tests that run together. */
async function runGroup(
  job: readonly RunnableTest[],
  settings: RunSettings,
  supervision: Supervision,
): Promise<Map<number, TimedResults> | undefined> {
  const [test] = job;
  if (test?.group === undefined) return undefined;
  const { run } = test.group;
  const members = job.flatMap(({ group }) => group?.member ?? []);
  return inContext(test, actionOf(test), settings, supervision, (context) => run(members, context));
}

async function runTest(
  test: RunnableTest,
  first: Results | undefined,
  settings: RunSettings,
  supervision: Supervision,
): Promise<Attempted> {
  const { retries } = settings;
  const action = actionOf(test);
  const attempt = (): Promise<Results> =>
    inContext(test, action, settings, supervision, (context) =>
      test.run(context).then(withPython2Hint, (error: unknown) => {
        if (context.signal.aborted) return synthesiseFailure(test.name, `${test.name} was interrupted`);
        return couldNotRun(test.name, error);
      }),
    );
  // A group publishes its own actions.
  if (first !== undefined) return withRetries(retries, supervision.signal, attempt, first);
  const { value } = await runAction(
    action,
    supervision,
    (signal) => withRetries(retries, signal, attempt),
    ({ results }) => (results.ending === "timed-out" ? "preempted" : !hasFailed(results)),
  );
  return value;
}

function actionOf({ pkg, name }: TestEntry): Action {
  return { pkg: pkg.name, step: "test", label: name };
}

async function inContext<T>(
  test: RunnableTest,
  action: Action,
  settings: RunSettings,
  { signal, report }: Supervision,
  work: (context: TestContext) => Promise<T>,
): Promise<T> {
  const { pkg } = test;
  const { workspace, python, folder, verbose } = settings;
  const relay = verbose ? new LineRelay((text) => report({ kind: "action-output", action, text })) : undefined;
  const env = await testEnvironment(test, settings);
  return folder
    .withScratch(pkg, (scratch) => work({ workspace, pkg, env, python, scratch, signal, report, onOutput: relay?.add }))
    .finally(() => relay?.finish());
}

async function testEnvironment(
  { pkg, programs = [] }: RunnableTest,
  { workspace, folder }: RunSettings,
): Promise<NodeJS.ProcessEnv> {
  const ofRos = { ...workspace.env, ...rosVariables(workspace, workspace.strict) };
  const env = { ...ofRos, ...projectVariables(workspace, ofRos) };
  return {
    ...env,
    ...(await pluginVariables(workspace, env)),
    ...folder.variables,
    ...libraryVariables(workspace, pkg, programs, env),
    PYTHONPATH: extendPath(pythonPath(workspace, [pkg]), env.PYTHONPATH),
    // What a test printed just before it died is what its author needs to see.
    PYTHONUNBUFFERED: "1",
    // Python trusts a cached module if its source has the same size and was saved in the same second.
    PYTHONDONTWRITEBYTECODE: "1",
  };
}
