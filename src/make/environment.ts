import { delimiter, join } from "node:path";
import { pkgConfigPath } from "../installed/pkg-config.js";
import { SYSTEM_PREFIX } from "../installed/system-folders.js";
import { extendPath } from "../system/paths.js";
import { rosRoot } from "../system/places.js";
import { settingsVariables } from "../workspace/workspace-settings.js";
import type { Workspace } from "../workspace/workspace.js";
import { dependencyClosure } from "../workspace/dependency-graph.js";
import type { Package } from "../workspace/package.js";
import { ownPrefixes } from "../workspace/projects.js";

/** The variables under which CMake and Make find tsbuild's macros and tools in place of ROS's own. */
export function rosVariables({ env, searchPath, prefixes }: Workspace, strict = false): Record<string, string> {
  const userRoot = env.TSBUILD_USER_ROS_ROOT ?? (env.ROS_ROOT === rosRoot ? undefined : env.ROS_ROOT);
  const otherPrefixes = prefixes.filter((prefix) => prefix !== SYSTEM_PREFIX);
  return {
    ROS_ROOT: rosRoot,
    ROS_PACKAGE_PATH: searchPath.join(delimiter),
    PATH: extendPath([join(rosRoot, "bin")], env.PATH, strict ? [] : [join(rosRoot, "legacy", "bin")]),
    // CMake 4 refuses a project that asks for 2.4.6, and complains below 3.10.
    CMAKE_POLICY_VERSION_MINIMUM: env.CMAKE_POLICY_VERSION_MINIMUM ?? "3.10",
    TSBUILD_NODE: process.execPath,
    ...(userRoot && { TSBUILD_USER_ROS_ROOT: userRoot }),
    ...(otherPrefixes.length > 0 && {
      CMAKE_PREFIX_PATH: extendPath([], env.CMAKE_PREFIX_PATH, otherPrefixes),
      PKG_CONFIG_PATH: pkgConfigPath({ env, prefixes }).join(delimiter),
    }),
  };
}

/** The environment of every process that a build starts. */
export function buildEnvironment(workspace: Workspace, strict = false): NodeJS.ProcessEnv {
  return {
    ...workspace.env,
    ...rosVariables(workspace, strict),
    ...settingsVariables(workspace.settings),
    // Remedies recognise the tools' messages in English.
    LANGUAGE: "C",
    NINJA_STATUS: "[%f/%t] ",
    // Makefiles pass this to make, which would then leave the job budget.
    ROS_PARALLEL_JOBS: "",
    MAKEFLAGS: undefined,
    // In direct mode, ccache checks only the headers that were read last time, and so misses one that now comes first.
    ...(workspace.env.CCACHE_DIRECT === undefined && { CCACHE_NODIRECT: "1" }),
  };
}

/** The prefixes of the catkin and plain CMake packages that a package is built against. */
export function prefixesBelow(workspace: Workspace, pkg: Package): string[] {
  return ownPrefixes(workspace, dependencyClosure(workspace, [pkg]).slice(0, -1));
}
