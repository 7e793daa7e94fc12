// What Git can tell of the changes in one repository.
import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fail } from "../../system/diagnostic.js";
import { foldersUpFrom } from "../../system/paths.js";
import { captureProcess, describeExit, isSuccess } from "../../system/process/process.js";
import type { Workspace } from "../../workspace/workspace.js";

/** Every path is absolute. A submodule or a nested repository is named by its folder alone. */
export interface Changes {
  /** The commit that the files are compared with. */
  readonly base: string;
  /** Tracked files that differ, or that Git has been told not to look at. */
  readonly changed: readonly string[];
  /** Files that are neither tracked nor ignored. */
  readonly added: readonly string[];
  readonly tracked: ReadonlySet<string>;
  readonly links: readonly string[];
}

export type Comparison = Changes | { readonly problem: string };

class GitFailure extends Error {}

export function repositoryAround(folder: string): string | undefined {
  return foldersUpFrom(folder).find((each) => existsSync(join(each, ".git")));
}

/** Compares repositories with one ref, each once. */
export class Repositories {
  readonly compared = new Map<string, Comparison>();

  constructor(
    private readonly workspace: Workspace,
    private readonly ref: string,
    /** The repository of the current folder, in which the user means the ref even if it is a submodule. */
    private readonly here: string | undefined,
  ) {}

  async compare(root: string): Promise<Comparison> {
    const comparison =
      this.compared.get(root) ??
      (await this.#changesIn(root).catch((error: unknown) => {
        if (!(error instanceof GitFailure)) throw error;
        return { problem: `git cannot compare ${root} with "${this.ref}": ${error.message}` };
      }));
    this.compared.set(root, comparison);
    return comparison;
  }

  async #changesIn(root: string): Promise<Changes> {
    const base = await this.#baseOf(root);
    const list = async (...args: string[]): Promise<string[]> =>
      (await this.#git(root, ...args)).split("\0").filter(Boolean);
    const absolute = (path: string): string => join(root, path.replace(/\/$/, ""));
    const [differing, others, index] = await Promise.all([
      list("diff", "--name-only", "--no-renames", "--ignore-submodules=none", "-z", base, "--"),
      list("ls-files", "--others", "--exclude-standard", "-z"),
      list("ls-files", "--stage", "-v", "-z"),
    ]);
    const entries = index.map((entry) => ({ entry, path: absolute(entry.slice(entry.indexOf("\t") + 1)) }));
    const paths = (pattern: RegExp): string[] =>
      entries.filter(({ entry }) => pattern.test(entry)).map(({ path }) => path);
    // Those marked assume-unchanged or skip-worktree, less what a sparse checkout leaves out.
    const unwatched = paths(/^[a-zS]/).filter(existsSync);
    return {
      base,
      changed: [...differing.map(absolute), ...unwatched],
      added: others.map(absolute),
      tracked: new Set(paths(/^/)),
      links: paths(/^. 120000/),
    };
  }

  async #baseOf(root: string): Promise<string> {
    const parent = root === this.here || root === "/" ? undefined : repositoryAround(dirname(root));
    const path = parent && relative(parent, root);
    const entry = parent && path && (await this.#git(parent, "ls-files", "--stage", "-z", "--", path).catch(() => ""));
    if (!parent || !entry?.startsWith("160000 ")) {
      // Where HEAD and the ref parted, so that what others have since added to the ref is no change.
      return (await this.#git(root, "merge-base", "--end-of-options", this.ref, "HEAD")).trim();
    }
    // In a submodule, the ref stands for the commit that the superproject had pinned.
    const outer = await this.compare(parent);
    if ("problem" in outer) throw new GitFailure("its superproject cannot be compared");
    return (await this.#git(parent, "rev-parse", "--verify", `${outer.base}:${path}`)).trim();
  }

  async #git(cwd: string, ...args: string[]): Promise<string> {
    const { signal } = this.workspace;
    // In a Git hook, these would send every command to the hook's repository.
    const env = { ...this.workspace.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
    const { exit, stdout, stderr } = await captureProcess({
      argv: ["git", "--literal-pathspecs", ...args],
      cwd,
      env,
      signal,
    });
    signal?.throwIfAborted();
    if (isSuccess(exit)) return stdout;
    if (exit.kind === "unstartable") fail(`git ${describeExit(exit)}`, { hint: "--since needs git on PATH" });
    throw new GitFailure(stderr.trim() || "they share no history");
  }
}
