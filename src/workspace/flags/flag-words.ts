import { basename } from "node:path";
import { foldersUpFrom } from "../../system/paths.js";
import { shellWordsKeeping } from "../../system/shell.js";
import type { LibraryFlags } from "../../installed/pkg-config.js";

/** Each entry is one word for the compiler or linker, with no quoting left in it. */
export interface Flags {
  readonly includeDirs: readonly string[];
  readonly compileFlags: readonly string[];
  readonly libraryDirs: readonly string[];
  /** Names or absolute paths. */
  readonly libraries: readonly string[];
  readonly linkFlags: readonly string[];
}

export function keepFirst(words: readonly string[]): string[] {
  return [...new Set(words)];
}

/** A library must come after all that use it. */
export function keepLast(words: readonly string[]): string[] {
  return [...new Set(words.toReversed())].reverse();
}

/** Splits an exported value as a shell would, but keeps whole the path of `dir` and of the folders above it. */
export function exportedWords(value: string, dir: string): string[] {
  const awkward = /[\s'"\\]/.test(dir) ? foldersUpFrom(dir).filter((folder) => /[\s'"\\]/.test(basename(folder))) : [];
  return shellWordsKeeping(awkward, value);
}

export function classifyFlags({ cflags, libs }: LibraryFlags): Flags {
  const [compile, link] = [attachValues(cflags), attachValues(libs)];
  const valuesOf = (words: string[], option: string): string[] =>
    words.filter((word) => word.startsWith(option)).map((word) => word.slice(option.length));
  const isLibrary = (word: string, index: number): boolean =>
    word.startsWith("-l") || (/^\/.*\.(a|so[.\d]*|dylib)$/.test(word) && link[index - 1] !== "-Xlinker");
  return {
    includeDirs: valuesOf(compile, "-I"),
    compileFlags: compile.filter((word) => !word.startsWith("-I")),
    libraryDirs: valuesOf(link, "-L"),
    // Linkers no longer accept catkin's -l:/absolute/path.
    libraries: link.filter(isLibrary).map((word) => word.replace(/^-l(:(?=\/))?/, "")),
    linkFlags: link.filter((word, index) => !word.startsWith("-L") && !isLibrary(word, index)),
  };
}

/** Makes `-I dir` one word, and drops an option whose value expanded to nothing. */
function attachValues(words: readonly string[]): string[] {
  const isBare = (word = ""): boolean => /^-[ILl]$/.test(word);
  return words
    .map((word, index) => (isBare(words[index - 1]) && !word.startsWith("-") ? words[index - 1] + word : word))
    .filter((word) => word !== "" && !isBare(word));
}
