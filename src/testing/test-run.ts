// A test run from start to end, for the command and the API alike: plan, clear old results, build, choose, run.
import type { BuildSettings } from "../make/build-settings.js";
import type { BuildEvent, PackageResult } from "../make/events.js";
import { build } from "../make/make.js";
import { type Plan, planBuild, type Selection, selectPackages } from "../make/plan.js";
import type { Supervision } from "../system/action.js";
import type { Diagnostic } from "../system/diagnostic.js";
import type { Package } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";
import { foreignTestWarnings } from "./kinds/foreign.js";
import { runTests, type TestEvent, type TestOutcome } from "./runner.js";
import { type Criteria, unmatchedFilterWarnings } from "./selection.js";
import { affectedSince, narrowPlan } from "./since.js";
import { type Built, clearResults, lastBuild, planSuite, type Suite } from "./suite.js";

export interface TestRequest {
  readonly workspace: Workspace;
  readonly selection: Selection;
  /** A Git commit: only the packages that changed since, and their dependants, are tested. */
  readonly since?: string;
  readonly criteria: Criteria;
  /** The run sets the goal, and goes on past failures, whatever these say. */
  readonly settings: BuildSettings;
  /** Builds nothing, and takes what the last build left: ours, or plain CMake's in `tree`. */
  readonly prebuilt?: { readonly tree?: string };
  readonly resultsFolder: string;
  readonly retries: number;
  readonly python?: string;
}

export type TestRunEvent =
  | { readonly kind: "planned"; readonly plan: Plan }
  | BuildEvent
  | { readonly kind: "build-ended"; readonly results: readonly PackageResult[]; readonly settings: BuildSettings }
  | { readonly kind: "suite-planned"; readonly warnings: readonly Diagnostic[] }
  | TestEvent;

type Supervised = Supervision<TestRunEvent>;

/** Failures of builds and of tests are outcomes. `notRun` counts the tests that an interruption left out. */
export async function testPackages(
  request: TestRequest,
  supervision: Supervised,
): Promise<{ outcomes: TestOutcome[]; notRun: number }> {
  const { workspace, criteria, settings, resultsFolder, retries, python } = request;
  const { selected, plan } = await planPackages(request, supervision);
  // Before the build, which may never end well. A shard must first learn which results are the other shards'.
  if (!criteria.shard) clearResults(resultsFolder, selected);
  const built = await (request.prebuilt ? readPackages : buildPackages)(request, plan, supervision);
  const { tests, elsewhere } = chooseSuite(built, criteria, supervision);
  if (criteria.shard) clearResults(resultsFolder, selected, elsewhere);

  const { jobs, verbose } = settings;
  const outcomes = await runTests(tests, { workspace, resultsFolder, jobs, verbose, python, retries }, supervision);
  return { outcomes, notRun: tests.length - outcomes.length };
}

/** What `testPackages` would run. It compiles nothing, and leaves the results alone. */
export async function listTests(request: TestRequest, supervision: Supervised): Promise<Suite> {
  const { plan } = await planPackages(request, supervision);
  return chooseSuite(await readPackages(request, plan, supervision), request.criteria, supervision);
}

/** The packages that the user means, and the plan that builds those of them that `since` leaves. */
async function planPackages(
  { workspace, selection: given, since, resultsFolder }: TestRequest,
  { report }: Supervised,
): Promise<{ selected: Package[]; plan: Plan }> {
  const selection = { ...given, keepGoing: true };
  const skipped = new Set(selection.skip?.map((name) => workspace.require(name)));
  const selected = selectPackages(workspace, selection).selected.filter((pkg) => !skipped.has(pkg));
  const affected =
    since === undefined
      ? undefined
      : await affectedSince(workspace, selected, { ref: since, cwd: selection.cwd, resultsFolder });
  const whole = planBuild(workspace, selection);
  const plan = affected ? narrowPlan(whole, affected) : whole;
  report({ kind: "planned", plan });
  return { selected, plan };
}

async function buildPackages(request: TestRequest, plan: Plan, supervision: Supervised): Promise<Built[]> {
  const { workspace, selection } = request;
  const settings: BuildSettings = { ...request.settings, goal: "tests", keepGoing: true };
  const results = await build({ workspace, plan, settings, cwd: selection.cwd }, supervision);
  supervision.report({ kind: "build-ended", results, settings });
  return results.filter(({ requested }) => requested);
}

/** Learns what the requested packages declare: from their last build if the request allows, else by configuring. */
async function readPackages(request: TestRequest, plan: Plan, { signal, report }: Supervised): Promise<Built[]> {
  const { workspace, selection, prebuilt } = request;
  const requested = plan.filter((planned) => planned.requested);
  const known = prebuilt ? requested.flatMap((planned) => lastBuild(planned, prebuilt.tree) ?? []) : [];
  const unknown = requested.filter(({ pkg }) => !known.some((built) => built.pkg === pkg));
  const settings: BuildSettings = { ...request.settings, goal: "model", keepGoing: true, preClean: false };
  const results = await build(
    { workspace, plan: unknown.map((planned) => ({ ...planned, after: [] })), settings, cwd: selection.cwd },
    { signal, report: () => undefined },
  );
  report({ kind: "build-ended", results, settings });
  return [...known, ...results];
}

function chooseSuite(built: readonly Built[], criteria: Criteria, { report }: Supervised): Suite {
  const suite = planSuite(built, criteria);
  const unmatched = unmatchedFilterWarnings(suite.declared, criteria.filters);
  report({ kind: "suite-planned", warnings: [...built.flatMap(foreignTestWarnings), ...unmatched] });
  return suite;
}
