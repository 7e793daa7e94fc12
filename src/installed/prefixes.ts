import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isFile, isFolder, isWithin, listFolder } from "../system/files.js";
import { pathEntries, realPath } from "../system/paths.js";
import { SYSTEM_PREFIX } from "./system-folders.js";

const DISTRIBUTIONS = "/opt/ros";

/** Where ROS packages are installed, best first. Nothing need be sourced. */
export function installedPrefixes(env: NodeJS.ProcessEnv): string[] {
  const candidates =
    env.TSBUILD_PREFIXES === undefined
      ? [...pathEntries(env.CMAKE_PREFIX_PATH), ...distributions(env), SYSTEM_PREFIX]
      : pathEntries(env.TSBUILD_PREFIXES);
  return [...new Set(candidates.map((prefix) => resolve(prefix)))].filter(isFolder);
}

/** The prefix whose share/ folder an entry of ROS_PACKAGE_PATH is, if it is one. */
export function prefixOfEntry(entry: string, prefixes: readonly string[]): string | undefined {
  const folder = realPath(entry);
  if (basename(folder) !== "share") return undefined;
  const prefix = dirname(folder);
  const known = prefixes.find((each) => realPath(each) === prefix);
  return known ?? (holdsInstalledPackages(folder) || isFile(join(prefix, ".catkin")) ? prefix : undefined);
}

/** Whether a folder is, or lies in, one where the system's package manager puts ROS packages. */
export function holdsInstalledPackages(folder: string): boolean {
  return /^(\/usr\/share|\/opt\/ros\/[^/]+\/(share|stacks|ros))(\/|$)/.test(folder);
}

/** Puts folders in the order of the chained catkin workspaces that they lie in, so that an overlay comes first. */
export function inOverlayOrder(folders: readonly string[], env: NodeJS.ProcessEnv): string[] {
  const spaces = pathEntries(env.CMAKE_PREFIX_PATH)
    .filter((prefix) => isFile(join(prefix, ".catkin")))
    .flatMap((prefix) => [prefix, ...readFileSync(join(prefix, ".catkin"), "utf8").split(";").filter(Boolean)])
    .map(realPath);
  if (spaces.length === 0) return [...folders];
  const rank = (folder: string): number => [...spaces, "/"].findIndex((space) => isWithin(space, realPath(folder)));
  return folders.toSorted((a, b) => rank(a) - rank(b));
}

/** A prefix's folders for libraries, the one for this architecture first. */
export function libraryFolders(prefix: string): string[] {
  const machine = { x64: "x86_64", arm64: "aarch64", ia32: "i386", ppc64: "powerpc64le" }[process.arch as string];
  const triplet = process.arch === "arm" ? "arm-linux-gnueabihf" : `${machine ?? process.arch}-linux-gnu`;
  return [join(prefix, "lib", triplet), join(prefix, "lib"), join(prefix, "lib64")];
}

/**
 * The ROS 1 distributions under /opt/ros: the chosen one, then the newest, which comes last in the alphabet. Containers
 * have workspaces there too.
 */
function distributions(env: NodeJS.ProcessEnv): string[] {
  const names = listFolder(DISTRIBUTIONS).reverse();
  return [...names.filter((name) => name === env.ROS_DISTRO), ...names]
    .map((name) => join(DISTRIBUTIONS, name))
    .filter((prefix) => isFolder(join(prefix, "share")) && !isFolder(join(prefix, "share", "rcl")));
}
