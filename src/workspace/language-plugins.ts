import { memoised } from "../system/memo.js";
import { pathEntries } from "../system/paths.js";
import { byName, mayMention, type Package, readableManifest } from "./package.js";
import type { Workspace } from "./workspace.js";

type View = Pick<Workspace, "packages" | "env">;

/** What `rospack langs` lists: the packages that depend directly on roslang, less those in ROS_LANG_DISABLE. */
export function languagePlugins(view: View): readonly Package[] {
  return findPlugins(view, undefined);
}

const findPlugins = memoised(({ packages, env }: View): Package[] => {
  const disabled = pathEntries(env.ROS_LANG_DISABLE);
  return [...packages.values()]
    .filter((pkg) => !disabled.includes(pkg.name) && mayMention(pkg, "roslang"))
    .filter((pkg) => readableManifest(pkg)?.dependencies.some(({ name }) => name === "roslang"))
    .sort(byName);
});

/** The client libraries that tsbuild generates code for itself, so that their roslang plug-ins are not wanted. */
export const NATIVE_LANGUAGES: readonly string[] = ["roscpp", "rospy", "roslisp", "rosts"];

/** `ROS_LANG_DISABLE` may name a language by its library, as `rospy`, or by its generator, as `genpy`. */
export function isLanguageEnabled({ env }: View, library: string): boolean {
  const disabled = (env.ROS_LANG_DISABLE ?? "").split(/[:;,\s]+/);
  return !disabled.includes(library) && !disabled.includes(library.replace(/^ros/, "gen"));
}
