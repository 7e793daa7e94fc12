// Catkin and plain CMake source packages. Each is a CMake project that is built away from its sources, and reaches its
// users as an installed package would: through a prefix.
import { join } from "node:path";
import { findCMakeConfig } from "../installed/installed-flags.js";
import { pcFolders } from "../installed/pkg-config.js";
import { SYSTEM_PREFIXES } from "../installed/system-folders.js";
import { isFile, isFolder, isWithin } from "../system/files.js";
import { memoised } from "../system/memo.js";
import { buildHomes, buildTree } from "../system/places.js";
import { type Package, sourcePackages } from "./package.js";
import type { Workspace } from "./workspace.js";
import { sourcingVariables } from "../installed/sourcing.js";

export function isProject({ buildHome }: Package): boolean {
  return buildHome !== undefined;
}

export function isPlainCMake(pkg: Package): boolean {
  return isProject(pkg) && pkg.manifest.buildType === "cmake";
}

/** catkin's devel space, or where a plain CMake package is installed. */
export function prefixOf(pkg: Package): string {
  return join(buildTree(pkg), isPlainCMake(pkg) ? "install" : "devel");
}

/** The prefix of somebody else's making that has a package of this one's name. */
export const providerOf = memoised((workspace: Workspace, { name }: Package): string | undefined => {
  const { env } = workspace;
  const provides = (prefix: string): boolean =>
    pcFolders(prefix).some((folder) => isFile(join(folder, `${name}.pc`))) ||
    findCMakeConfig({ env, prefixes: [prefix] }, name) !== undefined;
  return workspace.prefixes.filter((prefix) => !isWithin(buildHomes(env), prefix)).find(provides);
});

/** The user's own devel or install space that provides the package. Sources may overlay a distribution, but not that. */
export function sourcedSpaceOf(workspace: Workspace, pkg: Package): string | undefined {
  const prefix = providerOf(workspace, pkg);
  return prefix === undefined || isDistribution(prefix) ? undefined : prefix;
}

function isDistribution(prefix: string): boolean {
  return SYSTEM_PREFIXES.includes(prefix) || isWithin("/opt/ros", prefix) || isFolder(join(prefix, "conda-meta"));
}

/** Whether tsbuild's build of a package is the one that its users get. */
export function hasOwnPrefix(workspace: Workspace, pkg: Package): boolean {
  return isProject(pkg) && isFolder(prefixOf(pkg)) && sourcedSpaceOf(workspace, pkg) === undefined;
}

/** The prefixes of those of these packages that tsbuild has built. Given in dependency order, an overlay comes first. */
export function ownPrefixes(workspace: Workspace, packages: readonly Package[]): string[] {
  return packages
    .filter((pkg) => hasOwnPrefix(workspace, pkg))
    .map(prefixOf)
    .reverse();
}

/** What sourcing every such prefix would set. A running node may load a plug-in or call a program from any of them. */
export function projectVariables(workspace: Workspace, env: NodeJS.ProcessEnv): Record<string, string> {
  return sourcingVariables(ownPrefixes(workspace, sourcePackages(workspace)), env);
}
