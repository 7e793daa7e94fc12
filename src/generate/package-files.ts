// The files that a package is made from, as opposed to what builds and version control leave in its folder.
import { closeSync, openSync, readSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { DiagnosticError, isSystemError } from "../system/diagnostic.js";
import { isFile, listFolder, statOf } from "../system/files.js";
import { realPath } from "../system/paths.js";
import { BACKUPS, BUILD_TREE } from "../system/places.js";
import { readText } from "../system/text.js";
import { actionMessages, findInterfaces } from "./infer/interfaces.js";

export const VERSION_CONTROL = /^(\.git|\.svn|\.hg|\.bzr|CVS)$/;

const anywhere = /^(__pycache__|node_modules|CMakeFiles|CMakeCache\.txt|cmake_install\.cmake|.*\.pyc)$/;
const atTop = /^(build|compile_commands\.json)$/;

/** Paths are absolute. */
export interface Exclusions {
  /** The files that hold what a build by tsbuild wrote there. */
  readonly built: ReadonlySet<string>;
  /** The real folder that a copy goes to. */
  readonly out?: string;
}

/** Relative to the package, and sorted. Symbolic links are followed. This judges by looks, so no copy may rest on it. */
export function listPackageFiles(
  pkg: { readonly name: string; readonly dir: string },
  { built, out }: Exclusions = { built: new Set() },
): string[] {
  const isProduct = productsOfInterfaces(pkg.name, pkg.dir);
  const walk = (folder: string, ancestors: readonly string[]): string[] => {
    const real = realPath(join(pkg.dir, folder));
    if (ancestors.some((each) => `${each}/`.startsWith(`${real}/`)) || real === out) return [];
    return listFolder(real).flatMap((name) => {
      const path = join(folder, name);
      if (name === BUILD_TREE || name === BACKUPS || VERSION_CONTROL.test(name)) return [];
      if (anywhere.test(name) || atTop.test(path)) return [];
      const stats = statOf(join(real, name));
      if (stats?.isDirectory()) return walk(path, [...ancestors, real]);
      return stats?.isFile() && !built.has(join(pkg.dir, path)) && !isProduct(path) ? [path] : [];
    });
  };
  return walk(".", []);
}

/** The folders that generators write to, where people keep files of their own too. */
export const GENERATED_FOLDER = /^((msg|srv)_gen|(msg|srv)\/(cpp|lisp)|cfg\/cpp)(\/|$)/;

function productsOfInterfaces(name: string, dir: string): (file: string) => boolean {
  const { messages, services, actions, configs } = findInterfaces(dir);
  const fromActions = actions.flatMap(actionMessages);
  const stemOf = (file: string): string => basename(file).replace(/\.\w+$/, "");
  const fromConfigs = configs.flatMap((file) => {
    const stem = `${stemOf(file)}Config`;
    return [`src/${name}/cfg/${stem}.py`, ...[".dox", "-usage.dox", ".wikidoc"].map((end) => `docs/${stem}${end}`)];
  });
  const products = new Set([...fromActions, ...fromConfigs]);
  // Generated code whose definitions are not in the package is all that there is of them.
  const types = new Set([
    ...[...messages, ...fromActions].map(stemOf),
    ...services.flatMap((file) => ["", "Request", "Response"].map((end) => stemOf(file) + end)),
    ...configs.map((file) => `${stemOf(file)}Config`),
  ]);
  const isCode = (file: string): boolean =>
    GENERATED_FOLDER.test(file) && (types.has(stemOf(file)) || /\/lisp\/|\/generated$/.test(file));
  const isModule = (file: string): boolean =>
    [`src/${name}/msg`, `src/${name}/srv`].includes(dirname(file)) &&
    types.has(/^_(.*)\.py$/.exec(basename(file))?.[1] ?? "");
  const indexes = ["msg", "srv", "cfg"].map((folder) => `src/${name}/${folder}/__init__.py`);
  return (file) =>
    products.has(file) || isCode(file) || isModule(file) || (indexes.includes(file) && !hasOwnCode(join(dir, file)));
}

/** The folders that lead to a relative path, nearest first. */
export function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === "." || folder === path ? [] : [folder, ...foldersAbove(folder)];
}

/** For a file that is only looked through: one that cannot be read tells nothing, and a copy names it. */
export function textIfReadable(file: string, read: (file: string) => string = readText): string {
  try {
    return read(file);
  } catch (error) {
    if (error instanceof DiagnosticError || isSystemError(error)) return "";
    throw error;
  }
}

/** Whether a Python file holds more than comments and imports of generated modules. */
export function hasOwnCode(file: string): boolean {
  return /^(?![ \t]*(#|$)|from (\S*\.)?_\w+ import )/m.test(textIfReadable(file));
}

/** The start of a file, enough to tell what kind it is. */
export function firstBytes(file: string): string {
  return isFile(file) ? textIfReadable(file, readStart) : "";
}

function readStart(file: string): string {
  const descriptor = openSync(file, "r");
  try {
    const buffer = Buffer.alloc(128);
    return buffer.toString("latin1", 0, readSync(descriptor, buffer));
  } finally {
    closeSync(descriptor);
  }
}

export function isTestFile(file: string): boolean {
  return /(^|\/)tests?\//.test(file);
}
