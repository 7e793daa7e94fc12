import { remedyNotes } from "../explain/remedy-notes.js";
import { hintForWanted, lookUpWanted } from "../explain/wanted.js";
import type { BuildSettings } from "../make/build-settings.js";
import { planBuild, type Selection } from "../make/plan.js";
import { recipeFor, type Recipe } from "../make/recipe.js";
import { type Diagnostic, diagnostic, packagesToInstall } from "../system/diagnostic.js";
import { dependencyClosure, directDependencies, resolveDependencies } from "../workspace/dependency-graph.js";
import { byName, type Package, readableManifest, rosPackageOf, sourcePackages } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";
import { checkBuilds, type Buildable, type BuildFindings } from "./build-checks.js";
import { readBuildFiles } from "./build-files.js";
import { downloadSuffixes, pathMistakes, shadowedPackages } from "./layout.js";
import { Machine } from "./machine.js";
import { missingLibraries } from "./missing/missing-libraries.js";
import { Forecast } from "./missing/forecast.js";
import type { Lack } from "./outline.js";
import { python2Scripts } from "./python2.js";
import { missingTools } from "./tools.js";
import { checkConfigured } from "./trial-configure.js";

type Check = "tools" | "path" | "shadowing" | "names" | "dependencies" | "libraries" | "sources" | "headers" | "python";

/** An error will stop a build, a warning may stop it or a program later, and a note is only worth knowing. */
interface Finding extends Diagnostic {
  readonly check: Check;
  /** The Debian packages that would mend it. */
  readonly install: readonly string[];
}

export interface Examination {
  /** The source packages that were examined. */
  readonly packages: readonly string[];
  readonly findings: readonly Finding[];
  /** All the Debian packages that the findings name. */
  readonly install: readonly string[];
  /** What could not be looked into, and in which packages. */
  readonly unchecked: readonly { readonly what: string; readonly packages: readonly string[] }[];
}

export interface Request {
  readonly selection: Selection;
  readonly settings: BuildSettings;
  /** Has CMake configure a copy of the packages. Without it, none of their code is run. */
  readonly configures: boolean;
}

export const NEVER_CHECKED = "whether the code compiles and links";

/** Finds what stands in the way of building a selection and its dependencies. */
export async function examine(
  workspace: Workspace,
  { selection, settings, configures }: Request,
): Promise<Examination> {
  const { roots, recipes } = planned(workspace, selection);
  const { order, problems } = resolveDependencies(workspace, roots);
  const sources = order.filter(({ origin }) => origin === "source");
  const readable = sources.filter((pkg) => readableManifest(pkg) !== undefined);
  const built = readable
    .map((pkg): Buildable => ({ pkg, recipe: recipes.get(pkg) ?? recipeFor(workspace, pkg, false) }))
    .filter(({ recipe }) => !["prebuilt", "skipped", "impossible"].includes(recipe.kind));
  const worked = built.filter(({ recipe }) => recipe.kind !== "nothing-to-build");

  const ofTools = await missingTools(
    workspace,
    built.map(({ pkg }) => readBuildFiles(pkg)),
  );
  const machine = await Machine.open(
    workspace,
    worked.length > 0 && !ofTools.some(({ severity }) => severity === "error"),
  );
  const builds =
    configures && machine.hasTools
      ? await checkConfigured(workspace, machine, worked, settings)
      : await checkBuilds(new Forecast(workspace, machine), worked, settings.cmakeArgs);
  const dependedOn = new Set(
    worked.flatMap(({ pkg }) => dependencyClosure(workspace, directDependencies(workspace, pkg))),
  );

  const all: [Check, readonly Lack[]][] = [
    ["tools", [...ofTools, ...machine.problems]],
    ["path", pathMistakes(workspace, selection.cwd)],
    ["shadowing", shadowedPackages(workspace)],
    ["names", downloadSuffixes(workspace, sources)],
    ["dependencies", [...problems, ...readable.flatMap((pkg) => dependencyNotes(workspace, pkg))]],
    ["libraries", built.flatMap(({ pkg }) => missingLibraries(workspace, pkg, dependedOn.has(pkg)))],
    ["libraries", builds.flatMap(({ libraries }) => libraries)],
    ["sources", readable.flatMap((pkg) => whyUnbuildable(workspace, pkg, recipes.get(pkg)))],
    ["sources", builds.flatMap((each) => each.sources)],
    ["headers", builds.flatMap(({ headers }) => headers)],
    ["dependencies", blockedPackages(workspace, builds)],
    ["python", sources.flatMap(python2Scripts)],
  ];
  const findings = asFindings(all, workspace.env);
  return {
    packages: sources.map(({ name }) => name),
    findings,
    install: [...new Set(findings.flatMap(({ install }) => install))].sort(),
    unchecked: uncheckedIn(builds),
  };
}

/** What `make` would do here. Where it would find no package, what `make --all` would, which may be nothing. */
function planned(workspace: Workspace, selection: Selection): { roots: Package[]; recipes: Map<Package, Recipe> } {
  const { cwd, names } = selection;
  const isNoneHere = workspace.around(cwd) === undefined && workspace.below(cwd).length === 0;
  const all = selection.all || (names.length === 0 && isNoneHere);
  const plan =
    all && sourcePackages(workspace).length === 0 ? [] : planBuild(workspace, { ...selection, all, keepGoing: true });
  const isLeftOut = (recipe: Recipe): boolean =>
    recipe.kind === "skipped" && !("choice" in recipe && recipe.choice === "ROS_BUILD_BLACKLIST");
  // One that only lacks a dependency is examined all the same.
  const isUnresolved = (pkg: Package, recipe: Recipe): boolean =>
    recipe.kind === "impossible" && resolveDependencies(workspace, [pkg]).problems.length > 0;
  return {
    roots: plan.flatMap(({ pkg, requested, recipe }) => (requested && !isLeftOut(recipe) ? pkg : [])).sort(byName),
    recipes: new Map(plan.flatMap(({ pkg, recipe }) => (isUnresolved(pkg, recipe) ? [] : [[pkg, recipe]]))),
  };
}

function asFindings(all: readonly [Check, readonly Lack[]][], env: NodeJS.ProcessEnv): Finding[] {
  lookUpWanted(
    all.flatMap(([, lacks]) => lacks.flatMap(({ wanted }) => wanted ?? [])),
    env,
  );
  // A CMakeLists may ask for one library for each of its targets.
  const distinct = new Map<string, Finding>();
  for (const [check, lacks] of all) {
    for (const lack of lacks) {
      const { severity, message, file, line, wanted } = lack;
      const own = lack.hint === undefined ? undefined : { text: lack.hint, debianPackages: packagesToInstall(lack) };
      const told = diagnostic(severity, message, { file, line, hint: wanted ? hintForWanted(wanted, env) : own });
      const key = `${file} ${message}`;
      const isWorse = severity === "error" && distinct.get(key)?.severity !== "error";
      if (isWorse || !distinct.has(key)) distinct.set(key, { check, ...told, install: packagesToInstall(told) });
    }
  }
  return [...distinct.values()];
}

function uncheckedIn(builds: readonly BuildFindings[]): Examination["unchecked"] {
  const packages = new Map<string, Set<string>>();
  for (const { pkg, unchecked, compiles } of builds) {
    for (const what of [...(compiles ? [NEVER_CHECKED] : []), ...unchecked]) {
      packages.set(what, (packages.get(what) ?? new Set<string>()).add(rosPackageOf(pkg).name));
    }
  }
  return [...packages].map(([what, names]) => ({ what, packages: [...names] }));
}

function blockedPackages(workspace: Workspace, builds: readonly BuildFindings[]): Diagnostic[] {
  const failing = new Set(
    builds
      .filter(({ libraries, sources, headers }) =>
        [...libraries, ...sources, ...headers].some(({ severity }) => severity === "error"),
      )
      .map(({ pkg }) => rosPackageOf(pkg).name),
  );
  return builds.flatMap(({ pkg }) => {
    if (failing.size === 0 || pkg.carrier !== undefined || failing.has(pkg.name)) return [];
    const causes = dependencyClosure(workspace, [pkg]).flatMap(({ name }) => (failing.has(name) ? name : []));
    return causes.length === 0
      ? []
      : diagnostic("note", `${pkg.name} is blocked by the errors of ${causes.join(", ")}`);
  });
}

function dependencyNotes(workspace: Workspace, pkg: Package): Diagnostic[] {
  const { file, namelessDependencies } = pkg.manifest;
  const hint = 'write <depend package="name"/>, or <rosdep name="name"/> for a system library';
  return [
    ...namelessDependencies.map((line) =>
      diagnostic("warning", "this <depend> names no package", { file, line, hint }),
    ),
    ...remedyNotes(workspace, pkg).map((note) => diagnostic("note", note)),
  ];
}

/** Only warnings for a package that was not asked for by name, since a build then passes over it. */
function whyUnbuildable(workspace: Workspace, pkg: Package, planned: Recipe | undefined): readonly Diagnostic[] {
  if (planned?.kind === "impossible") return planned.diagnostics;
  if (planned?.kind === "skipped" && "choice" in planned && planned.choice === "ROS_BUILD_BLACKLIST")
    return [diagnostic("warning", `a build skips ${pkg.name}: ${planned.reason}`)];
  const recipe = recipeFor(workspace, pkg, true);
  return recipe.kind === "impossible" ? recipe.diagnostics.map((each) => ({ ...each, severity: "warning" })) : [];
}
