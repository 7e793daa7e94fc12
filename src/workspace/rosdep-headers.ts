import { classifyFlags } from "./flags/flag-words.js";
import { installedFlags } from "../installed/installed-flags.js";
import { type Package, readableManifest } from "./package.js";
import type { LibraryFlags } from "../installed/pkg-config.js";
import { libraryFlags, wrappedLibrary } from "../installed/wrapped-libraries.js";
import type { Workspace } from "./workspace.js";

// From Fuerte on, a manifest named wrappers and catkin packages in <rosdep>, and their headers lay in a folder that
// every compile searched. Today many have a folder of their own. A <rosdep> never brought libraries, and brings none.

/** The include folders of what a package names in `<rosdep>`. */
export async function rosdepIncludeDirs(workspace: Workspace, pkg: Package): Promise<string[]> {
  const folders: string[] = [];
  for (const name of rosdepsOf(workspace, pkg)) {
    const installed = workspace.packages.get(name);
    const flags =
      installed?.origin === "installed" ? await installedFlags(workspace, installed) : wrappedFlags(workspace, name);
    if (flags !== undefined) folders.push(...classifyFlags(flags).includeDirs);
  }
  return folders;
}

/** The `<rosdep>` names of retired wrappers whose headers need a folder named. */
export function rosdepWrappers(workspace: Workspace, pkg: Package): string[] {
  return rosdepsOf(workspace, pkg).filter((name) =>
    wrappedFlags(workspace, name)?.cflags.some((flag) => flag.startsWith("-I")),
  );
}

function wrappedFlags(workspace: Workspace, name: string): LibraryFlags | undefined {
  const library = wrappedLibrary(name);
  return library && libraryFlags(workspace, library);
}

function rosdepsOf({ strict, settings }: Workspace, pkg: Package): string[] {
  const manifest = readableManifest(pkg);
  if (strict || manifest?.format !== "rosbuild") return [];
  return manifest.rosdeps.map(({ name }) => name).filter((name) => !settings.ignore.includes(name));
}
