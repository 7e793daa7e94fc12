import { join } from "node:path";
import { fail } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { dependantsOf, dependencyOrder, directDependencies, unresolvable } from "../workspace/dependency-graph.js";
import { sourcePackages, type Package } from "../workspace/package.js";
import { meaningOf, packagesNamed } from "../workspace/package-names.js";
import type { Workspace } from "../workspace/workspace.js";
import { BLACKLISTED, markedRecipe, recipeFor, type Recipe } from "./recipe.js";
import { hasOwnPrefix, isProject, providerOf } from "../workspace/projects.js";

export interface Selection {
  readonly cwd: string;
  /** With none, the package around `cwd`, or else all below it. */
  readonly names: readonly string[];
  readonly all?: boolean;
  /** Adds the packages that depend on the selected ones. */
  readonly above?: boolean;
  readonly noDeps?: boolean;
  readonly skip?: readonly string[];
  /** Lets a package with unresolvable dependencies fail alone, where it would stop the whole plan. */
  readonly keepGoing?: boolean;
  /** Catkin and plain CMake packages to build, if selected, even where nothing needs them. */
  readonly projects?: ReadonlySet<Package>;
}

export interface PlannedPackage {
  readonly pkg: Package;
  /** False for a package that is here only as a dependency. */
  readonly requested: boolean;
  readonly recipe: Recipe;
  /** The planned packages that must end first. */
  readonly after: readonly Package[];
}

/** Dependencies come before their dependants. */
export type Plan = readonly PlannedPackage[];

const SKIPPED: Recipe = { kind: "skipped", reason: "--skip names it", choice: "--skip" };
const LEFT_OUT: Recipe = { kind: "prebuilt", reason: "--no-deps leaves it out" };
const UNNEEDED: Recipe = {
  kind: "skipped",
  reason: "it has a package.xml, and nothing here needs it; name it, or give --catkin",
  remedy: "give --catkin",
};

/** The packages that the user means, and those of them that were named one by one. */
export function selectPackages(workspace: Workspace, selection: Selection): { selected: Package[]; named: Package[] } {
  const { cwd, names } = selection;
  const around = names.length === 0 && !selection.all ? workspace.around(cwd) : undefined;
  const meant = names.map((name) => meaningOf(workspace, name));
  const named = around ? [around] : meant.flatMap(({ isStack, packages }) => (isStack ? [] : packages));

  let selected = around ? [around] : meant.flatMap(({ packages }) => packages);
  if (selection.all) selected = sourcePackages(workspace);
  else if (selected.length === 0) selected = workspace.below(cwd);
  if (selected.length === 0) {
    fail(`there is no package ${selection.all ? "on the package path" : "around or below this folder"}`, {
      hint: "run this in a folder that has a manifest.xml, or above one, or name a package on ROS_PACKAGE_PATH",
    });
  }
  if (selection.above) selected = [...selected, ...dependantsOf(workspace, selected)];
  return { selected: [...new Set(selected)], named };
}

export function planBuild(workspace: Workspace, selection: Selection): Plan {
  const { selected, named } = selectPackages(workspace, selection);
  const skipped = new Set(packagesNamed(workspace, selection.skip ?? []));
  const requested = new Set(selected);
  const byName = new Set(named);
  const isWanted = wantedAmong(workspace, selection, selected, byName);
  const roots = selected.filter((pkg) => !skipped.has(pkg) && isWanted(pkg));
  const unresolved = selection.keepGoing ? unresolvable(workspace, roots) : undefined;
  const order = dependencyOrder(
    workspace,
    roots.filter((pkg) => !unresolved?.has(pkg)),
  );

  const recipeOf = (pkg: Package): Recipe => {
    if (skipped.has(pkg)) return SKIPPED;
    if (selection.noDeps && !requested.has(pkg) && pkg.origin === "source") return LEFT_OUT;
    const isOverlay = (requested.has(pkg) && isWanted(pkg)) || hasOwnPrefix(workspace, pkg);
    const provider = isProject(pkg) && !isOverlay ? providerOf(workspace, pkg) : undefined;
    if (provider !== undefined) return { kind: "prebuilt", reason: `${provider} provides it`, remedy: "name it" };
    return recipeFor(workspace, pkg, byName.has(pkg));
  };
  const planned = new Set<Package>();
  const barred = new Set<Package>();
  const resolved = order
    .filter(({ origin }) => origin !== "builtin")
    .map((pkg) => {
      const after =
        pkg.origin === "source" ? directDependencies(workspace, pkg).filter((each) => planned.has(each)) : [];
      planned.add(pkg);
      const bar = after.find((each) => barred.has(each));
      const recipe: Recipe = bar
        ? { kind: "skipped", reason: `its dependency ${bar.name} is blacklisted`, choice: "ROS_BUILD_BLACKLIST" }
        : recipeOf(pkg);
      if (bar || recipe === BLACKLISTED) barred.add(pkg);
      return { pkg, requested: requested.has(pkg), recipe, after };
    });
  const apart = selected
    .filter((pkg) => !planned.has(pkg))
    .map((pkg) => {
      // What the user leaves out need not resolve.
      const own = skipped.has(pkg) ? SKIPPED : (markedRecipe(pkg) ?? (isWanted(pkg) ? undefined : UNNEEDED));
      const recipe: Recipe = own ?? { kind: "impossible", diagnostics: unresolved?.get(pkg) ?? [] };
      return { pkg, requested: true, recipe: pkg.origin === "builtin" ? recipeOf(pkg) : recipe, after: [] };
    });
  return [...resolved, ...apart];
}

/**
 * Which of the selected packages are built for their own sake. A workspace may hold catkin packages that its owner
 * builds with other tools, so those count only on some sign that they are meant.
 */
function wantedAmong(
  workspace: Workspace,
  { all, projects }: Selection,
  selected: readonly Package[],
  named: ReadonlySet<Package>,
): (pkg: Package) => boolean {
  if (workspace.settings.catkin || (!all && selected.every(isProject))) return () => true;
  const wasRosbuild = ({ dir }: Package): boolean => isFile(join(dir, "manifest.xml"));
  return (pkg) => !isProject(pkg) || named.has(pkg) || projects?.has(pkg) === true || wasRosbuild(pkg);
}
