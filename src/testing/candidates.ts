// Builds the selected packages, or looks at their last build, and says what came of each for its tests.
import { buildFolder } from "../make/build-folder.js";
import type { BuildSettings } from "../make/build-settings.js";
import type { BuildEvent, PackageResult } from "../make/events.js";
import { build, type BuildRequest } from "../make/make.js";
import type { Plan, PlannedPackage } from "../make/plan.js";
import { Session } from "../make/session.js";
import type { Supervision } from "../system/action.js";
import { lastConfigured, stalenessByPackage } from "./last-build.js";
import type { Candidate } from "./suite.js";

export type CandidateEvent =
  | BuildEvent
  | { readonly kind: "build-ended"; readonly results: readonly PackageResult[]; readonly settings: BuildSettings };

export async function buildCandidates(
  request: BuildRequest,
  supervision: Supervision<CandidateEvent>,
): Promise<Candidate[]> {
  const settings: BuildSettings = { ...request.settings, goal: "tests", keepGoing: true };
  const results = await build({ ...request, settings }, supervision);
  supervision.report({ kind: "build-ended", results, settings });
  return candidatesFrom(request.plan, results);
}

/** Compiles nothing. It configures the packages whose last build does not tell, or all if `prebuilt` is not given. */
export async function readCandidates(
  request: BuildRequest,
  prebuilt: { readonly tree?: string } | undefined,
  { signal, report }: Supervision<CandidateEvent>,
): Promise<Candidate[]> {
  const requested = request.plan.filter((planned) => planned.requested);
  const known = new Map(
    requested.flatMap((planned) => {
      const isOpen = prebuilt !== undefined && planned.recipe.kind !== "impossible" && !choiceOf(planned);
      const configured = isOpen ? lastConfigured(planned, prebuilt.tree) : undefined;
      return configured ? [[planned.pkg, { pkg: planned.pkg, configured }] as const] : [];
    }),
  );
  const plan = requested.filter(({ pkg }) => !known.has(pkg)).map((planned) => ({ ...planned, after: [] }));
  const settings: BuildSettings = { ...request.settings, goal: "model", keepGoing: true, preClean: false };
  const silent = { signal, report: () => undefined };
  const results = await build({ ...request, plan, settings }, silent);
  report({ kind: "build-ended", results, settings });

  const candidates: Candidate[] = [...known.values(), ...candidatesFrom(plan, results)];
  // A tree is named only by its own `test` target, which has just brought it up to date.
  if (prebuilt === undefined || prebuilt.tree !== undefined) return candidates;
  const staleness = await stalenessByPackage(new Session(request.workspace, settings, silent, request.plan));
  return candidates.map((candidate) => {
    const stale = staleness.get(candidate.pkg);
    return { ...candidate, ...stale, obstacle: candidate.obstacle ?? stale?.obstacle };
  });
}

/** For a run that ended before its build did. */
export function interruptedCandidates(plan: Plan): Candidate[] {
  return plan
    .filter(({ pkg, requested }) => requested && pkg.origin === "source")
    .map((planned) => ({ pkg: planned.pkg, choice: choiceOf(planned), obstacle: "the run was interrupted" }));
}

function choiceOf({ recipe }: PlannedPackage): Candidate["choice"] {
  return "choice" in recipe ? recipe.choice : undefined;
}

function candidatesFrom(plan: Plan, results: readonly PackageResult[]): Candidate[] {
  const byPackage = new Map(results.map((result) => [result.pkg, result]));
  return plan.flatMap((planned) => {
    const result = byPackage.get(planned.pkg);
    return result && planned.requested && planned.pkg.origin === "source" ? candidateOf(planned, result) : [];
  });
}

function candidateOf(planned: PlannedPackage, result: PackageResult): Candidate {
  const { pkg, recipe } = planned;
  const { status, reasons, failure, unbuilt, model } = result;
  const choice = choiceOf(planned);
  if (choice !== undefined) return { pkg, choice };
  const tree = recipe.kind === "cmake" || recipe.kind === "described" ? buildFolder(pkg).tree : result.tree;
  const candidate = { pkg, failure, unbuilt, configured: model && tree !== undefined ? { model, tree } : undefined };
  if (status === "failed" || status === "blocked") {
    const breakdown = status === "failed" ? "did not build" : `did not build, because ${reasons.join("; ")}`;
    return { ...candidate, breakdown, obstacle: `${pkg.name} ${breakdown}` };
  }
  return "remedy" in recipe
    ? { ...candidate, obstacle: `${pkg.name} cannot be built: ${recipe.reason}; ${recipe.remedy}` }
    : candidate;
}
