import { readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import type { Edge } from "../../cmake/ninja-graph.js";
import { isFile, isWithin, listFolder, writeIfChanged } from "../../system/files.js";
import { extendPath } from "../../system/paths.js";
import { isOwnFolder } from "../freshness/compile-probes.js";
import type { Task } from "../task.js";

/** The settings under which ccache's hits are right, and carry from one checkout to another. The user's own win. */
export function ccacheVariables(task: Task, edges: readonly Edge[]): NodeJS.ProcessEnv {
  const { env, launchers } = task.session;
  const compiles = edges.filter((edge) => edge.kind === "compile");
  if (launchers.ccache === undefined || compiles.length === 0) return {};

  const twins = join(task.folder.tree, "tsbuild", "twin-headers");
  writeIfChanged(
    twins,
    twinHeaders(task, compiles)
      .map((file) => relative(task.pkg.dir, file))
      .join("\n"),
  );
  const sources = [
    ...compiles.map((edge) => edge.inputs[0] ?? ""),
    ...headersBelow(task, join(task.pkg.dir, "include")),
  ];
  // A hit from another checkout has that one's __FILE__, and some programs find their data by it.
  const isMovable = !sources.some((file) => isFile(file) && readFileSync(file).includes("__FILE__"));
  const defaults = {
    // Saves a run of the preprocessor on every miss.
    CCACHE_DEPEND: "1",
    // Machines of a fleet have the same compiler with different times.
    CCACHE_COMPILERCHECK: "content",
    CCACHE_PREFIX: launchers.distributor,
    ...(isMovable && { CCACHE_BASEDIR: commonFolder(task, compiles), CCACHE_NOHASHDIR: "1" }),
  };
  return {
    ...Object.fromEntries(Object.entries(defaults).filter(([name]) => env[name] === undefined)),
    CCACHE_EXTRAFILES: extendPath([twins], env.CCACHE_EXTRAFILES),
  };
}

/** The nearest folder above the package and the workspace's headers that it uses. */
function commonFolder({ pkg, session }: Task, compiles: readonly Edge[]): string {
  const installed = session.workspace.prefixes;
  let common = pkg.dir;
  for (const folder of new Set(compiles.flatMap((edge) => edge.searchFolders))) {
    let wider = common;
    while (!isWithin(wider, folder)) wider = dirname(wider);
    if (!["/usr", ...installed].some((prefix) => isWithin(wider, prefix))) common = wider;
  }
  return common;
}

/**
 * The headers that share their name with another within the compiles' reach. ccache checks only the headers that a
 * compile read last time, so without this list in its key it would overlook a new one that hides one of those.
 */
function twinHeaders(task: Task, compiles: readonly Edge[]): string[] {
  const folders = new Set(compiles.flatMap((edge) => [...edge.searchFolders, dirname(edge.inputs[0] ?? "")]));
  const system = [
    ...["/usr/include", "/usr/local/include", ...[...folders].filter((folder) => !isOwnFolder(folder))],
    ...listFolder("/usr/include/c++").map((version) => join("/usr/include/c++", version)),
  ];
  const byName = new Map<string, Set<string>>();
  const twins = new Set<string>();
  for (const folder of [...folders].filter(isOwnFolder)) {
    for (const file of headersBelow(task, folder)) {
      byName.set(basename(file), (byName.get(basename(file)) ?? new Set<string>()).add(file));
      if (system.some((each) => isFile(each + file.slice(folder.length)))) twins.add(file);
    }
  }
  for (const files of byName.values()) if (files.size > 1) for (const file of files) twins.add(file);
  return [...twins].sort();
}

function headersBelow({ session }: Task, folder: string): string[] {
  return session.observer.observe(`deep-glob:${folder}/*.h*`).split("\n").filter(Boolean);
}
