import { dirname } from "node:path";
import { SYSTEM_PREFIX, SYSTEM_SHARE } from "../../installed/system-folders.js";
import { type Diagnostic, type Hint, diagnostic } from "../../system/diagnostic.js";
import { pathEntries, realPath } from "../../system/paths.js";
import { didYouMean } from "../../system/suggest.js";
import { crawl, type CrawlOptions, type ManifestName } from "../crawl/crawl.js";
import type { ExportContext } from "../flags/exports.js";
import { directDependencies, manifestProblems, problemsOf } from "../dependency-graph.js";
import { missingPackageHint } from "../hints.js";
import { identify } from "../crawl/identify.js";
import { type Package, readableManifest } from "../package.js";
import { installedPrefixes, prefixOfEntry } from "../../installed/prefixes.js";
import { pathWarnings } from "../crawl/roots.js";
import type { Workspace } from "../workspace.js";

export type Kind = "package" | "stack";

/** The packages or the stacks that a question is about. */
export interface View {
  readonly kind: Kind;
  readonly context: ExportContext;
  /** Set when this is the build's view, and not rospack's. */
  readonly workspace?: Workspace;
  readonly roots: readonly string[];
  readonly entries: ReadonlyMap<string, Package>;
  readonly shadowed: readonly Package[];
  readonly warnings: readonly Diagnostic[];
  readonly find: (name: string) => Package | undefined;
  readonly dependencies: (entry: Package) => readonly Package[];
  /** What is wrong with an entry's own manifest and dependencies. */
  readonly problems: (entry: Package) => readonly Diagnostic[];
  readonly hintFor: (missingName: string) => Hint;
}

export function manifestNameOf(kind: Kind): ManifestName {
  return kind === "package" ? "manifest.xml" : "stack.xml";
}

/** Debian's rospack searches only the top of the system's share folder. */
export function crawlOptionsFor(root: string): CrawlOptions {
  return realPath(root) === SYSTEM_SHARE ? { depth: 1 } : {};
}

/** What rospack or rosstack sees on ROS_PACKAGE_PATH. Debian's add the system's share folder to any path. */
export function pathView(kind: Kind, cwd: string, env: NodeJS.ProcessEnv, signal?: AbortSignal): View {
  const prefixes = installedPrefixes(env);
  const roots = [
    ...pathEntries(env.ROS_PACKAGE_PATH),
    ...(prefixes.includes(SYSTEM_PREFIX) ? [`${SYSTEM_SHARE}/`] : []),
  ];
  const onPath = roots.filter((root) => prefixOfEntry(root, prefixes)).map((root) => dirname(realPath(root)));
  const context = { env, signal, prefixes: [...new Set([...onPath, ...prefixes])] };
  return { ...crawledView(kind, roots, context), warnings: pathWarnings(cwd, env) };
}

/** What the stock tools would see with just these roots. */
export function crawledView(kind: Kind, roots: readonly string[], context: ExportContext): View {
  const entries = new Map<string, Package>();
  const shadowed: Package[] = [];
  for (const root of roots) {
    const origin = prefixOfEntry(root, context.prefixes) === undefined ? "source" : "installed";
    for (const sighting of crawl(root, manifestNameOf(kind), crawlOptionsFor(root))) {
      const { pkg, isMetapackage } = identify(sighting, sighting.path, origin, context.env);
      // rosstack takes every catkin package for a stack.
      if (isMetapackage && kind === "package") continue;
      if (entries.has(pkg.name)) shadowed.push(pkg);
      else entries.set(pkg.name, pkg);
    }
  }
  return { kind, context, roots, shadowed, warnings: [], ...byManifestsAlone(kind, entries) };
}

/** What a build sees: packages near the current folder, installed ones, built-in ones, aliases and remedies too. */
export function buildView(kind: Kind, workspace: Workspace): View {
  const shared = { kind, workspace, context: workspace, roots: workspace.searchPath, warnings: workspace.warnings };
  if (kind === "stack") return { ...shared, shadowed: [], ...byManifestsAlone(kind, workspace.stacks) };
  return {
    ...shared,
    entries: workspace.packages,
    shadowed: workspace.shadowed,
    find: (name) => workspace.find(name),
    dependencies: (pkg) => directDependencies(workspace, pkg),
    problems: (pkg) => problemsOf(workspace, pkg),
    hintFor: (name) => missingPackageHint(workspace, name),
  };
}

function byManifestsAlone(
  kind: Kind,
  entries: View["entries"],
): Pick<View, "entries" | "find" | "dependencies" | "problems" | "hintFor"> {
  const hintFor = (name: string): string =>
    didYouMean(name, entries.keys()) ?? "add the folder that holds it to ROS_PACKAGE_PATH";
  const dependencies = (entry: Package): Package[] => {
    const found = (readableManifest(entry)?.dependencies ?? []).flatMap(({ name }) => entries.get(name) ?? []);
    return [...new Set(found)].filter((each) => each !== entry);
  };
  const problems = (entry: Package): readonly Diagnostic[] => {
    const manifest = readableManifest(entry);
    if (manifest === undefined) return manifestProblems(entry);
    const error = (message: string, line: number, hint: string): Diagnostic =>
      diagnostic("error", `${entry.name} ${message}`, { file: manifest.file, line, hint });
    return [
      ...manifest.namelessDependencies.map((line) =>
        error("has a dependency with no name", line, `write it as <depend ${kind}="name"/>`),
      ),
      ...manifest.dependencies.flatMap(({ name, line }) => {
        if (name === entry.name) return error("depends on itself", line, "remove this line");
        if (entries.has(name) || manifest.format === "catkin") return [];
        return error(`depends on "${name}", which is not on the package path`, line, hintFor(name));
      }),
    ];
  };
  return { entries, find: (name) => entries.get(name), dependencies, problems, hintFor };
}
