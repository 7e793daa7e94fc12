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

/** An option whose next word goes to another tool unread. */
const PASSES_ON = /^-X(linker|preprocessor|assembler|clang)$/;

export function isLibraryWord(word: string, previous = ""): boolean {
  return (word.startsWith("-l") || /^\/.*\.(a|so[.\d]*|dylib)$/.test(word)) && !PASSES_ON.test(previous);
}

export function classifyFlags({ cflags, libs }: LibraryFlags): Flags {
  const [compile, link] = [attachValues(cflags), attachValues(libs)];
  const is =
    (option: string) =>
    (word: string, index: number, words: readonly string[]): boolean =>
      word.startsWith(option) && !PASSES_ON.test(words[index - 1] ?? "");
  const isLibrary = (word: string, index: number): boolean => isLibraryWord(word, link[index - 1]);
  return {
    includeDirs: compile.filter(is("-I")).map((word) => word.slice(2)),
    compileFlags: compile.filter((word, index) => !is("-I")(word, index, compile)),
    libraryDirs: link.filter(is("-L")).map((word) => word.slice(2)),
    // Linkers no longer accept catkin's -l:/absolute/path.
    libraries: link.filter(isLibrary).map((word) => word.replace(/^-l(:(?=\/))?/, "")),
    linkFlags: link.filter((word, index) => !is("-L")(word, index, link) && !isLibrary(word, index)),
  };
}

/** Makes `-I dir` one word, and drops an option whose value expanded to nothing. */
export function attachValues(words: readonly string[]): string[] {
  const isBare = (index: number): boolean =>
    /^-[ILl]$/.test(words[index] ?? "") && !PASSES_ON.test(words[index - 1] ?? "");
  return words
    .map((word, index) => (isBare(index - 1) && !word.startsWith("-") ? words[index - 1] + word : word))
    .filter((word, index) => word !== "" && !isBare(index));
}
