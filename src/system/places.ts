import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** This code runs from dist/ or dist/modules/ when bundled, and from src/system/ when a test imports it. */
function findInstallFolder(): string {
  const parent = dirname(dirname(fileURLToPath(import.meta.url)));
  return existsSync(join(parent, "cmake", "attach.cmake")) ? parent : dirname(parent);
}

export const installFolder: string = findInstallFolder();

/** What packages see as `ROS_ROOT`: our macros, Makefile fragments and helper programs. */
export const rosRoot: string = join(installFolder, "cmake");

/** The command that starts this tsbuild again. */
export const selfCommand: readonly [string, string] = [process.execPath, join(installFolder, "dist", "cli.js")];

/** Holds what is shared between workspaces and can be made again. */
export function cacheFolder(env: NodeJS.ProcessEnv): string {
  return env.TSBUILD_CACHE_DIR || join(env.XDG_CACHE_HOME || join(env.HOME || homedir(), ".cache"), "tsbuild");
}

export function rosHome(env: NodeJS.ProcessEnv): string {
  return env.ROS_HOME || join(env.HOME || homedir(), ".ros");
}

/** Where rosunit keeps results, in a folder per package. */
export function testResultsFolder(env: NodeJS.ProcessEnv): string {
  return env.ROS_TEST_RESULTS_DIR || join(rosHome(env), "test_results");
}

/** A package's CMake build tree. Subversion and Bazaar ignore a name that ends so, and Git is told to. */
export const BUILD_TREE = ".tsbuild~";

/** A package or project, as far as the place of its build goes. */
export interface BuildPlace {
  readonly dir: string;
  /** Holds the build tree and tsbuild's records, for one that is not built in its own folder. */
  readonly buildHome?: string;
}

export function buildTree({ dir, buildHome = dir }: BuildPlace): string {
  return join(buildHome, BUILD_TREE);
}

/** Holds the build homes of catkin and plain CMake packages. */
export function buildHomes(env: NodeJS.ProcessEnv): string {
  return resolve(env.TSBUILD_BUILD_DIR || join(cacheFolder(env), "builds"));
}

/** In a package: the files that were in a build's way. Nothing ever deletes it. */
export const BACKUPS = ".tsbuild-backups";
