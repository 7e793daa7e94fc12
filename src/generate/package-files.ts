// The files that belong to a package, as opposed to what builds and version control leave in its folder.
import { closeSync, openSync, readSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isFile, listFolder, statOf } from "../system/files.js";
import { readText } from "../system/text.js";
import { actionMessages, findInterfaces } from "./infer/interfaces.js";

const anywhere =
  /^(\.git|\.svn|\.hg|\.bzr|CVS|__pycache__|node_modules|CMakeFiles|CMakeCache\.txt|cmake_install\.cmake|.*\.pyc)$/;
const atTop = /^(build|compile_commands\.json)$/;

/** Relative to the package, and sorted. Symbolic links are followed, and `skip` is an absolute folder to leave out. */
export function listPackageFiles(pkg: { readonly name: string; readonly dir: string }, skip?: string): string[] {
  const isProduct = productsOfInterfaces(pkg.name, pkg.dir);
  const walk = (folder: string, ancestors: readonly string[]): string[] => {
    const real = realpathSync(join(pkg.dir, folder));
    if (ancestors.some((each) => `${each}/`.startsWith(`${real}/`)) || join(pkg.dir, folder) === skip) return [];
    return listFolder(real).flatMap((name) => {
      const path = join(folder, name);
      if (anywhere.test(name) || atTop.test(path) || isProduct(path)) return [];
      const stats = statOf(join(real, name));
      if (stats?.isDirectory()) return walk(path, [...ancestors, real]);
      return stats?.isFile() ? [path] : [];
    });
  };
  return walk(".", []);
}

function productsOfInterfaces(name: string, dir: string): (file: string) => boolean {
  const { messages, services, actions, configs } = findInterfaces(dir);
  const fromActions = actions.flatMap(actionMessages);
  const fromConfigs = configs.flatMap((file) => {
    const stem = `${basename(file, ".cfg")}Config`;
    return [`src/${name}/cfg/${stem}.py`, ...[".dox", "-usage.dox", ".wikidoc"].map((end) => `docs/${stem}${end}`)];
  });
  // Generated code whose definitions are not in the package is all that there is of them.
  const folders = [
    ...(messages.length + actions.length > 0 ? ["msg_gen", "msg/cpp", "msg/lisp"] : []),
    ...(services.length > 0 ? ["srv_gen", "srv/cpp", "srv/lisp"] : []),
    ...(configs.length > 0 ? ["cfg/cpp"] : []),
  ];
  const products = new Set([...folders, ...fromActions, ...fromConfigs]);
  const indexes = ["msg", "srv", "cfg"].map((folder) => `src/${name}/${folder}/__init__.py`);
  const isModule = (file: string): boolean =>
    ["msg", "srv"].some((kind) => folders.includes(`${kind}_gen`) && dirname(file) === `src/${name}/${kind}`) &&
    /^_[^_].*\.py$/.test(basename(file));
  return (file) => products.has(file) || isModule(file) || (indexes.includes(file) && !hasOwnCode(join(dir, file)));
}

/** Whether a Python file holds more than comments and imports of generated modules. */
export function hasOwnCode(file: string): boolean {
  return /^(?![ \t]*(#|$)|from (\S*\.)?_\w+ import )/m.test(readText(file));
}

/** The start of a file, enough to tell what kind it is. */
export function firstBytes(file: string): string {
  if (!isFile(file)) return "";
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
