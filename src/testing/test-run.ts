// A test run from start to end, for the command and the API alike: plan, clear old results, build, choose, run.
import { basename, join } from "node:path";
import type { BuildSettings } from "../make/build-settings.js";
import { type Plan, planBuild, type Selection, selectPackages } from "../make/plan.js";
import type { Supervision } from "../system/action.js";
import type { Diagnostic } from "../system/diagnostic.js";
import { isWithin } from "../system/files.js";
import { realPath } from "../system/paths.js";
import { type Package, PackageOnDisk } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";
import { buildCandidates, type CandidateEvent, interruptedCandidates, readCandidates } from "./candidates.js";
import { isInsideMakeRule } from "./kinds/make-rule.js";
import { writtenTests } from "./kinds/written.js";
import { ResultsFolder } from "./results/results-folder.js";
import { runTests, type TestEvent, type TestOutcome } from "./runner.js";
import type { Criteria } from "./selection.js";
import { affectedSince } from "./since/affected.js";
import { type Candidate, type LeftOut, planSuite, type Suite } from "./suite.js";
import { isProject } from "../workspace/projects.js";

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
  | CandidateEvent
  | { readonly kind: "suite-planned"; readonly warnings: readonly Diagnostic[]; readonly total: number }
  | TestEvent;

type Supervised = Supervision<TestRunEvent>;

interface TestPlan {
  readonly plan: Plan;
  /** The selected packages that the plan does not request. */
  readonly others: readonly Candidate[];
}

/** Failures of builds and of tests are outcomes, and so is an interruption once the results are held. */
export async function testPackages(
  request: TestRequest,
  supervision: Supervised,
): Promise<{ outcomes: TestOutcome[]; leftOut: readonly LeftOut[] }> {
  const { workspace, selection, criteria, settings, prebuilt, resultsFolder, retries, python } = request;
  const { plan, others } = await planPackages(request, supervision);
  const packages = [...plan.filter(({ requested }) => requested), ...others]
    .map(({ pkg }) => pkg)
    .filter(({ name }) => !selection.skip?.includes(name));

  return ResultsFolder.hold({ path: resultsFolder, packages, env: workspace.env }, supervision, async (folder) => {
    // Before the build, which may never end well. A shard must first learn which results are the other shards'.
    if (!criteria.shard) for (const pkg of packages) await folder.clear(pkg);
    const building = { workspace, plan, settings, cwd: selection.cwd };
    const built = await (
      prebuilt ? readCandidates(building, prebuilt, supervision) : buildCandidates(building, supervision)
    ).catch((error: unknown) => {
      if (!supervision.signal.aborted) throw error;
      return interruptedCandidates(plan);
    });
    const { tests, leftOut } = await chooseSuite(request, [...built, ...others], supervision);
    if (criteria.shard) {
      const elsewhere = new Map(packages.map((pkg) => [pkg, new Set<string>()]));
      for (const { test, choice } of leftOut) if (choice === "--shard") elsewhere.get(test.pkg)?.add(test.resultsName);
      for (const [pkg, keep] of elsewhere) await folder.clear(pkg, keep);
    }

    const { jobs, verbose } = settings;
    const outcomes = await runTests(tests, { workspace, folder, jobs, verbose, python, retries }, supervision);
    return { outcomes, leftOut };
  });
}

/** What `testPackages` would run. It compiles nothing, and leaves the results alone. */
export async function listTests(request: TestRequest, supervision: Supervised): Promise<Suite> {
  const { workspace, selection, settings, prebuilt } = request;
  const { plan, others } = await planPackages(request, supervision);
  const read = await readCandidates({ workspace, plan, settings, cwd: selection.cwd }, prebuilt, supervision);
  return chooseSuite(request, [...read, ...others], supervision);
}

async function planPackages(request: TestRequest, { report }: Supervised): Promise<TestPlan> {
  const { workspace, selection: given, since, resultsFolder } = request;
  const unreadable = unreadableCandidates(workspace, given);
  const skip = given.skip?.filter((name) => workspace.find(name) || !unreadable.some(({ pkg }) => pkg.name === name));
  const selection = { ...given, skip, keepGoing: true };
  const selected = selectPackages(workspace, selection).selected.filter((pkg) => !isInsideMakeRule(pkg, workspace.env));
  const whole = planBuild(workspace, { ...selection, projects: await projectsWithTests(selected) });
  const affected = new Set(
    since === undefined
      ? selected
      : await affectedSince(workspace, selected, { ref: since, cwd: selection.cwd, resultsFolder, report }),
  );
  const plan = narrowPlan(whole, affected);
  report({ kind: "planned", plan });
  const unchanged = selected.filter((pkg) => !affected.has(pkg)).map((pkg): Candidate => ({ pkg, choice: "--since" }));
  return { plan, others: [...unchanged, ...unreadable] };
}

/** A folder that cannot be read may be a package, if the user asked for all that there are in a place. */
function unreadableCandidates(workspace: Workspace, { cwd, names, all, skip }: Selection): Candidate[] {
  const isBelow = names.length === 0 && workspace.around(cwd) === undefined;
  return workspace.unreadable
    .filter((dir) => all || (isBelow && isWithin(realPath(cwd), dir)))
    .map((dir) => {
      const pkg = new PackageOnDisk(basename(dir), dir, "source", {
        file: join(dir, "manifest.xml"),
        env: workspace.env,
      });
      const obstacle = `${dir} cannot be read; mend its permissions, or --skip ${pkg.name}`;
      return { pkg, obstacle, choice: skip?.includes(pkg.name) ? "--skip" : undefined };
    });
}

/** A catkin or plain CMake package that may have tests is needed by a test run. */
async function projectsWithTests(packages: readonly Package[]): Promise<Set<Package>> {
  const found = new Set<Package>();
  for (const pkg of packages.filter(isProject)) {
    const { tests, isComplete } = await writtenTests(pkg);
    if (tests.length > 0 || !isComplete) found.add(pkg);
  }
  return found;
}

/** The part of a plan that these packages need, with only them requested. */
function narrowPlan(plan: Plan, packages: ReadonlySet<Package>): Plan {
  const needed = new Set(packages);
  for (const { pkg, after } of plan.toReversed()) if (needed.has(pkg)) for (const each of after) needed.add(each);
  return plan.filter(({ pkg }) => needed.has(pkg)).map((each) => ({ ...each, requested: packages.has(each.pkg) }));
}

async function chooseSuite(
  request: TestRequest,
  candidates: readonly Candidate[],
  { report }: Supervised,
): Promise<Suite> {
  const suite = await planSuite(request.workspace, candidates, request.criteria);
  report({ kind: "suite-planned", warnings: suite.warnings, total: suite.tests.length });
  return suite;
}
