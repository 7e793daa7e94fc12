// The plain CMake projects that a package's last build needed, such as one under Thirdparty/.
import { basename, join, relative, resolve } from "node:path";
import { emptyManifest } from "../../manifest/manifest.js";
import { loadState, saveState } from "../../system/state.js";
import type { Package } from "../../workspace/package.js";
import { buildFolder } from "../build-folder.js";

export interface CarriedProject {
  readonly dir: string;
  /** The libraries that are wanted of it. One that is linked by name has every place where it would be found. */
  readonly files: readonly string[];
}

export function carriedProjects(packageDir: string): CarriedProject[] {
  return withPaths(loadState<CarriedProject[]>(listFile(packageDir)) ?? [], (path) => resolve(packageDir, path));
}

export function saveCarriedProjects(packageDir: string, projects: readonly CarriedProject[]): void {
  saveState(
    listFile(packageDir),
    withPaths(projects, (path) => relative(packageDir, path)),
  );
}

/** Their folders, with those of the projects that they need in turn. */
export function carriedFolders(packageDir: string): string[] {
  const folders = new Set([packageDir]);
  for (const folder of folders) for (const { dir } of carriedProjects(folder)) folders.add(dir);
  return [...folders].slice(1);
}

/** A project is built as a package with no dependencies would be. */
export function asPackage(dir: string, carrier: Package): Package {
  const manifest = emptyManifest(join(dir, "CMakeLists.txt"), "");
  return { name: `${basename(dir)} (CMake project)`, dir, origin: "source", manifest, carrier };
}

function listFile(packageDir: string): string {
  return join(buildFolder({ dir: packageDir }).root, "carried");
}

function withPaths(projects: readonly CarriedProject[], change: (path: string) => string): CarriedProject[] {
  return projects.map(({ dir, files }) => ({ dir: change(dir), files: files.map(change) }));
}
