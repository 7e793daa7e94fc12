import { join } from "node:path";
import { emptyManifest } from "../manifest/manifest.js";
import { replaceWrapper } from "../remedies/retired-wrappers.js";
import { isFolder } from "../system/files.js";
import { builtinPackage } from "./builtin-packages.js";
import { memoised } from "../system/memo.js";
import type { Package } from "./package.js";
import { hasModule, type Installation, type LibraryFlags, moduleFlags } from "../installed/pkg-config.js";
import type { WorkspaceSettings } from "./workspace-settings.js";

interface Surroundings extends Installation {
  readonly strict: boolean;
  readonly settings: WorkspaceSettings;
}

/** A package that tsbuild makes up, for a name that no manifest has. */
export interface Substitute extends Package {
  /** Completes the sentence "<name> …". */
  readonly reason: string;
  /** Left out when they come from pkg-config or CMake, as for any installed package. */
  readonly flags?: LibraryFlags;
}

export function isSubstitute(pkg: Package): pkg is Substitute {
  return "reason" in pkg;
}

export const substituteFor = memoised((workspace: Surroundings, name: string): Substitute | undefined => {
  if (!/^\w[\w.+-]*$/.test(name)) return undefined;
  const isAliasTarget = Object.values(workspace.settings.aliases).includes(name);
  if (workspace.strict && !isAliasTarget) return undefined;

  const replacement = replaceWrapper(workspace, name);
  if (replacement !== undefined) return systemLibrary(name, replacement.reason, replacement.flags);
  if (isAliasTarget && hasModule(workspace, name)) {
    return systemLibrary(name, "is no package: using the pkg-config module of that name", moduleFlags(workspace, name));
  }
  return installedWithoutManifest(workspace.prefixes, name);
});

function systemLibrary(name: string, reason: string, flags: LibraryFlags): Substitute {
  return { ...builtinPackage(name, `The system's ${name}`), reason, flags };
}

/** Debian splits a ROS package into several, and the one with the headers may lack the package.xml. */
export function installedWithoutManifest(prefixes: readonly string[], name: string): Substitute | undefined {
  const dir = prefixes
    .map((prefix) => join(prefix, "share", name))
    .find((folder) => ["cmake", "msg", "srv"].some((part) => isFolder(join(folder, part))));
  if (dir === undefined) return undefined;
  const manifest = { ...emptyManifest(join(dir, "package.xml"), ""), format: "catkin" as const };
  return { name, dir, origin: "installed", manifest, reason: `is installed without a package.xml: using ${dir}` };
}
