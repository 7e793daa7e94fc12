import { exportedValues } from "./exports.js";
import { linkOrderOf, type LinkOrder } from "./link-order.js";
import type { LibraryFlags } from "../../installed/pkg-config.js";
import { attachValues, classifyFlags, exportedWords, type Flags, keepFirst, keepLast } from "./flag-words.js";
import { directDependencies } from "../dependency-graph.js";
import { installedFlags, requirePcFiles } from "../../installed/installed-flags.js";
import { memoised } from "../../system/memo.js";
import { type Package, readableManifest } from "../package.js";
import { inOverlayOrder } from "../../installed/prefixes.js";
import { rosdepFlags } from "../../remedies/retired-wrappers.js";
import { isSubstitute } from "../substitutes.js";
import { walk } from "../walk.js";
import type { Workspace } from "../workspace.js";
import { hasOwnPrefix, isPlainCMake } from "../projects.js";

export type { Flags };

/**
 * What `rospack … --deps-only` gives, as words. A dependency's exports are read once for each workspace, so ask only
 * after the dependencies have generated their messages.
 */
export async function dependencyFlags(workspace: Workspace, pkg: Package): Promise<Flags> {
  return (await dependencyLinking(workspace, pkg)).flags;
}

/** The same, with what the order of each dependency's link flags meant. */
export async function dependencyLinking(
  workspace: Workspace,
  pkg: Package,
): Promise<{ flags: Flags; order: LinkOrder }> {
  const providers = flagProviders(workspace, pkg);
  const all = await Promise.all(providers.map((provider) => ownFlags(workspace, provider)));
  const isExported = providers.map(
    (provider) => (!hasInstalledFlags(provider) && provider.origin !== "builtin") || hasOwnPrefix(workspace, provider),
  );
  const exported = all.filter((_, index) => isExported[index]);
  const installed = all.filter((_, index) => !isExported[index]);
  const ofRosdeps = (await rosdepFlags(workspace, readableManifest(pkg))).map(classifyFlags);
  // The folders that manifests export come first, so that sources can overlay what is installed.
  const folders = (part: "includeDirs" | "libraryDirs"): string[] =>
    keepFirst([...gather(exported, part), ...inOverlayOrder(keepFirst(gather(installed, part)), workspace.env)]);
  const flags = {
    includeDirs: keepFirst([...folders("includeDirs"), ...gather(ofRosdeps, "includeDirs")]),
    compileFlags: gather(all, "compileFlags"),
    libraryDirs: folders("libraryDirs"),
    libraries: keepLast(gather(all, "libraries")),
    linkFlags: gather(all, "linkFlags"),
  };
  const [whole, kept] = [keepFirst(gather(all, "whole")), keepFirst(gather(all, "kept"))];
  return { flags, order: { whole, kept, isCircular: all.some(({ isCircular }) => isCircular) } };
}

/** The dependencies whose flags a package gets, in rospack's order. A catkin package answers for its own. */
export function flagProviders(workspace: Workspace, pkg: Package): Package[] {
  const providers: Package[] = [];
  const next = (each: Package): readonly Package[] =>
    each === pkg || !hasInstalledFlags(each) || isPlainCMake(each) ? directDependencies(workspace, each) : [];
  walk([pkg], next, { enter: (each) => providers.push(each) });
  return providers.slice(1);
}

/** Whether a package's flags come from pkg-config or CMake, and not from its manifest. */
export function hasInstalledFlags(pkg: Package): boolean {
  const manifest = readableManifest(pkg);
  return manifest === undefined ? pkg.origin === "installed" : manifest.format === "catkin";
}

const ownFlags = memoised(async (workspace: Workspace, pkg: Package): Promise<Flags & LinkOrder> => {
  const words = await ownWords(workspace, pkg);
  return { ...classifyFlags(words), ...linkOrderOf(attachValues(words.libs)) };
});

async function ownWords(workspace: Workspace, pkg: Package): Promise<LibraryFlags> {
  if (isSubstitute(pkg) && pkg.flags !== undefined) return pkg.flags;
  if (hasOwnPrefix(workspace, pkg)) return (await import("./project-flags.js")).projectFlags(workspace, pkg);
  if (hasInstalledFlags(pkg)) {
    if (workspace.strict) requirePcFiles(workspace, pkg);
    return installedFlags(workspace, pkg);
  }
  const words = async (attribute: string): Promise<string[]> =>
    (await exportedValues(workspace, pkg, "cpp", attribute)).flatMap((value) => exportedWords(value, pkg.dir));
  const [cflags, libs] = await Promise.all([words("cflags"), words("lflags")]);
  return { cflags, libs };
}

/** A loop, because flatMap is ten times slower and this runs for every pair of package and dependency. */
function gather<Part extends string>(from: readonly Record<Part, readonly string[]>[], part: Part): string[] {
  const words: string[] = [];
  for (const flags of from) for (const word of flags[part]) words.push(word);
  return words;
}
