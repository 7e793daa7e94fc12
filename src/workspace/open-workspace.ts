import { dirname, resolve } from "node:path";
import { type Diagnostic, diagnostic, fail } from "../system/diagnostic.js";
import { isWithin } from "../system/files.js";
import { foldersUpFrom, realPath } from "../system/paths.js";
import { ownPackages, replacedTools } from "./builtin-packages.js";
import { discover, type Discovery } from "./crawl/discover.js";
import { missingPackageHint } from "./hints.js";
import { byName, type Package } from "./package.js";
import { installedPrefixes } from "../installed/prefixes.js";
import { packageFolderAround, pathWarnings, type Root, searchRoots } from "./crawl/roots.js";
import { searchPathFor } from "./crawl/search-path.js";
import { loadSettings, type WorkspaceSettings } from "./workspace-settings.js";
import { isStackFolder, type Stack } from "./stacks.js";
import { installedWithoutManifest, substituteFor } from "./substitutes.js";
import type { Workspace } from "./workspace.js";

export interface WorkspaceOptions {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** Settings from the command line. */
  readonly overrides?: Partial<WorkspaceSettings>;
  /** Turns off the remedies for packages that are retired or badly installed. */
  readonly strict?: boolean;
  /** Takes a package that was migrated in place for the rosbuild package that its manifest.xml still describes. */
  readonly beforeMigration?: boolean;
  /** Stops the commands that manifests have the workspace run. */
  readonly signal?: AbortSignal;
}

export function openWorkspace(options: WorkspaceOptions): Workspace {
  const { cwd, env, overrides, signal, beforeMigration, strict = false } = options;
  const settings = loadSettings(realPath(cwd), env, overrides);
  const defaultPrefixes = installedPrefixes(env);
  const roots = searchRoots(cwd, env, defaultPrefixes);
  const shares = roots.filter(({ kind }) => kind === "prefix");
  const prefixes = [...new Set([...shares.map(({ path }) => dirname(path)), ...defaultPrefixes])];

  const { found, warnings, unreadable, markers } = discover(roots, "manifest.xml", env, beforeMigration);
  const current = packageFolderAround(realPath(cwd));
  const { packages, shadowed } = choosePackages(found, prefixes, current);
  const visible = found.filter(({ pkg }) => packages.get(pkg.name) === pkg);
  const byFolder = new Map(visible.map(({ pkg }) => [pkg.dir, pkg]));
  const overruling = visible.find(
    ({ pkg }) => pkg.dir === current && shadowed.some(({ name, origin }) => name === pkg.name && origin === "source"),
  );
  const aliases = new Map(Object.entries(settings.aliases));
  let stacks: Map<string, Stack> | undefined;

  const workspace: Workspace = {
    env,
    strict,
    signal,
    settings,
    packages,
    shadowed,
    unreadable: unreadable
      .filter(({ kind, path }) => kind === "path" || isWithin(realPath(cwd), path))
      .map(({ path }) => path),
    markers,
    prefixes,
    searchPath: searchPathFor(roots, visible, overruling),
    warnings: [...pathWarnings(cwd, env), ...warnings, ...shadowWarnings(found, packages, realPath(cwd))],
    get stacks() {
      return (stacks ??= findStacks(roots, env));
    },
    find(name) {
      const target = aliases.get(name) ?? name;
      return packages.get(target) ?? substituteFor(workspace, target);
    },
    require: (name) =>
      workspace.find(name) ?? fail(`there is no package "${name}"`, { hint: missingPackageHint(workspace, name) }),
    around: (dir) =>
      foldersUpFrom(realPath(dir))
        .map((folder) => byFolder.get(folder))
        .find(Boolean),
    below(dir) {
      const spellings = [resolve(dir), realPath(dir)];
      return visible
        .filter(({ pkg }) => pkg.origin === "source")
        .filter(({ pkg, path }) => spellings.some((folder) => isWithin(folder, pkg.dir) || isWithin(folder, path)))
        .map(({ pkg }) => pkg)
        .sort(byName);
    },
  };
  return workspace;
}

/** The first of each name wins, except that the package in `current` is always the one that is meant. */
function choosePackages(
  found: readonly Discovery[],
  prefixes: readonly string[],
  current?: string,
): Pick<Workspace, "packages" | "shadowed"> {
  const candidates = found.filter(({ isMetapackage }) => !isMetapackage).map(({ pkg }) => pkg);
  const packages = new Map<string, Package>();
  for (const pkg of [...ownPackages(), ...candidates.filter(({ dir }) => dir === current), ...candidates]) {
    if (!packages.has(pkg.name)) packages.set(pkg.name, pkg);
  }
  for (const pkg of replacedTools()) {
    if (!packages.has(pkg.name)) packages.set(pkg.name, installedWithoutManifest(prefixes, pkg.name) ?? pkg);
  }
  return { packages, shadowed: candidates.filter((pkg) => packages.get(pkg.name) !== pkg) };
}

/** Says why a package below the current folder will not be built. */
function shadowWarnings(found: readonly Discovery[], packages: Workspace["packages"], cwd: string): Diagnostic[] {
  return found.flatMap(({ pkg, isMetapackage }) => {
    const winner = packages.get(pkg.name);
    if (winner === undefined || winner === pkg || isMetapackage) return [];
    if (pkg.origin !== "source" || winner.origin === "builtin" || !isWithin(cwd, pkg.dir)) return [];
    const hint = "to use this copy, put its folder first on ROS_PACKAGE_PATH";
    return [diagnostic("warning", `${pkg.name} is shadowed by ${winner.dir}`, { file: pkg.dir, hint })];
  });
}

function findStacks(roots: readonly Root[], env: NodeJS.ProcessEnv): Map<string, Stack> {
  const stacks = discover(roots, "stack.xml", env)
    .found.filter(({ path, isMetapackage }) => isMetapackage || isStackFolder(path))
    .map(({ pkg }) => pkg);
  return new Map(stacks.toReversed().map((stack) => [stack.name, stack]));
}
