// Builds a package after the plain CMake projects whose libraries it links. Only a configure tells which those are.
import { join } from "node:path";
import { isFile } from "../../system/files.js";
import { rosRoot } from "../../system/places.js";
import type { Package } from "../../workspace/package.js";
import { buildFolder } from "../build-folder.js";
import { isFailure, type Outcome, type PackageResult } from "../events.js";
import { loadStamp } from "../freshness/stamp.js";
import type { CMakeRecipe } from "../recipe.js";
import type { Session } from "../session.js";
import { asPackage, carriedProjects, saveCarriedProjects, type CarriedProject } from "./carried-list.js";
import { findProjects, isBuiltByUs } from "./find-projects.js";
import { placeLibraries } from "./place-libraries.js";
import { stopwatch } from "../../system/stopwatch.js";

export interface Order {
  readonly pkg: Package;
  readonly recipe: CMakeRecipe;
  readonly targets: readonly string[];
  readonly preClean: boolean;
}

export interface Build {
  readonly alone: (order: Order) => Promise<Outcome>;
  readonly withProjects: (order: Order) => Promise<Outcome>;
}

/** `first` is the outcome of a build that knew of no project, if there has been one. */
export async function buildCarrier(session: Session, order: Order, build: Build, first?: Outcome): Promise<Outcome> {
  const { pkg } = order;
  const { workspace, settings } = session;
  let projects = carriedProjects(pkg.dir);
  const lookAgain = ({ status }: Outcome): CarriedProject[] => {
    const found = findProjects(workspace, pkg, projects, status === "failed");
    // A configure that fails cannot tell that a project is no longer needed.
    const kept = loadStamp(pkg)?.configured
      ? []
      : projects.filter(({ dir }) => !found.some((each) => each.dir === dir));
    if (projects.length + found.length > 0 && isFile(buildFolder(pkg).stamp)) {
      saveCarriedProjects(pkg.dir, [...kept, ...found]);
    }
    return [...kept, ...found];
  };

  let outcome = first;
  let earlier = first;
  if (first !== undefined) projects = lookAgain(first);
  else if (!settings.dryRun && !order.preClean) {
    earlier = await build.alone({ ...order, targets: [] });
    if (earlier.reasons.length > 0) projects = lookAgain(earlier);
  }

  // A project's libraries are needed for a configure only if that fails without them.
  if (order.targets.length === 0 && earlier !== undefined && !isFailure(earlier)) {
    for (const project of projects) await buildProject(session, order, project, build, []);
    return earlier;
  }

  const done = new Set<string>();
  for (;;) {
    const waiting = projects.filter(({ dir }) => !done.has(dir));
    if (outcome !== undefined && waiting.length === 0) return withEarlier(outcome, earlier);
    const results: PackageResult[] = [];
    for (const project of waiting) {
      done.add(project.dir);
      const result = await buildProject(session, order, project, build, ["all"]);
      if (result !== undefined) results.push(result);
    }
    const failed = results.find(isFailure);
    if (failed !== undefined) {
      return { status: "blocked", reasons: [failed.failure ? `${failed.pkg.name} failed` : (failed.reasons[0] ?? "")] };
    }

    const isRepeat = outcome !== undefined;
    outcome = await build.alone({ ...order, preClean: order.preClean && !isRepeat });
    const changing = results.find(({ status }) => status === "would-build");
    if (changing !== undefined && outcome.status === "up-to-date") {
      return { status: "would-build", reasons: [`${changing.pkg.name} may change what it is built from`] };
    }
    if (!settings.dryRun && outcome.reasons.length > 0) projects = lookAgain(outcome);
  }
}

/** The package's work may have been done in several goes. */
function withEarlier(outcome: Outcome, earlier: Outcome | undefined): Outcome {
  if (earlier === undefined || earlier === outcome || earlier.reasons.length === 0) return outcome;
  const status = outcome.status === "up-to-date" && earlier.status !== "up-to-date" ? "built" : outcome.status;
  return { ...outcome, status, reasons: earlier.reasons };
}

/** Nothing for a project that the user has built, or that leads back to itself. */
async function buildProject(
  session: Session,
  { pkg: user, preClean }: Order,
  project: CarriedProject,
  build: Build,
  targets: readonly string[],
): Promise<PackageResult | undefined> {
  const { dir, files } = project;
  if (!isFile(join(dir, "CMakeLists.txt")) || files.some((file) => isFile(file) && !isBuiltByUs(dir, file))) return;
  if (carriersOf(user).some((each) => each.dir === dir)) return;

  const { buildType, dryRun } = session.settings;
  const args = [
    `-DCMAKE_PROJECT_INCLUDE_BEFORE=${join(rosRoot, "libraries-only.cmake")}`,
    ...(buildType ? [`-DCMAKE_BUILD_TYPE=${buildType}`] : []),
  ];
  const pkg = asPackage(dir, user);
  const work = async (): Promise<PackageResult> => {
    const key = JSON.stringify([dir, targets]);
    let result = session.carried.get(key);
    if (result === undefined) {
      const elapsed = stopwatch();
      const outcome = await build.withProjects({ pkg, recipe: { kind: "cmake", args }, targets, preClean });
      result = { ...outcome, pkg, requested: false, seconds: elapsed() };
      session.carried.set(key, result);
      session.report({ kind: "package-ended", result });
    }
    if (result.model !== undefined && !isFailure(result) && !dryRun && targets.length > 0) {
      await placeLibraries(project, result.model, (diagnostic) => session.report({ kind: "diagnostic", diagnostic }));
    }
    return result;
  };
  // Two packages may want one project, and so they take turns.
  return user.carrier === undefined ? session.inTurn(work) : work();
}

function carriersOf(pkg: Package): Package[] {
  return [pkg, ...(pkg.carrier ? carriersOf(pkg.carrier) : [])];
}
