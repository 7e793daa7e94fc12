// Sorts a manifest's dependencies into packages to find, packages needed only to run, and system libraries.
import { join } from "node:path";
import { wrappedLibrary } from "../../libraries/find-library.js";
import { diagnostic, type Diagnostic } from "../../system/diagnostic.js";
import { isFile, listFolder } from "../../system/files.js";
import { isBuildTool, isRuntimeTool } from "../../workspace/builtin-packages.js";
import { missingPackageHint } from "../../workspace/hints.js";
import type { Package } from "../../workspace/package.js";
import { hasModule } from "../../installed/pkg-config.js";
import { isSubstitute } from "../../workspace/substitutes.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Wrapped } from "./migration.js";

interface Sorted {
  readonly build: Set<string>;
  readonly runtime: Set<string>;
  readonly wrapped: Wrapped;
  readonly diagnostics: Diagnostic[];
}

/** A package that compiles nothing can be built without the dependencies that are missing here. */
export function sortDependencies(workspace: Workspace, { name: own, manifest }: Package, compiles: boolean): Sorted {
  const sorted: Sorted = {
    build: new Set(),
    runtime: new Set(),
    wrapped: { modules: [], libraries: [] },
    diagnostics: [],
  };
  const aliases = new Map(Object.entries(workspace.settings.aliases));
  for (const { name: written, line } of manifest.dependencies) {
    const name = aliases.get(written) ?? written;
    if (workspace.settings.ignore.includes(written) || isBuildTool(name) || name === own) continue;
    const found = workspace.find(written);
    if (name === "rosts") {
      const message = "no TypeScript is generated from messages: only tsbuild does that";
      sorted.diagnostics.push(diagnostic("warning", message, { file: manifest.file, line }));
    } else if (found !== undefined) {
      if (isSubstitute(found) && found.origin === "builtin") addWrapped(sorted.wrapped, name, workspace);
      else if (canBeFound(found) && !isRuntimeTool(name)) sorted.build.add(name);
      else sorted.runtime.add(name);
    } else if (wrappedLibrary(name) !== undefined) {
      if (compiles) addWrapped(sorted.wrapped, name, workspace);
    } else {
      const message = `"${name}" is not on the package path, so it is taken to be a catkin package`;
      const hint = missingPackageHint(workspace, name);
      sorted.diagnostics.push(diagnostic("warning", message, { file: manifest.file, line, hint }));
      sorted[compiles ? "build" : "runtime"].add(name);
    }
  }
  return sorted;
}

/** Whether `find_package` has a config to find. Debian ships some packages' Python half without one. */
function canBeFound({ name, dir, origin }: Package): boolean {
  if (origin !== "installed") return origin === "source";
  const lib = join(dir, "..", "..", "lib");
  const folders = [join(dir, "cmake"), ...["", ...listFolder(lib)].map((arch) => join(lib, arch, "cmake", name))];
  return folders.some((folder) => isFile(join(folder, `${name}Config.cmake`)));
}

/** A name that is no known wrapper is an alias for a pkg-config module. */
function addWrapped(wrapped: Wrapped, name: string, workspace: Workspace): void {
  const { modules = [], markerHeader, links = [] } = wrappedLibrary(name) ?? { modules: [name] };
  const module = modules.find((each) => hasModule(workspace, each)) ?? (markerHeader ? undefined : modules[0]);
  if (module === undefined) wrapped.libraries.push(...links);
  else wrapped.modules.push(module);
}
