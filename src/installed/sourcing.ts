// What sourcing a prefix's setup file would do.
import { join } from "node:path";
import { isFolder } from "../system/files.js";
import { extendPath } from "../system/paths.js";
import { pcFolders } from "./pkg-config.js";

/** The variables that lead CMake, pkg-config and the shell to these prefixes first. */
export function sourcingVariables(prefixes: readonly string[], env: NodeJS.ProcessEnv): Record<string, string> {
  if (prefixes.length === 0) return {};
  return {
    CMAKE_PREFIX_PATH: extendPath(prefixes, env.CMAKE_PREFIX_PATH),
    PKG_CONFIG_PATH: extendPath(prefixes.flatMap(pcFolders).filter(isFolder), env.PKG_CONFIG_PATH),
    PATH: extendPath(prefixes.map((prefix) => join(prefix, "bin")).filter(isFolder), env.PATH),
  };
}
