// The flags that a rosbuild package gets from a catkin or plain CMake package that tsbuild has built.
import { join } from "node:path";
import { findCMakeConfig, installedFlags } from "../../installed/installed-flags.js";
import { hasModule, joinFlags, type LibraryFlags } from "../../installed/pkg-config.js";
import { libraryFolders } from "../../installed/prefixes.js";
import { sourcingVariables } from "../../installed/sourcing.js";
import { isFolder, listFolder } from "../../system/files.js";
import { dependencyClosure } from "../dependency-graph.js";
import type { Package } from "../package.js";
import { isPlainCMake, ownPrefixes, prefixOf } from "../projects.js";
import type { Workspace } from "../workspace.js";

export async function projectFlags(workspace: Workspace, pkg: Package): Promise<LibraryFlags> {
  const own = ownPrefixes(workspace, dependencyClosure(workspace, [pkg]));
  const env = { ...workspace.env, ...sourcingVariables(own, workspace.env) };
  const installation = { env, prefixes: [...own, ...workspace.prefixes], signal: workspace.signal };
  if (!isPlainCMake(pkg)) return installedFlags(installation, pkg);

  // Nothing obliges a plain CMake package to describe itself. If it does not, it offers all that it installs.
  const prefix = prefixOf(pkg);
  const alone = { env: { PKG_CONFIG_LIBDIR: "" }, prefixes: [prefix] };
  const isDescribed = hasModule(alone, pkg.name) || findCMakeConfig(alone, pkg.name) !== undefined;
  const described = isDescribed ? await installedFlags(installation, pkg) : { cflags: [], libs: [] };
  const cflags = [join(prefix, "include")].filter(isFolder).map((folder) => `-I${folder}`);
  const libs = described.libs.length > 0 ? [] : libraryFolders(prefix).flatMap(librariesIn);
  return joinFlags([described, { cflags, libs }]);
}

function librariesIn(folder: string): string[] {
  const names = listFolder(folder).filter((name) => /^lib.*\.(so|a)$/.test(name));
  const hasSharedTwin = (name: string): boolean => name.endsWith(".a") && names.includes(`${name.slice(0, -1)}so`);
  return names.filter((name) => !hasSharedTwin(name)).map((name) => join(folder, name));
}
