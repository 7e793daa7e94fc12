// Finds the plain CMake projects in a package's repository that make the libraries which it links.
import { basename, dirname, join } from "node:path";
import { CMAKE_LISTS, callsRosbuild } from "../../listfiles/listfiles.js";
import { hasVariable, unquote } from "../../listfiles/variables.js";
import { isFile, isFolder, isWithin, isWritable, listFolder } from "../../system/files.js";
import { foldersUpFrom, realPath } from "../../system/paths.js";
import { readText } from "../../system/text.js";
import { isRepository } from "../../workspace/crawl/roots.js";
import { rosPackageOf, type Package } from "../../workspace/package.js";
import type { Workspace } from "../../workspace/workspace.js";
import { buildFolder } from "../build-folder.js";
import { writtenFiles } from "../outputs/ledger.js";
import type { CarriedProject } from "./carried-list.js";
import { linkedFiles, linkName, listfilesOf, soughtFiles } from "./linked-files.js";

const SEARCH_DEPTH = 4;

/** `known` are those of the last build. After a failure, the search goes further. */
export function findProjects(
  workspace: Workspace,
  pkg: Package,
  known: readonly CarriedProject[],
  hasFailed: boolean,
): CarriedProject[] {
  const { files, commands } = linkedFiles(pkg.dir, workspace.env);
  const wanted = [...new Set([...files, ...(hasFailed ? soughtFiles(pkg.dir, pkg.name, workspace.env) : [])])];
  return projectsMaking(workspace, pkg, wanted, commands, known);
}

/** Those that make any of the `wanted` files, unless one of the package's own `commands` builds them. */
export function projectsMaking(
  workspace: Workspace,
  pkg: Package,
  wanted: readonly string[],
  commands: readonly string[],
  known: readonly CarriedProject[] = [],
): CarriedProject[] {
  const root = repositoryOf(workspace, rosPackageOf(pkg));
  let everywhere: string[] | undefined;

  const producerOf = (file: string): string | undefined => {
    const above = foldersUpFrom(dirname(file)).filter((folder) => isWithin(root, folder));
    const near = [...above, ...known.map(({ dir }) => dir)].filter((dir) => dir !== pkg.dir);
    if (isFile(file)) return near.find((dir) => !isPackage(dir) && isBuiltByUs(dir, file));
    const isProducer = (dir: string, mayGuess: boolean): boolean =>
      dir !== pkg.dir &&
      isPlainProject(dir) &&
      // The package may have a command of its own that builds it.
      !commands.some((command) => isWithin(pkg.dir, dir) && command.includes(dir)) &&
      declares(dir, linkName(file), mayGuess);
    return (
      near.find((dir) => isProducer(dir, above.includes(dir))) ??
      (everywhere ??= foldersBelow(root, SEARCH_DEPTH)).find((dir) => isProducer(dir, false))
    );
  };

  const projects = new Map<string, string[]>();
  for (const file of wanted.filter((each) => isWithin(root, each))) {
    const dir = producerOf(file);
    if (dir !== undefined) projects.set(dir, [...(projects.get(dir) ?? []), file]);
  }
  return [...projects].map(([dir, each]) => ({ dir, files: each }));
}

/** Whether a file that is there is from our build of this project, and not from the user's own. */
export function isBuiltByUs(dir: string, file: string): boolean {
  const { tree, stamp } = buildFolder({ dir });
  // With a tree and no stamp, our last build was killed before it could say what it wrote.
  return isFolder(tree) && (!isFile(stamp) || writtenFiles({ dir }).includes(file));
}

/** A download has no mark of a repository, so the package path and a CMake project above count as one too. */
export function repositoryOf({ env, searchPath }: Workspace, { dir }: Package): string {
  const home = realPath(env.HOME || "/");
  const folders = foldersUpFrom(dir).filter((folder) => !isWithin(folder, home));
  const onPath = new Set(searchPath.map(realPath));
  const isTop = (folder: string): boolean => onPath.has(folder) || isPlainProject(folder);
  const checkout = folders.find((folder) => isRepository(folder));
  return folders.findLast((folder) => folder === checkout || isTop(folder)) ?? dir;
}

function isPackage(dir: string): boolean {
  return ["manifest.xml", "stack.xml"].some((name) => isFile(join(dir, name)));
}

function isPlainProject(dir: string): boolean {
  const file = join(dir, CMAKE_LISTS);
  if (!isFile(file) || isPackage(dir) || !isWritable(dir)) return false;
  const text = readText(file);
  const isTop = /^\s*(project|cmake_minimum_required)\s*\(/im.test(text);
  return isTop && !callsRosbuild(text) && !/^\s*catkin_\w+\s*\(/im.test(text);
}

/** With `mayGuess`, a name that the text does not tell counts too. */
function declares(dir: string, name: string | undefined, mayGuess: boolean): boolean {
  const project = /^\s*project\s*\(\s*([^\s)]+)/im.exec(readText(join(dir, CMAKE_LISTS)))?.[1];
  const { statements, values } = listfilesOf(dir, unquote(project ?? basename(dir)));
  const names = statements.flatMap(({ name: command, args }) => {
    if (command.endsWith("add_library")) return args.includes("IMPORTED") ? [] : values(args[0] ?? "");
    return args.flatMap((word, index) => (word.endsWith("OUTPUT_NAME") ? values(args[index + 1] ?? "") : []));
  });
  return names.some((each) => each === name || (mayGuess && hasVariable(each)));
}

/** Nearest first, so that a project comes before its own subdirectories. */
function foldersBelow(folder: string, depth: number): string[] {
  const below = listFolder(folder)
    .filter((name) => !name.startsWith(".") && name !== "build")
    .map((name) => join(folder, name))
    .filter(isFolder);
  return depth === 0 ? [folder] : [folder, ...below.flatMap((each) => foldersBelow(each, depth - 1))];
}
