// The library files that a package wants to link, whether or not they exist.
import { basename, dirname, join, resolve } from "node:path";
import { readNinjaGraph } from "../../cmake/ninja-graph.js";
import { findSystemLibrary } from "../../installed/system-folders.js";
import { CMAKE_LISTS, filesOf, packagePath, readListfiles, type Listfiles } from "../../listfiles/listfiles.js";
import { isFile, listFolder, textIfAny } from "../../system/files.js";
import { shellWords } from "../../system/shell.js";
import { buildFolder } from "../build-folder.js";

const LIBRARY_FILE = /^lib(.+?)\.(?:a|so(?:\.\d+)*)$/;

/** The name by which a library file is linked. */
export function linkName(file: string): string | undefined {
  return LIBRARY_FILE.exec(basename(file))?.[1];
}

export function listfilesOf(dir: string, name: string): Listfiles {
  return readListfiles({ name, dir, read: filesOf(dir), onProblems: () => undefined });
}

/** From the link commands of the package's tree, less what that tree makes, or has a command for. */
export function linkedFiles(packageDir: string, env: NodeJS.ProcessEnv): { files: string[]; commands: string[] } {
  const { tree } = buildFolder({ dir: packageDir });
  const graph = readNinjaGraph(tree);
  const lines =
    graph.length > 0 ? graph.flatMap(({ linkWords }) => (linkWords ? [linkWords] : [])) : makeLinkLines(tree);
  const made = new Set(graph.flatMap(({ kind, outputs }) => (kind === "phony" ? [] : outputs)));
  const files = lines.flatMap((line) => {
    const words = line.flatMap((word) => (word.startsWith("-Wl,") ? word.split(",") : word));
    const values = (option: string): string[] =>
      words.flatMap((word) => (word.startsWith(option) ? word.slice(2) : []));
    const folders = values("-L").map((folder) => resolve(tree, folder));
    const paths = words.filter((word) => !word.startsWith("-") && linkName(word)).map((word) => resolve(tree, word));
    return [...paths, ...values("-l").flatMap(librarySearch(folders, env, made))];
  });
  return {
    files: [...new Set(files)].filter((file) => !made.has(file)),
    commands: graph.flatMap(({ command }) => command ?? []),
  };
}

/** What `find_library` is told to look for. A configure that fails for want of one leaves no link commands. */
export function soughtFiles(packageDir: string, name: string, env: NodeJS.ProcessEnv): string[] {
  if (!isFile(join(packageDir, CMAKE_LISTS))) return [];
  const { statements, values } = listfilesOf(packageDir, name);
  return statements
    .filter((statement) => statement.name === "find_library")
    .flatMap(({ args, file }) => {
      const words = args.slice(1).flatMap(values);
      const folders = words.filter((word) => word.includes("/")).map((word) => packagePath(word, dirname(file)));
      const names = words.filter((word) => /^[\w.+-]+$/.test(word)).map((word) => linkName(word) ?? word);
      const places = folders.map((folder) => resolve(packageDir, folder));
      return names.flatMap(librarySearch(places, env, new Set()));
    });
}

/**
 * Gives the file that a name leads to, or else each place where it would be found. Each folder is listed once, since a
 * link may have hundreds of folders and of names.
 */
function librarySearch(
  folders: readonly string[],
  env: NodeJS.ProcessEnv,
  made: ReadonlySet<string>,
): (name: string) => string[] {
  const foldersWith = new Map<string, Set<string>>();
  for (const file of [...made, ...folders.flatMap((folder) => listFolder(folder).map((name) => join(folder, name)))]) {
    const name = linkName(file);
    if (name !== undefined) foldersWith.set(name, (foldersWith.get(name) ?? new Set<string>()).add(dirname(file)));
  }
  return (name) => {
    const placesIn = (folder: string): string[] => ["so", "a"].map((suffix) => join(folder, `lib${name}.${suffix}`));
    const likely = foldersWith.get(name);
    const found = folders
      .filter((folder) => likely?.has(folder))
      .flatMap(placesIn)
      .find((file) => made.has(file) || isFile(file));
    if (found !== undefined) return [found];
    return findSystemLibrary(name, env) === undefined ? folders.flatMap(placesIn) : [];
  };
}

function makeLinkLines(tree: string): string[][] {
  const read = (file: string): string[] => textIfAny(file).split("\n").filter(Boolean);
  return read(join(tree, "CMakeFiles", "TargetDirectories.txt"))
    .flatMap((folder) => read(join(folder, "link.txt")))
    .map((line) => shellWords(line));
}
