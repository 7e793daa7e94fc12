import { readFileSync } from "node:fs";
import { join } from "node:path";
import { wrappedLibrary } from "../libraries/find-library.js";
import { CMAKE_LISTS } from "../listfiles/listfiles.js";
import { isFile } from "../system/files.js";
import { exportedModules } from "../workspace/flags/exports.js";
import { flagProviders, hasInstalledFlags } from "../workspace/flags/flags.js";
import { configsInPlace } from "../installed/installed-flags.js";
import { memoised } from "../system/memo.js";
import { type Package, readableManifest } from "../workspace/package.js";
import { currentModule } from "../remedies/renamed-modules.js";
import { rosdepWrappers } from "../remedies/retired-wrappers.js";
import { isProject } from "../workspace/projects.js";
import { isSubstitute } from "../workspace/substitutes.js";
import type { Workspace } from "../workspace/workspace.js";

/** One line for each remedy that the workspace applies to a package's dependencies. */
export function remedyNotes(workspace: Workspace, pkg: Package): string[] {
  // A project finds its dependencies itself.
  if (workspace.strict || isProject(pkg)) return [];
  const notes = new Set<string>();
  for (const provider of flagProviders(workspace, pkg))
    for (const note of notesOn(workspace, provider)) notes.add(note);
  for (const name of rosdepWrappers(workspace, readableManifest(pkg))) {
    if (asksPkgConfig(pkg, name)) continue;
    notes.add(`${name} has its headers in a folder of their own: adding it to the include path`);
  }
  return [...notes];
}

/** Such a package has the library's folders without a remedy. */
function asksPkgConfig({ dir }: Package, wrapper: string): boolean {
  const file = join(dir, CMAKE_LISTS);
  const calls = isFile(file) ? readFileSync(file, "latin1").match(/^\s*pkg_check_modules\s*\([^)]*/gim) : undefined;
  const words = new Set(calls?.join(" ").split(/\s+/));
  return wrappedLibrary(wrapper)?.modules?.some((module) => words.has(module)) ?? false;
}

const notesOn = memoised((workspace: Workspace, provider: Package): string[] => {
  const configs = hasInstalledFlags(provider) ? configsInPlace(workspace, provider) : [];
  return [
    ...(isSubstitute(provider) ? [`${provider.name} ${provider.reason}`] : []),
    ...configs.map(({ name }) => `${name} has no pkg-config file: using the flags of its CMake config`),
    ...exportedModules(provider).flatMap(({ name }) => {
      const current = currentModule(workspace, name);
      return current === undefined ? [] : `the pkg-config module ${name} is gone: using ${current}`;
    }),
  ];
});
