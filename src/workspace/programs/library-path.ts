// The loader searches LD_LIBRARY_PATH before a program's RUNPATH, so a sourced ROS would swap the workspace's libraries
// for installed ones of the same name.
import { delimiter, isAbsolute, join, resolve } from "node:path";
import { isFile, listFolder } from "../../system/files.js";
import { memoised } from "../../system/memo.js";
import { extendPath, foldersUpFrom, pathEntries } from "../../system/paths.js";
import { dependencyClosure } from "../dependency-graph.js";
import { type Package, readableManifest } from "../package.js";
import { walk } from "../walk.js";
import type { Workspace } from "../workspace.js";
import { linkageOf } from "./elf.js";
import { type PrefixVariables, unsourcedVariables, usedPrefixes } from "./unsourced.js";

const SHARED_LIBRARY = /\.so(\.|$)/;

/**
 * The variables under which these programs of a package, and what they start or load from it and its dependencies, get
 * the libraries that they were built with. There are none unless a prefix that it uses was not sourced, or
 * `LD_LIBRARY_PATH` holds a namesake of such a library.
 */
export function libraryVariables(
  workspace: Workspace,
  pkg: Package | undefined,
  programs: readonly string[],
  env: NodeJS.ProcessEnv,
): PrefixVariables {
  const closure = dependencyClosure(workspace, pkg ? [pkg] : []);
  const runPaths = runPathsOf(programs);
  const sourced = unsourcedVariables(usedPrefixes(workspace, closure, runPaths), env);
  const inherited = pathEntries(sourced.LD_LIBRARY_PATH ?? env.LD_LIBRARY_PATH);
  if (inherited.length === 0) return sourced;
  const sources = closure.filter(({ origin }) => origin === "source");
  const folders = [...new Set([...runPaths, ...sources.toReversed().flatMap(ownLibraryFolders)])];

  const rivals = new Set(inherited.flatMap((folder) => librariesIn(workspace, folder)));
  if (!folders.some((folder) => librariesIn(workspace, folder).some((name) => rivals.has(name)))) return sourced;
  // One path now serves every file, so a prefix in one file's RUNPATH must not hide what another takes from sources.
  const sourceFolders = new Set(sources.map(({ dir }) => dir));
  const own = folders.filter((folder) => foldersUpFrom(folder).some((each) => sourceFolders.has(each)));
  // The variable has no way to spell its own separators.
  const first = [...own, ...folders].filter((folder) => !/[:;]/.test(folder));
  return { ...sourced, LD_LIBRARY_PATH: extendPath(first, inherited.join(delimiter)) };
}

const librariesIn = memoised((_: Workspace, folder: string) =>
  listFolder(folder).filter((name) => SHARED_LIBRARY.test(name)),
);

/** Those of the programs, and of the libraries that these lead to. */
function runPathsOf(programs: readonly string[]): string[] {
  const folders: string[] = [];
  const librariesOf = (file: string): string[] => {
    const { needed, runPath } = linkageOf(file);
    const own = runPath.filter(isAbsolute).map((folder) => resolve(folder));
    folders.push(...own);
    return needed.flatMap((name) => own.map((folder) => resolve(folder, name)).find(isFile) ?? []);
  };
  walk(programs, librariesOf, {});
  return folders;
}

/** Where rosbuild puts a package's libraries, and where its manifest says that they are. */
function ownLibraryFolders(pkg: Package): string[] {
  const flags = readableManifest(pkg)?.exports.map(({ attributes }) => attributes.lflags ?? "") ?? [];
  const exported = [...flags.join(" ").matchAll(/-L\s*\$\{prefix\}([^\s"'`]*)/g)].map(([, path = ""]) => path);
  return [...exported, "lib"].map((path) => resolve(join(pkg.dir, path)));
}
