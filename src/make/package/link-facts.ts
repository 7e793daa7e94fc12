// What a link that failed was to make, and what it was given.
import { readFileSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import type { CommandOutput, Compile } from "../../compilers/build-output.js";
import { systemLibraryFolders } from "../../installed/system-folders.js";
import { isFile } from "../../system/files.js";
import { shellWords } from "../../system/shell.js";
import { linkageOf } from "../../workspace/programs/elf.js";

/** The lines of one of the files that a configure leaves for tsbuild, each as its words. */
export function configuredList(tree: string, name: string): string[][] {
  const file = join(tree, "tsbuild", name);
  const lines = isFile(file) ? readFileSync(file, "utf8").split("\n") : [];
  return lines.filter(Boolean).map((line) => line.split(" "));
}

export function targetMaking(output: string | undefined, tree: string): string | undefined {
  return configuredList(tree, "outputs.txt").find(([, ...path]) => resolve(path.join(" ")) === output)?.[0];
}

/** Ninja prints a failed command. For Make, it is in a file beside the target's objects. */
function wordsOf(link: CommandOutput, tree: string, compiles: readonly Compile[]): string[] {
  if (link.command !== undefined) return shellWords(link.command);
  const name = targetMaking(link.output, tree);
  const folder = compiles.find(({ target }) => target === name)?.cwd ?? tree;
  const file = join(folder, "CMakeFiles", `${name}.dir`, "link.txt");
  return isFile(file) ? shellWords(readFileSync(file, "utf8")) : [];
}

/** The shared libraries that are not on a link's command line, but are needed by those that are. */
export function indirectLibraries(
  link: CommandOutput,
  tree: string,
  compiles: readonly Compile[],
  env: NodeJS.ProcessEnv,
): string[] {
  const words = wordsOf(link, tree, compiles);
  const values = (option: string): string[] => words.flatMap((word) => (word.startsWith(option) ? word.slice(2) : []));
  const folders = [...values("-L").map((folder) => resolve(tree, folder)), ...systemLibraryFolders(env)];
  const find = (name: string, first: readonly string[] = []): string[] =>
    (isAbsolute(name) ? [name] : [...first, ...folders].map((folder) => join(folder, name))).filter(isFile).slice(0, 1);
  const direct = new Set([
    ...values("-l").flatMap((name) => find(name.startsWith(":") ? name.slice(1) : `lib${name}.so`)),
    ...words.filter((word) => /^[^-].*\.so[.\d]*$/.test(word)).map((word) => resolve(tree, word)),
  ]);
  const all = new Set(direct);
  for (const file of all) {
    const { needed, runPath } = linkageOf(file);
    for (const each of needed.flatMap((name) => find(name, runPath))) all.add(each);
  }
  return [...all].filter((file) => !direct.has(file));
}
