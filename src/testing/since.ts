// `--since`: the packages that the changes after a Git commit affect.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { compileCommandsLink } from "../make/compile-commands.js";
import { writtenFiles } from "../make/outputs/ledger.js";
import type { Plan } from "../make/plan.js";
import { fail } from "../system/diagnostic.js";
import { isWithin } from "../system/files.js";
import { foldersUpFrom } from "../system/paths.js";
import { captureProcess, describeExit, isSuccess } from "../system/process/process.js";
import { dependantsOf } from "../workspace/dependency-graph.js";
import { readableManifest, sourcePackages, type Package } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";

export interface Since {
  readonly ref: string;
  readonly cwd: string;
  readonly resultsFolder: string;
}

/** Those of `packages` that have changed since a commit, or that depend on a package that has. */
export async function affectedSince(
  workspace: Workspace,
  packages: readonly Package[],
  since: Since,
): Promise<Package[]> {
  // The current folder's repository speaks for its submodules, in which the ref would mean nothing.
  const here = repositoryAround(realpathSync(since.cwd));
  const repositoryOf = ({ name, dir }: Package): string =>
    (here !== undefined && isWithin(here, dir) ? here : repositoryAround(dir)) ??
    fail(`${name} is not in a git repository`, { hint: "leave out --since, or --skip that package" });
  const paths: string[] = [];
  for (const root of new Set(packages.map(repositoryOf)))
    paths.push(...(await changedPaths(workspace, root, since.ref)));

  const edits = paths.filter((path) => !isResult(path, since.resultsFolder) && !path.includes("/__pycache__/"));
  const deleted = edits
    .filter((path) => basename(path) === "manifest.xml" && !existsSync(path))
    .map((path) => basename(dirname(path)));
  const lostDependency = (pkg: Package): boolean =>
    deleted.length > 0 && !!readableManifest(pkg)?.dependencies.some(({ name }) => deleted.includes(name));
  const changed = sourcePackages(workspace).filter((pkg) => isTouched(pkg, edits) || lostDependency(pkg));
  const affected = new Set([...changed, ...dependantsOf(workspace, changed)]);
  return packages.filter((pkg) => affected.has(pkg));
}

/** The part of a plan that these packages need, with only them requested. */
export function narrowPlan(plan: Plan, packages: readonly Package[]): Plan {
  const needed = new Set(packages);
  for (const { pkg, after } of plan.toReversed()) if (needed.has(pkg)) for (const each of after) needed.add(each);
  return plan.filter(({ pkg }) => needed.has(pkg)).map((each) => ({ ...each, requested: packages.includes(each.pkg) }));
}

function isResult(path: string, resultsFolder: string): boolean {
  return dirname(dirname(path)) === resultsFolder && /^(rosunit|rostest|roslaunch|build)-/.test(basename(path));
}

function isTouched({ dir }: Package, paths: readonly string[]): boolean {
  // Git names a changed submodule by its folder alone.
  const near = paths.filter((path) => isWithin(dir, path) || isWithin(path, dir));
  if (near.length === 0) return false;
  const written = new Set([...writtenFiles(dir), compileCommandsLink(dir)]);
  return near.some((path) => !written.has(path));
}

function repositoryAround(folder: string): string | undefined {
  return foldersUpFrom(folder).find((each) => existsSync(join(each, ".git")));
}

/** All that differs from where HEAD and `ref` parted, so that what others have since added to `ref` is no change. */
async function changedPaths({ env, signal }: Workspace, root: string, ref: string): Promise<string[]> {
  const git = async (...args: string[]): Promise<string> => {
    const { exit, stdout, stderr } = await captureProcess({ argv: ["git", ...args], cwd: root, env, signal });
    if (isSuccess(exit)) return stdout;
    if (exit.kind === "unstartable") fail(`git ${describeExit(exit)}`, { hint: "--since needs git on PATH" });
    return fail(`git cannot compare ${root} with "${ref}": ${stderr.trim() || "they share no history"}`, {
      hint: "name a branch, tag or commit that has been fetched; a shallow clone needs its history too",
    });
  };
  const base = (await git("merge-base", "--end-of-options", ref, "HEAD")).trim();
  const lists = await Promise.all([
    git("diff", "--name-only", "--no-renames", "--ignore-submodules=untracked", "-z", base, "--"),
    git("ls-files", "--others", "--exclude-standard", "-z"),
  ]);
  return lists.flatMap((list) => list.split("\0").filter(Boolean)).map((path) => join(root, path.replace(/\/$/, "")));
}
