import { exportedValues } from "../flags/exports.js";
import { keepFirst, keepLast } from "../flags/flag-words.js";
import { hasInstalledFlags } from "../flags/flags.js";
import { configsInPlace, installedFlags, requirePcFiles } from "../../installed/installed-flags.js";
import type { Package } from "../package.js";
import type { LibraryFlags } from "../../installed/pkg-config.js";
import { inOverlayOrder } from "../../installed/prefixes.js";
import { isSubstitute } from "../substitutes.js";
import { traverse } from "./dependency-queries.js";
import type { View } from "./view.js";

// Callers read this output as they read rospack's, so it follows rospack's reading of flags, oddities included.
// Builds use ../flags/flags.ts, which reads them as a shell and a compiler would.

export type FlagQuery = "cflags-only-I" | "cflags-only-other" | "libs-only-L" | "libs-only-l" | "libs-only-other";

/** Which of its words pkg-config gives for each query. */
const pkgConfigWords: Readonly<Record<FlagQuery, RegExp>> = {
  "cflags-only-I": /^-I/,
  "cflags-only-other": /^(?!-I)/,
  "libs-only-L": /^-L/,
  "libs-only-l": /^-l/,
  "libs-only-other": /^(?!-[Ll])/,
};

interface Contribution {
  readonly text: string;
  readonly isInstalled: boolean;
}

/** The words of rospack's answer. The last is empty where rospack ends with a space. */
export async function queryFlags(view: View, pkg: Package, query: FlagQuery, depsOnly: boolean): Promise<string[]> {
  const next = (each: Package): readonly Package[] => (hasInstalledFlags(each) ? [] : view.dependencies(each));
  const providers = traverse(view, [pkg], "enter", next).slice(depsOnly ? 1 : 0);
  const all: Contribution[] = [];
  for (const provider of providers) all.push(...(await contributions(view, provider, query)));

  const folders = (option: string): string[] => {
    const from = (isInstalled: boolean): string[] =>
      keepFirst(selected(wordsOf(all.filter((each) => each.isInstalled === isInstalled)), option));
    return [...from(false), ...inOverlayOrder(from(true), view.context.env)];
  };
  switch (query) {
    case "cflags-only-I":
      return folders("-I");
    case "cflags-only-other":
      return without(wordsOf(all), "-I");
    case "libs-only-L":
      return folders("-L");
    case "libs-only-l":
      return keepLast(selected(wordsOf(all), "-l"));
    case "libs-only-other":
      return without(without(wordsOf(all), "-L"), "-l");
  }
}

async function contributions(view: View, pkg: Package, query: FlagQuery): Promise<Contribution[]> {
  const isCompile = query.startsWith("cflags");
  const flags = await libraryFlagsOf(view, pkg);
  if (flags === undefined) {
    const values = await exportedValues(view.context, pkg, "cpp", isCompile ? "cflags" : "lflags");
    return values.map((text) => ({ text, isInstalled: false }));
  }
  const words = (isCompile ? flags.cflags : flags.libs).filter((word) => pkgConfigWords[query].test(word));
  return [{ text: words.join(" "), isInstalled: true }];
}

async function libraryFlagsOf({ context, workspace }: View, pkg: Package): Promise<LibraryFlags | undefined> {
  if (isSubstitute(pkg) && pkg.flags !== undefined) return pkg.flags;
  if (!hasInstalledFlags(pkg)) return undefined;
  if (workspace === undefined) requirePcFiles(context, pkg, configsInPlace(context, pkg));
  return installedFlags(context, pkg);
}

function wordsOf(all: readonly Contribution[]): string[] {
  return all
    .map(({ text }) => text)
    .join(" ")
    .split(/[\t ]+/);
}

/** rospack counts the path of a static library as a value of whichever option it is asked about. */
function belongsTo(option: string, word: string): boolean {
  return word.startsWith(option) || (word.startsWith("/") && word.endsWith(".a"));
}

function selected(words: readonly string[], option: string): string[] {
  return words
    .filter((word) => word !== option && belongsTo(option, word))
    .map((word) => (word.startsWith(option) ? word.slice(option.length) : word));
}

function without(words: readonly string[], option: string): string[] {
  return words.filter((word, index) => !belongsTo(option, word) && (word !== "" || index > 0));
}
