// Finds the launch file that a command line names.
import { basename, dirname, resolve } from "node:path";
import { displayPath, fail } from "../system/diagnostic.js";
import { filesBelow, isFile } from "../system/files.js";
import { didYouMean } from "../system/suggest.js";
import type { Package } from "../workspace/package.js";
import { openWorkspace } from "../workspace/open-workspace.js";
import type { Workspace } from "../workspace/workspace.js";

/** Finds the file that `FILE` or `PACKAGE FILE` names, and a workspace in which its package is known. */
export function findLaunchFile(
  [first, second, ...extra]: readonly string[],
  { cwd, env }: { readonly cwd: string; readonly env: NodeJS.ProcessEnv },
): { file: string; workspace: Workspace } {
  if (first === undefined || extra.length > 0) {
    fail("name one file, or a package and a file in it", { hint: "the file's arguments are written name:=value" });
  }
  const workspace = openWorkspace({ cwd, env });
  if (second !== undefined) return { file: findInPackage(workspace.require(first), second), workspace };
  const file = resolve(cwd, first);
  if (!isFile(file)) fail("there is no such file", { file, hint: "give its path, or its package and its name" });
  return { file, workspace: workspace.around(dirname(file)) ? workspace : openWorkspace({ cwd: dirname(file), env }) };
}

function findInPackage(pkg: Package, name: string): string {
  if (isFile(resolve(pkg.dir, name))) return resolve(pkg.dir, name);
  const files = filesBelow(pkg.dir);
  const matches = files.filter((file) => basename(file) === name);
  if (matches.length > 1) {
    fail(`${pkg.name} has several files named ${name}: ${matches.map(displayPath).join(", ")}`, {
      hint: "give the path inside the package",
    });
  }
  const names = files.map((file) => basename(file));
  return matches[0] ?? fail(`the package ${pkg.name} has no file "${name}"`, { hint: didYouMean(name, names) });
}
