// What a link line says through the order of its words, which is lost when libraries and options are sorted apart.
import { isLibraryWord } from "./flag-words.js";

export interface LinkOrder {
  /** Libraries between `--whole-archive` and its end, as words. */
  readonly whole: readonly string[];
  /** Those between `--no-as-needed` and its end. */
  readonly kept: readonly string[];
  /** Whether libraries need each other: some stand in a group, or one is named again after another. */
  readonly isCircular: boolean;
}

export function linkOrderOf(words: readonly string[]): LinkOrder {
  const [whole, kept, seen]: [string[], string[], string[]] = [[], [], []];
  const saved: { isWhole: boolean; isKept: boolean }[] = [];
  let state = { isWhole: false, isKept: false };
  let isCircular = false;
  for (const [index, word] of words.entries()) {
    if (isLibraryWord(word, words[index - 1])) {
      const library = word.replace(/^-l:(?=\/)/, "");
      if (state.isWhole) whole.push(library);
      if (state.isKept) kept.push(library);
      isCircular ||= seen.includes(library) && seen.at(-1) !== library;
      seen.push(library);
      continue;
    }
    const options = word.startsWith("-Wl,") ? word.split(",") : words[index - 1] === "-Xlinker" ? [word] : [];
    for (const option of options.map((each) => each.replace(/^--?/, ""))) {
      if (option.endsWith("whole-archive")) state = { ...state, isWhole: option === "whole-archive" };
      else if (option.endsWith("as-needed")) state = { ...state, isKept: option === "no-as-needed" };
      else if (option === "push-state") saved.push(state);
      else if (option === "pop-state") state = saved.pop() ?? state;
      else if (option === "start-group" || option === "(") isCircular = true;
    }
  }
  return { whole, kept, isCircular };
}

/** The archives that rosbuild links whole unasked: all that are exported by their path. */
export function unaskedArchives(libraries: readonly string[], { whole }: LinkOrder): string[] {
  return libraries.filter((library) => /^\/.*\.a$/.test(library) && !whole.includes(library));
}

/** The words that go before the objects, for the libraries that a program gets whether or not it uses them. */
export function forcedLibraries({ whole, kept }: LinkOrder, archives: readonly string[]): string[] {
  const between = (start: string, words: readonly string[], end: string): string[] =>
    words.length > 0 ? [start, ...words, end] : [];
  return [
    ...between("-Wl,--whole-archive", [...whole, ...archives], "-Wl,--no-whole-archive"),
    ...between("-Wl,--push-state,--no-as-needed", kept, "-Wl,--pop-state"),
  ];
}

/** The words that go after the libraries, and have the linker search them until nothing more is found. */
export function closingGroup(libraries: readonly string[], { isCircular }: LinkOrder): string[] {
  const words = libraries.map((library) => (library.startsWith("/") ? library : `-l${library}`));
  return isCircular ? ["-Wl,--start-group", ...words, "-Wl,--end-group"] : [];
}
