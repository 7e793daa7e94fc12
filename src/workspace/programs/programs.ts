import { realpathSync } from "node:fs";
import { basename, join, relative, resolve, sep } from "node:path";
import { fail } from "../../system/diagnostic.js";
import { filesBelow, isExecutable, isFile } from "../../system/files.js";
import { BUILD_TREE, buildTree } from "../../system/places.js";
import { didYouMean } from "../../system/suggest.js";
import type { Package } from "../package.js";
import type { Workspace } from "../workspace.js";
import { scriptLanguage } from "./scripts.js";
import { hasOwnPrefix, isProject, prefixOf } from "../projects.js";

/** Where catkin puts a package's programs, apart from its other files. */
export function libexecFolders(workspace: Workspace, pkg: Package): string[] {
  // A rosbuild package must not be mistaken for an installed one of its name.
  if (pkg.origin === "source" && pkg.manifest.format === "rosbuild") return [];
  const foldersIn = (prefix: string): string[] => ["lib", "libexec"].map((name) => join(prefix, name, pkg.name));
  if (hasOwnPrefix(workspace, pkg)) return [...foldersIn(prefixOf(pkg)), join(prefixOf(pkg), "bin")];
  return workspace.prefixes.flatMap(foldersIn);
}

/** A package's programs of this name or relative path, best first. Scripts count even without their execute bit. */
export function findPackagePrograms(workspace: Workspace, pkg: Package, name: string): string[] {
  const candidates = name.includes(sep) ? [resolve(pkg.dir, name)] : namesakes(workspace, pkg, name);
  // A build folder can hold stale copies.
  const rank = (file: string): number =>
    2 * Number(["build", BUILD_TREE].includes(relative(pkg.dir, file).split(sep)[0] ?? "")) +
    Number(!isExecutable(file));
  const programs = candidates.filter(isProgram).sort((a, b) => rank(a) - rank(b));
  const targets = programs.map((file) => realpathSync(file));
  return programs.filter((file, index) => targets.indexOf(realpathSync(file)) === index);
}

/** The names of a package's programs, less its libraries and what CMake made for itself. */
export function programNames(workspace: Workspace, pkg: Package): string[] {
  return packageFiles(workspace, pkg)
    .filter((file) => !/\/CMakeFiles\/|\.so(\.\d+)*$/.test(file) && isProgram(file))
    .map((file) => basename(file));
}

/** Fails for a program that `findPackagePrograms` did not find, with the likely reason. */
export function refuseMissingProgram(workspace: Workspace, pkg: Package, name: string): never {
  const files = packageFiles(workspace, pkg);
  const namesake = files.find((file) => basename(file) === name && isFile(file));
  if (namesake) fail(`${namesake} is not executable`, { hint: `give it its execute bit, with "chmod +x"` });
  const programs = files.filter(isExecutable).map((file) => basename(file));
  const unbuilt = `if it is compiled, build it with "tsbuild make ${pkg.name}", or with "tsbuild test" for a test`;
  return fail(`the package ${pkg.name} has no program "${name}"`, {
    hint: didYouMean(name, programs) ?? (pkg.origin === "source" ? unbuilt : undefined),
  });
}

function packageFolders(workspace: Workspace, pkg: Package): string[] {
  return [...libexecFolders(workspace, pkg), pkg.dir, buildTree(pkg)];
}

function packageFiles(workspace: Workspace, pkg: Package): string[] {
  return packageFolders(workspace, pkg).flatMap((folder) => filesBelow(folder));
}

/** A project's build copies or relays its programs, and those are no rivals of their originals. */
function namesakes(workspace: Workspace, pkg: Package, name: string): string[] {
  const found = packageFolders(workspace, pkg).map((folder) =>
    filesBelow(folder).filter((file) => basename(file) === name),
  );
  return isProject(pkg) ? (found.find((files) => files.some(isProgram)) ?? []) : found.flat();
}

function isProgram(file: string): boolean {
  return isExecutable(file) || (isFile(file) && scriptLanguage(file) !== undefined);
}
