// `--since`: the packages that are not known to be as they were at a Git commit, and their dependants.
import { basename, dirname, join, relative } from "node:path";
import { compileCommandsLink } from "../../make/compile-commands.js";
import { writtenFiles } from "../../make/outputs/ledger.js";
import type { Supervision } from "../../system/action.js";
import { diagnostic, fail } from "../../system/diagnostic.js";
import { isWithin } from "../../system/files.js";
import { foldersUpFrom, realPath } from "../../system/paths.js";
import { BACKUPS } from "../../system/places.js";
import {
  dependantsOf,
  dependencyClosure,
  manifestProblems,
  missingDependencies,
} from "../../workspace/dependency-graph.js";
import { sourcePackages, type Package } from "../../workspace/package.js";
import { SETTINGS_FILE } from "../../workspace/workspace-settings.js";
import type { Workspace } from "../../workspace/workspace.js";
import { writtenResults } from "../results/results-folder.js";
import { type Changes, Repositories, repositoryAround } from "./repository.js";

export interface Since {
  readonly ref: string;
  readonly cwd: string;
  readonly resultsFolder: string;
  readonly report: Supervision["report"];
}

/** Outside every package, no build or test reads these: documents, and the settings of editors, Git and CI. */
const INERT = /(^|\/)(\.|docs?\/|(README|LICEN[CS]E|COPYING|CHANGE|AUTHORS|NOTES|TODO)[^/]*$)|\.(md|rst)$/i;

/** The changes of a repository, by the folder of the package that they lie in. */
interface Sorted {
  readonly changes: Changes;
  readonly edits: ReadonlyMap<string, readonly string[]>;
  readonly links: ReadonlyMap<string, readonly string[]>;
  /** A changed file that lies in no package, and that any may read. */
  readonly shared: string | undefined;
}

export async function affectedSince(
  workspace: Workspace,
  packages: readonly Package[],
  since: Since,
): Promise<Package[]> {
  const repositories = new Repositories(workspace, since.ref, repositoryAround(realPath(since.cwd)));
  const folders = new Set([...sourcePackages(workspace), ...workspace.shadowed].map(({ dir }) => dir));
  const sorted = new Map<string, Sorted>();
  const doubts = new Set<string>();

  const changesAround = async (path: string): Promise<Sorted | undefined> => {
    const root = repositoryAround(path);
    if (root === undefined) return void doubts.add(`${path} is not in a git repository`);
    const comparison = await repositories.compare(root);
    if ("problem" in comparison) return void doubts.add(comparison.problem);
    const known = sorted.get(root) ?? sortChanges(root, comparison, folders);
    sorted.set(root, known);
    return known;
  };
  const isLinkChanged = async (link: string, { dir }: Package): Promise<boolean> => {
    const target = realPath(link);
    if (isWithin(dir, target)) return false;
    const { changed = [target], added = [], tracked = [] } = (await changesAround(target))?.changes ?? {};
    const isThere = (path: string): boolean => isWithin(target, path);
    return changed.some(isThere) || added.some(isThere) || ![...tracked].some(isThere);
  };
  const isChanged = async (pkg: Package): Promise<boolean> => {
    const found = await changesAround(pkg.dir);
    if (found === undefined) return true;
    if (manifestProblems(pkg).length + missingDependencies(workspace, pkg).length > 0) return true;
    if (isEdited(pkg, found.edits.get(pkg.dir) ?? [], since.resultsFolder)) return true;
    const shared = found.shared && `${found.shared} has changed, and any package of its repository may read it`;
    const doubt = found.changes.tracked.has(pkg.manifest.file) ? shared : `git does not track ${pkg.dir}`;
    if (doubt !== undefined) {
      doubts.add(doubt);
      return true;
    }
    for (const link of found.links.get(pkg.dir) ?? []) if (await isLinkChanged(link, pkg)) return true;
    return false;
  };

  const changed: Package[] = [];
  for (const pkg of dependencyClosure(workspace, packages)) {
    if (pkg.origin === "source" && (await isChanged(pkg))) changed.push(pkg);
  }
  // A ref that no repository knows is a mistake, and no reason to test everything.
  const [first] = doubts;
  if (first !== undefined && [...repositories.compared.values()].every((each) => "problem" in each)) {
    fail(first, {
      hint: "--since needs a branch, tag or commit that has been fetched; a shallow clone needs its history too",
    });
  }
  for (const reason of doubts) {
    since.report({
      kind: "diagnostic",
      diagnostic: diagnostic("note", `--since takes for changed what it cannot judge: ${reason}`),
    });
  }
  const affected = new Set([...changed, ...dependantsOf(workspace, changed)]);
  return packages.filter((pkg) => affected.has(pkg));
}

function sortChanges(root: string, changes: Changes, folders: ReadonlySet<string>): Sorted {
  // A repository that is nested in a package belongs to it as a whole.
  const ownerOf = (path: string): string => foldersUpFrom(path).find((folder) => folders.has(folder)) ?? "";
  const byOwner = (paths: readonly string[]): Map<string, string[]> => {
    const groups = new Map<string, string[]>();
    for (const path of paths) if (!groups.get(ownerOf(path))?.push(path)) groups.set(ownerOf(path), [path]);
    return groups;
  };
  // A submodule that holds packages is compared by itself. A new file is read only if something else now names it.
  const above = new Set([...folders].flatMap(foldersUpFrom));
  const shared = [...changes.changed, ...changes.added.filter((path) => basename(path) === SETTINGS_FILE)].find(
    (path) => ownerOf(path) === "" && !above.has(path) && !INERT.test(relative(root, path)),
  );
  return { changes, edits: byOwner([...changes.changed, ...changes.added]), links: byOwner(changes.links), shared };
}

/** What tsbuild wrote is no change. */
function isEdited(pkg: Package, paths: readonly string[], resultsFolder: string): boolean {
  if (paths.length === 0) return false;
  const { dir } = pkg;
  const results = realPath(resultsFolder);
  const written = new Set([...writtenFiles({ dir }), compileCommandsLink(dir)]);
  const isResult = (path: string): boolean =>
    dirname(dirname(path)) === results && writtenResults(results, basename(dirname(path))).includes(path);
  return paths.some(
    (path) =>
      !written.has(path) &&
      !["__pycache__", BACKUPS].some((name) => path.includes(join("/", name, "/"), dir.length)) &&
      !isResult(path),
  );
}
