// What sourcing or activating a prefix would have given the programs that use it.
import { join } from "node:path";
import { ownPython } from "../../installed/interpreters.js";
import { libraryFolders } from "../../installed/prefixes.js";
import { SYSTEM_PREFIXES } from "../../installed/system-folders.js";
import { isFolder, isWithin } from "../../system/files.js";
import { extendPath, pathEntries, realPath } from "../../system/paths.js";
import { rosRoot } from "../../system/places.js";
import type { Package } from "../package.js";
import type { Workspace } from "../workspace.js";

export type PrefixVariables = Partial<Record<"LD_LIBRARY_PATH" | "CMAKE_PREFIX_PATH" | "PATH", string>>;

/** Those that hold one of these packages or folders, but for the system's, which need no sourcing. */
export function usedPrefixes(
  { prefixes }: Workspace,
  packages: readonly Package[],
  folders: readonly string[] = [],
): string[] {
  const used = [...packages.flatMap(({ dir, origin }) => (origin === "installed" ? dir : [])), ...folders];
  return prefixes
    .filter((prefix) => !SYSTEM_PREFIXES.includes(prefix))
    .filter((prefix) => [prefix, realPath(prefix)].some((spelled) => used.some((path) => isWithin(spelled, path))));
}

/** Only the variables that lack something. */
export function unsourcedVariables(prefixes: readonly string[], env: NodeJS.ProcessEnv): PrefixVariables {
  const missingFrom = (name: keyof PrefixVariables, folders: readonly string[]): string[] =>
    folders.filter((folder) => isFolder(folder) && !pathEntries(env[name]).includes(folder));
  // Libraries have no run path to each other. conda's do, and its folder would replace the system's in every program.
  const libraries = missingFrom(
    "LD_LIBRARY_PATH",
    prefixes.filter((prefix) => !isFolder(join(prefix, "conda-meta"))).flatMap(libraryFolders),
  );
  // pluginlib looks for installed plug-ins there.
  const unlisted = missingFrom("CMAKE_PREFIX_PATH", prefixes);

  const programsOf = (some: readonly string[]): string[] =>
    missingFrom(
      "PATH",
      some.map((prefix) => join(prefix, "bin")),
    );
  const programs = programsOf(prefixes);
  // A prefix's own Python alone can import its modules, so it comes before the system's, though after our rospack.
  const ours = pathEntries(env.PATH).filter((folder, index) => index === 0 && isWithin(rosRoot, folder));
  const first = [...ours, ...programsOf(prefixes.filter((prefix) => ownPython(prefix)?.endsWith("3")))];
  return {
    ...(libraries.length > 0 && { LD_LIBRARY_PATH: extendPath([], env.LD_LIBRARY_PATH, libraries) }),
    ...(unlisted.length > 0 && { CMAKE_PREFIX_PATH: extendPath([], env.CMAKE_PREFIX_PATH, unlisted) }),
    ...(programs.length > 0 && { PATH: extendPath(first, env.PATH, programs) }),
  };
}
