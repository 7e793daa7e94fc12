// The Python modules that packages offer and need.
import { join, resolve } from "node:path";
import { bestImporter, installedModuleFolders, pythonsOnPath, requirePython } from "../../installed/interpreters.js";
import { isFile, isFolder } from "../../system/files.js";
import { readText } from "../../system/text.js";
import { dependencyClosure, directDependencies } from "../dependency-graph.js";
import { type Package, readableManifest } from "../package.js";
import type { Workspace } from "../workspace.js";
import { ownPrefixes } from "../projects.js";
import { unsourcedVariables, usedPrefixes } from "./unsourced.js";

/** The folders that `roslib.load_manifest` adds for these packages, then those that sourcing ROS would have added. */
export function pythonPath(workspace: Workspace, packages: readonly Package[]): string[] {
  const closure = dependencyClosure(workspace, packages);
  const ofProjects = installedModuleFolders({ env: workspace.env, prefixes: ownPrefixes(workspace, closure) });
  const own = [...closure.flatMap(pythonFolders), ...ofProjects];
  return [...new Set([...own, ...installedModuleFolders(workspace)])];
}

function pythonFolders(pkg: Package): string[] {
  const manifest = readableManifest(pkg);
  if (pkg.origin === "builtin" || manifest?.format !== "rosbuild") return [];
  const exported = manifest.exports
    .filter(({ tag }) => tag === "python")
    .flatMap(({ attributes }) => attributes.path?.split(":") ?? [])
    .filter(Boolean);
  if (exported.length > 0) return exported.map((path) => resolve(pkg.dir, path.split("${prefix}").join(pkg.dir)));
  // Generated modules go to src/, which may not exist until the package is built.
  const generates = ["msg", "srv", "action", "cfg"].some((name) => isFolder(join(pkg.dir, name)));
  return ["src", "lib"]
    .filter((name) => isFolder(join(pkg.dir, name)) || (name === "src" && generates))
    .map((name) => join(pkg.dir, name));
}

/**
 * The Python on `PATH`, or in a prefix that the package uses, that can import most of what the package depends on and,
 * given a script, of what that imports. The earliest wins a tie. With several to choose from it starts each, so ask
 * only when about to run Python.
 */
export async function choosePython(
  workspace: Workspace,
  pkg: Package,
  override?: string,
  script?: string,
): Promise<string | undefined> {
  if (override !== undefined) return requirePython(override, workspace.env);
  const { PATH } = unsourcedVariables(usedPrefixes(workspace, dependencyClosure(workspace, [pkg])), workspace.env);
  const candidates = pythonsOnPath(PATH ? { PATH } : workspace.env);
  if (candidates.length <= 1) return candidates[0];

  const modules = [...new Set([...neededModules(workspace, pkg), ...importsOf(script)])].sort();
  return bestImporter(workspace, candidates, modules);
}

/** Guesses from names. A guess that is no module, such as roscpp, counts against every candidate alike. */
function neededModules(workspace: Workspace, pkg: Package): string[] {
  return dependencyClosure(workspace, [pkg])
    .filter(({ origin }) => origin === "source")
    .flatMap((each) => [
      ...directDependencies(workspace, each).flatMap(({ name, origin }) => (origin === "source" ? [] : name)),
      ...(readableManifest(each)?.rosdeps ?? []).flatMap(({ name }) => /^python3?-(\w+)/.exec(name)?.[1] ?? []),
    ]);
}

function importsOf(script: string | undefined): string[] {
  if (script === undefined || !isFile(script)) return [];
  const statements = readText(script).matchAll(/(?:^|;)[ \t]*(?:from +(\w+)[\w.]* +import\b|import +([\w., ]+))/gm);
  return [...statements].flatMap(([, from, list]) => from ?? list?.match(/(?<=^|, *)\w+/g) ?? []);
}
