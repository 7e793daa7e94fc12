import { exportedValues } from "./exports.js";
import { classifyFlags, exportedWords, type Flags, keepFirst, keepLast } from "./flag-words.js";
import { directDependencies } from "./graph.js";
import { installedFlags } from "./installed-flags.js";
import { memoised } from "./memo.js";
import { type Package, readableManifest } from "./package.js";
import { isSubstitute } from "./substitutes.js";
import { walk } from "./walk.js";
import type { Workspace } from "./workspace.js";

export type { Flags };

/**
 * What `rospack … --deps-only` gives, as words. A dependency's exports are read once for each workspace, so ask only
 * after the dependencies have generated their messages.
 */
export async function dependencyFlags(workspace: Workspace, pkg: Package): Promise<Flags> {
  const providers = flagProviders(workspace, pkg);
  const all = await Promise.all(providers.map((provider) => ownFlags(workspace, provider)));
  // Folders of sources come first, so that they can overlay what is installed.
  const isSource = providers.map(({ origin }) => origin === "source");
  const sourcesFirst = [...all.filter((_, index) => isSource[index]), ...all.filter((_, index) => !isSource[index])];
  const gather = (from: readonly Flags[], part: keyof Flags): string[] => {
    const words: string[] = [];
    for (const flags of from) words.push(...flags[part]);
    return words;
  };
  return {
    includeDirs: keepFirst(gather(sourcesFirst, "includeDirs")),
    compileFlags: gather(all, "compileFlags"),
    libraryDirs: keepFirst(gather(sourcesFirst, "libraryDirs")),
    libraries: keepLast(gather(all, "libraries")),
    linkFlags: gather(all, "linkFlags"),
  };
}

/** The dependencies whose flags a package gets, in rospack's order. A catkin package answers for its own. */
export function flagProviders(workspace: Workspace, pkg: Package): Package[] {
  const providers: Package[] = [];
  const next = (each: Package): readonly Package[] =>
    each === pkg || !isCatkin(each) ? directDependencies(workspace, each) : [];
  walk([pkg], next, { enter: (each) => providers.push(each) });
  return providers.slice(1);
}

const ownFlags = memoised(async (workspace: Workspace, pkg: Package): Promise<Flags> => {
  if (isSubstitute(pkg) && pkg.flags !== undefined) return classifyFlags(pkg.flags);
  if (isCatkin(pkg)) return classifyFlags(await installedFlags(workspace, pkg));
  const words = async (attribute: string): Promise<string[]> =>
    (await exportedValues(workspace, pkg, "cpp", attribute)).flatMap((value) => exportedWords(value, pkg.dir));
  return classifyFlags({ cflags: await words("cflags"), libs: await words("lflags") });
});

function isCatkin(pkg: Package): boolean {
  return readableManifest(pkg)?.format !== "rosbuild";
}
