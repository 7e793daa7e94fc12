// `--no-build`: what the last build left, and whether that still stands for the sources.
import { join, resolve } from "node:path";
import { hasRecords, readRecords } from "../cmake/records.js";
import { buildFolder } from "../make/build-folder.js";
import { factsOf, type Fingerprint } from "../make/freshness/fingerprint.js";
import { type Change, isUnknowable } from "../make/freshness/probes.js";
import { reasonFor } from "../make/freshness/reasons.js";
import { loadStamp, type Stamp } from "../make/freshness/stamp.js";
import { cmakeInputs } from "../make/package/cmake-inputs.js";
import { isMakeUnfinished } from "../make/package/makefile.js";
import type { PlannedPackage } from "../make/plan.js";
import type { Session } from "../make/session.js";
import type { PackageModel } from "../model/model.js";
import { diagnosticsOf } from "../system/diagnostic.js";
import { isFolder, statOf } from "../system/files.js";
import type { Package } from "../workspace/package.js";
import type { Candidate } from "./suite.js";
import { isProject } from "../workspace/projects.js";

export type Staleness = Pick<Candidate, "obstacle" | "isModelOld" | "lacksTestPrograms">;

/** The last configure of a package: the one in `tree` if given, else ours, else plain CMake's in `build/`. */
export function lastConfigured({ pkg }: PlannedPackage, tree?: string): Candidate["configured"] {
  const ours = tree === undefined ? loadStamp(pkg)?.configured?.records : undefined;
  if (ours !== undefined) return { model: ours.model, tree: buildFolder(pkg).tree };
  const plain = tree ?? join(pkg.dir, "build");
  return hasRecords(plain) ? { model: readRecords(plain, pkg).model, tree: plain } : undefined;
}

/** What keeps the tests of each planned package from running as they are. A dependency's obstacle is its dependants'. */
export async function stalenessByPackage(session: Session): Promise<Map<Package, Staleness>> {
  const found = new Map<Package, Staleness>();
  for (const planned of session.plan) {
    const own = await stalenessOf(session, planned);
    const inherited = planned.after.map((pkg) => found.get(pkg)?.obstacle).find(Boolean);
    found.set(planned.pkg, { ...own, obstacle: own.obstacle ?? inherited });
  }
  return found;
}

async function stalenessOf(session: Session, planned: PlannedPackage): Promise<Staleness> {
  const { pkg, recipe, requested } = planned;
  const isBuildable = ["cmake", "described", "make"].includes(recipe.kind) || (requested && "remedy" in recipe);
  if (!isBuildable) return {};
  const because = (reason: string): Staleness => ({ obstacle: `${pkg.name} ${reason}; leave out --no-build` });
  const unfinished = because("is not built, or its last build did not succeed");
  if (recipe.kind === "make" && isMakeUnfinished(pkg.dir)) return unfinished;

  const stamp = loadStamp(pkg);
  if (stamp?.configured === undefined) {
    const plain = lastConfigured(planned);
    if (plain === undefined) return isFolder(buildFolder(pkg).tree) || isProject(pkg) ? unfinished : {};
    const source = newerSource(pkg, plain.model);
    return source === undefined ? {} : because(`is out of date (${source} changed)`);
  }

  // The options and the environment of the build need not be given again.
  const firstChange = (fingerprint: Fingerprint): Change | undefined =>
    session.observer
      .changes(fingerprint)
      .find((each) => !isUnknowable(each) && !["variable", "program"].includes(each.kind));
  const { model } = stamp.configured.records;
  const ofModel = firstChange(stamp.configured.fingerprint);
  if (ofModel !== undefined) return { ...because(`is out of date (${reasonFor(ofModel)})`), isModelOld: true };
  if (await isDescribedAnew(session, planned, stamp)) {
    return { ...because("is out of date (tsbuild.json, or a file that its globs match, changed)"), isModelOld: true };
  }
  const lacksTestPrograms = !stamp.finished.includes("tests") && model.executables.some(({ testOnly }) => testOnly);
  const hasWork = hasProducts(model) || factsOf(stamp.compilation).length > 0;
  if (hasWork && !stamp.finished.includes("all")) return { ...unfinished, lacksTestPrograms };
  const change = firstChange(stamp.generation) ?? firstChange(stamp.compilation) ?? firstChange(stamp.installation);
  return change === undefined ? { lacksTestPrograms } : because(`is out of date (${reasonFor(change)})`);
}

/** A package of scripts alone can be tested without ever being built. */
function hasProducts(model: PackageModel): boolean {
  const { libraries, lispExecutables, messages, services, actions, configs } = model;
  const programs = model.executables.filter(({ testOnly }) => !testOnly);
  return [libraries, programs, lispExecutables, messages, services, actions, configs].some(({ length }) => length > 0);
}

async function isDescribedAnew(session: Session, { pkg, recipe }: PlannedPackage, stamp: Stamp): Promise<boolean> {
  if (recipe.kind !== "described") return false;
  try {
    const { configureSettings } = await cmakeInputs(session, { pkg, recipe, targets: [] }, []);
    return configureSettings.description !== stamp.configured?.settings.description;
  } catch (error) {
    diagnosticsOf(error);
    return true;
  }
}

/** Of a plain CMake build, which tsbuild did not watch, only the sources that it lists are known. */
function newerSource({ dir }: Package, { libraries, executables }: PackageModel): string | undefined {
  const timeOf = (path = ""): number | undefined => statOf(resolve(dir, path))?.mtimeMs;
  return [...libraries, ...executables].flatMap(({ sources, output }) =>
    sources.filter((source) => (timeOf(source) ?? 0) > (timeOf(output) ?? Infinity)),
  )[0];
}
