// The loop of `tsbuild fix`: build, edit where the errors point, and again until nothing known is left.
import type { BuildSettings, Goal } from "../make/build-settings.js";
import type { BuildEvent, PackageResult } from "../make/events.js";
import { build } from "../make/make.js";
import { planBuild, type Plan, type Selection } from "../make/plan.js";
import type { Supervision } from "../system/action.js";
import { diagnostic, diagnosticsOf, type Diagnostic } from "../system/diagnostic.js";
import { openWorkspace, type WorkspaceOptions } from "../workspace/open-workspace.js";
import type { Package } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";
import { findingsFor, type Found } from "./engine/build-errors.js";
import { columnsOf } from "./engine/compiler-columns.js";
import { Editable, packagesToFix } from "./engine/editable.js";
import type { Journal } from "./engine/journal.js";
import { passes } from "./fix-rules.js";

/** Each round must bring a file to a state that it has not been in, so only a rule that adds for ever gets here. */
const MOST_ROUNDS = 60;

export interface FixRequest {
  readonly opening: WorkspaceOptions;
  readonly selection: Selection;
  readonly settings: BuildSettings;
}

export type FixEvent = BuildEvent | { readonly kind: "round-ended"; readonly fixes: number };

export interface Mended {
  /** Of the last build, which is the one that `make` would do. */
  readonly results: readonly PackageResult[];
  /** Why a pass, or the loop, could not finish. */
  readonly problems: readonly Diagnostic[];
}

/**
 * Builds without remedies for as long as that leads to edits, so that the sources come to need none. A build with
 * remedies then shows what lies behind the errors that no rule knows.
 */
export async function mend(request: FixRequest, journal: Journal, supervision: Supervision<FixEvent>): Promise<Mended> {
  const { signal, report } = supervision;
  const problems = await runPasses(request, journal, signal);
  for (let round = 1, strict = true, goal: Goal = "tests"; ; round++) {
    const settings = { ...request.settings, strict, goal, preClean: request.settings.preClean && round === 1 };
    const { workspace, plan, results } = await buildAll({ ...request, settings }, supervision);
    const editable = new Editable(workspace, withCarried(packagesToFix(plan), results), signal);
    const findings = await findingsOf(results, editable);
    journal.noteReviews(findings.filter(({ isBesideFix }) => isBesideFix));
    const fixes = round < MOST_ROUNDS ? await journal.apply(findings, editable) : 0;
    report({ kind: "round-ended", fixes });
    if (fixes > 0 || strict || goal === "configure") {
      // What cures a configure is written down before anything is compiled with remedies, and then again without.
      goal =
        fixes === 0 && strict && results.some(({ failure }) => failure?.step === "configure") ? "configure" : "tests";
      strict = fixes > 0;
      continue;
    }

    journal.noteReviews(findings);
    if (round >= MOST_ROUNDS) {
      const hint = "look at them, then run this again";
      problems.push(diagnostic("error", `the edits have not ended after ${MOST_ROUNDS} builds`, { hint }));
    }
    if (!request.settings.strict) return { results, problems };
    // Remedies have shown what to write, but the verdict that was asked for is that of a build without them.
    const opening = { ...request.opening, strict: true };
    const last = await buildAll({ ...request, opening, settings: { ...settings, strict: true } }, supervision);
    return { results: last.results, problems };
  }
}

async function buildAll(
  { opening, selection, settings }: FixRequest,
  supervision: Supervision<FixEvent>,
): Promise<{ workspace: Workspace; plan: Plan; results: PackageResult[] }> {
  const workspace = openWorkspace(opening);
  const plan = planBuild(workspace, { ...selection, keepGoing: true });
  const now = { ...settings, keepGoing: true };
  const results = await build({ workspace, plan, settings: now, cwd: selection.cwd }, supervision);
  return { workspace, plan, results: results.map(withoutTestData) };
}

/** The hosts of old test data are mostly gone, and no test is run here. */
function withoutTestData(result: PackageResult): PackageResult {
  const { pkg, status, failure, warnings = [] } = result;
  // A failure in no step comes before any test program is compiled: their data or gtest is missing.
  if (status === "failed" || failure === undefined || failure.step !== undefined) return result;
  const unseen = diagnostic("warning", `the test programs of ${pkg.name} were not compiled, and so not mended`);
  const causes = failure.diagnostics.map((each): Diagnostic => ({ ...each, severity: "warning" }));
  return { ...result, failure: undefined, unbuilt: undefined, warnings: [...warnings, unseen, ...causes] };
}

async function runPasses(
  { opening, selection, settings }: FixRequest,
  journal: Journal,
  signal: AbortSignal,
): Promise<Diagnostic[]> {
  const workspace = openWorkspace(opening);
  const packages = packagesToFix(planBuild(workspace, { ...selection, keepGoing: true }));
  const problems = new Map<string, Diagnostic>();
  let editable = new Editable(workspace, packages, signal);
  for (const { name: rule, run } of passes) {
    for (const pkg of packages) {
      try {
        const project = { ...editable.project(pkg), python: settings.python };
        const findings = (await run(project)).map((finding) => ({ ...finding, rule, project }));
        signal.throwIfAborted();
        journal.noteReviews(findings);
        if ((await journal.apply(findings, editable)) > 0) editable = new Editable(workspace, packages, signal);
      } catch (error) {
        signal.throwIfAborted();
        for (const problem of diagnosticsOf(error)) problems.set(JSON.stringify(problem), problem);
      }
    }
  }
  return [...problems.values()];
}

/** A CMake project that a package carries has a result, and no place in the plan. */
export function withCarried(packages: readonly Package[], results: readonly PackageResult[]): Package[] {
  return [...packages, ...results.map(({ pkg }) => pkg).filter(({ carrier }) => carrier !== undefined)];
}

export async function findingsOf(results: readonly PackageResult[], editable: Editable): Promise<Found[]> {
  const findings: Found[] = [];
  for (const result of results.filter(({ pkg }) => pkg.origin === "source")) {
    if (!result.failure && !result.hazards?.length && !result.applied?.length) continue;
    const project = editable.project(result.pkg);
    findings.push(...findingsFor(result, project, await columnsOf(project)));
  }
  return findings;
}
