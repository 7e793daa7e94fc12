import type { Dependency } from "../manifest/manifest.js";
import { type Diagnostic, diagnostic, DiagnosticError, diagnosticsOf } from "../system/diagnostic.js";
import { missingPackageHint } from "./hints.js";
import { memoised } from "../system/memo.js";
import { byName, readableManifest, sourcePackages, type Package } from "./package.js";
import { predecessorsIn, walk } from "./walk.js";
import type { Workspace } from "./workspace.js";
import { isProject, sourcedSpaceOf } from "./projects.js";

interface Links {
  readonly found: readonly Package[];
  readonly missing: readonly Dependency[];
}

export interface Resolution {
  /** Dependencies first, roots included. */
  readonly order: Package[];
  /** Every unreadable manifest and missing dependency, and the cycles. */
  readonly problems: Diagnostic[];
}

const MAX_CYCLES_REPORTED = 10;
const MAX_INHERITED_PROBLEMS = 10;

const hintFor = memoised(missingPackageHint);

const linksOf = memoised((workspace: Workspace, pkg: Package): Links => {
  const manifest = readableManifest(pkg);
  const found = new Set<Package>();
  const missing = new Map<string, Dependency>();
  const isBuiltHere = isProject(pkg) && sourcedSpaceOf(workspace, pkg) === undefined;
  const toBuild = isBuiltHere ? pkg.manifest.buildDependencies : [];
  for (const dependency of [...(manifest?.dependencies ?? []), ...toBuild]) {
    const { name } = dependency;
    if (workspace.settings.ignore.includes(name)) continue;
    if (manifest?.format === "catkin") {
      // Any other name is a system dependency. What is installed was not built against our sources.
      const target = workspace.packages.get(name);
      if (target !== undefined && (pkg.origin === "source" || target.origin !== "source")) found.add(target);
    } else {
      const target = workspace.find(name);
      if (target !== undefined) found.add(target);
      else if (pkg.origin === "source" && !missing.has(name)) missing.set(name, dependency);
    }
  }
  return { found: [...found], missing: [...missing.values()] };
});

/** In the manifest's order. Those that are missing are left out: dependencyOrder reports them. */
export function directDependencies(workspace: Workspace, pkg: Package): readonly Package[] {
  return linksOf(workspace, pkg).found;
}

export function missingDependencies(workspace: Workspace, pkg: Package): readonly Dependency[] {
  return linksOf(workspace, pkg).missing;
}

/** A source package's unreadable manifest, or its missing dependencies. */
export function problemsOf(workspace: Workspace, pkg: Package): readonly Diagnostic[] {
  if (pkg.origin !== "source") return [];
  const missing = missingDependencies(workspace, pkg).map(({ name, line }) => {
    const message = `${pkg.name} depends on "${name}", which is not on the package path`;
    return diagnostic("error", message, { file: pkg.manifest.file, line, hint: hintFor(workspace, name) });
  });
  return [...manifestProblems(pkg), ...missing];
}

export function resolveDependencies(workspace: Workspace, roots: Iterable<Package>): Resolution {
  const order: Package[] = [];
  const problems: Diagnostic[] = [];
  const cycles: Diagnostic[] = [];
  walk(roots, (pkg) => directDependencies(workspace, pkg), {
    enter: (pkg) => problems.push(...problemsOf(workspace, pkg)),
    leave: (pkg) => order.push(pkg),
    cycle(chain) {
      if (cycles.length < MAX_CYCLES_REPORTED && needsOrder(chain)) {
        cycles.push(cycleDiagnostic(chain, (name) => workspace.find(name)));
      }
    },
  });
  return { order, problems: [...problems, ...cycles] };
}

/** Dependencies first, roots included, whatever is wrong with them. */
export function dependencyClosure(workspace: Workspace, roots: Iterable<Package>): Package[] {
  const order: Package[] = [];
  walk(roots, (pkg) => directDependencies(workspace, pkg), { leave: (pkg) => order.push(pkg) });
  return order;
}

/** The packages that do not resolve, among these and their dependencies, each with its own problems and a few of theirs. */
export function unresolvable(workspace: Workspace, roots: Iterable<Package>): Map<Package, Diagnostic[]> {
  const problems = new Map<Package, Diagnostic[]>();
  const order: Package[] = [];
  const next = (pkg: Package): readonly Package[] => directDependencies(workspace, pkg);
  walk(roots, next, {
    enter: (pkg) => problems.set(pkg, [...problemsOf(workspace, pkg)]),
    leave: (pkg) => order.push(pkg),
    cycle(chain) {
      if (!needsOrder(chain)) return;
      problems.get(chain.at(-1) as Package)?.push(cycleDiagnostic(chain, (name) => workspace.find(name)));
    },
  });

  const dependants = predecessorsIn(order, next);
  const news = order.flatMap((pkg) => problems.get(pkg)?.map((problem) => ({ pkg, problem })) ?? []);
  for (const { pkg, problem } of news) {
    for (const dependant of dependants(pkg)) {
      const known = problems.get(dependant) ?? [];
      if (known.length >= MAX_INHERITED_PROBLEMS || known.includes(problem)) continue;
      known.push(problem);
      news.push({ pkg: dependant, problem });
    }
  }
  return new Map([...problems].filter(([, found]) => found.length > 0));
}

/** What is installed is not built, so it needs no order. Nor do catkin packages that need each other only to run. */
function needsOrder(chain: readonly Package[]): boolean {
  const isOnlyToRun = (pkg: Package, index: number): boolean =>
    isProject(pkg) && !pkg.manifest.buildDependencies.some(({ name }) => name === (chain[index + 1] ?? chain[0])?.name);
  return chain.every(({ origin }) => origin === "source") && !chain.every(isOnlyToRun);
}

/** Dependencies first, roots included. Throws all that is wrong at once. */
export function dependencyOrder(workspace: Workspace, roots: Iterable<Package>): Package[] {
  const { order, problems } = resolveDependencies(workspace, roots);
  if (problems.length > 0) throw new DiagnosticError(problems);
  return order;
}

/** The source packages that depend on any of these, directly or not, less these themselves. */
export function dependantsOf(workspace: Workspace, packages: readonly Package[]): Package[] {
  const sources = sourcePackages(workspace);
  const dependants = new Set<Package>();
  const directDependants = predecessorsIn(sources, (pkg) => directDependencies(workspace, pkg));
  walk(packages, directDependants, { enter: (pkg) => dependants.add(pkg) });
  for (const pkg of packages) dependants.delete(pkg);
  return [...dependants].sort(byName);
}

/** Points at the line that closes the cycle. */
export function cycleDiagnostic(chain: readonly Package[], find: (name: string) => Package | undefined): Diagnostic {
  const [first, last] = [chain[0], chain.at(-1)];
  const names = [...chain, first].map((pkg) => pkg?.name).join(" -> ");
  return diagnostic("error", `the dependencies form a cycle: ${names}`, {
    file: last?.manifest.file,
    line: last?.manifest.dependencies.find(({ name }) => find(name) === first)?.line,
    hint: "remove one of these dependencies, or move what the packages share into a new one",
  });
}

export function manifestProblems(pkg: Package): readonly Diagnostic[] {
  try {
    void pkg.manifest;
    return [];
  } catch (error) {
    return diagnosticsOf(error);
  }
}
