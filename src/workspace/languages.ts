import { pathEntries } from "../system/paths.js";
import { byName, mayMention, type Package, readableManifest } from "./package.js";
import type { Workspace } from "./workspace.js";

/** What `rospack langs` lists: the packages that depend directly on roslang, less those in ROS_LANG_DISABLE. */
export function languagePlugins({ packages, env }: Pick<Workspace, "packages" | "env">): Package[] {
  const disabled = pathEntries(env.ROS_LANG_DISABLE);
  return [...packages.values()]
    .filter((pkg) => !disabled.includes(pkg.name) && mayMention(pkg, "roslang"))
    .filter((pkg) => readableManifest(pkg)?.dependencies.some(({ name }) => name === "roslang"))
    .sort(byName);
}
