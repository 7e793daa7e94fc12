import { dirname, isAbsolute, join, resolve } from "node:path";
import { type Diagnostic, diagnostic } from "../system/diagnostic.js";
import { isFolder } from "../system/files.js";
import { pathEntries } from "../system/paths.js";
import { shellCommand } from "../system/shell.js";
import { crawl } from "../workspace/crawl/crawl.js";
import { type Package, readableManifest } from "../workspace/package.js";
import { prefixOfEntry } from "../installed/prefixes.js";
import { nameBeforeDownload, pathWarnings } from "../workspace/crawl/roots.js";
import { stackOf } from "../workspace/stacks.js";
import type { Workspace } from "../workspace/workspace.js";

/** What every command warns of, and the mistakes that do no harm until something is not found. */
export function pathMistakes({ env, prefixes }: Workspace, cwd: string): Diagnostic[] {
  const entries = [...new Set(pathEntries(env.ROS_PACKAGE_PATH))];
  const subtle = entries.flatMap((entry) => {
    const warn = (problem: string, hint: string): Diagnostic =>
      diagnostic("warning", `the ROS_PACKAGE_PATH entry "${entry}" ${problem}`, { hint });
    const folder = resolve(cwd, entry);
    if (!isFolder(folder) || prefixOfEntry(folder, prefixes) !== undefined) return [];
    if (!isAbsolute(entry))
      return warn("is relative, so its meaning changes with the current folder", `write ${folder}`);
    if (crawl(folder, "manifest.xml").length > 0) return [];
    return warn("holds no package", "check for a CATKIN_IGNORE or rospack_nosubdirs file there, or take the entry out");
  });
  return [...pathWarnings(cwd, env), ...subtle];
}

export function shadowedPackages({ packages, shadowed }: Workspace): Diagnostic[] {
  return shadowed.flatMap(({ name, dir, origin }) => {
    const winner = packages.get(name);
    if (winner === undefined || winner.origin === "builtin") return [];
    if (origin === "source") {
      const hint = "remove one copy, give it a CATKIN_IGNORE file, or put the one you want first on ROS_PACKAGE_PATH";
      return diagnostic("warning", `${name} in ${dir} is shadowed by ${winner.dir}`, { hint });
    }
    if (winner.origin !== "source") return [];
    const hint = "installed packages that use it were built against the installed one";
    return diagnostic("note", `the installed ${name} in ${dir} is shadowed by ${winner.dir}`, { hint });
  });
}

/** Packages and stacks take the names of their folders, which a ZIP download changes. */
export function downloadSuffixes(workspace: Workspace, packages: readonly Package[]): Diagnostic[] {
  const named = packages.filter((pkg) => readableManifest(pkg)?.format !== "catkin");
  const stacks = named
    .flatMap((pkg) => stackOf(workspace, pkg) ?? [])
    .filter(({ dir }) => !named.some((pkg) => pkg.dir === dir));
  const check = (kind: string, { name, dir }: Package): Diagnostic[] => {
    const before = nameBeforeDownload(name);
    if (before === undefined) return [];
    const message = `the ${kind} is called ${name}, after its folder: a ZIP download adds "${name.slice(before.length)}"`;
    const hint = `rename the folder: ${shellCommand(["mv", dir, join(dirname(dir), before)])}`;
    return [diagnostic("warning", message, { file: dir, hint })];
  };
  return [...named.flatMap((pkg) => check("package", pkg)), ...stacks.flatMap((stack) => check("stack", stack))];
}
