// What the commands of one package share while its CMake code is read.
import { resolve } from "node:path";
import type { Wanted } from "../../explain/wanted.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Machine } from "../machine.js";
import { UNKNOWN, type Item, type Outline, type Target } from "../outline.js";
import type { Reader } from "./reader.js";
import type { Scope } from "./cmake-scope.js";

/** What a source folder gives to its targets. Flags reach those that were declared earlier too. */
export interface Folder {
  readonly flags: string[];
  readonly links: Item[];
  readonly targets: Target[];
  readonly isExcluded: boolean;
}

export interface Reading {
  readonly workspace: Workspace;
  readonly machine: Machine;
  readonly outline: Outline;
  readonly reader: Reader;
  readonly scope: Scope;
  /** What the package's dependencies export, as options and libraries. */
  readonly inherited: { readonly flags: readonly string[]; readonly links: readonly Item[] };
  /** Whether a dependency or a carried project will have made this library by the time it is needed. */
  readonly willBeBuilt: (file: string) => boolean;
  /** Whether a newer version is taken for one that `find_package` asks for, as by the remedy. */
  readonly takesNewer: boolean;
  /** The libraries and imported targets that installed CMake packages have named. */
  readonly vouched: Set<string>;
  /** The searches that have failed, by the variable that shows it, in their order. */
  readonly failures: Map<string, Wanted & { readonly rejection?: { wanted: string; found: string } }>;
  folder: Folder;
  /** A version was turned down that the remedy would take. */
  hasNewer: boolean;
}

export type Handler = (reading: Reading, words: readonly string[], name: string) => Promise<void> | void;

/** Each pattern is matched against the whole of a command's name. */
export type Handlers = readonly (readonly [names: RegExp, handler: Handler])[];

export function sourcePath({ scope }: Reading, path: string): string {
  return path.includes(UNKNOWN) || path.includes("$<")
    ? UNKNOWN
    : resolve(scope.get("CMAKE_CURRENT_SOURCE_DIR") ?? "", path);
}

export function itemsOf({ reader }: Reading, values: readonly string[]): Item[] {
  return values.map((value) => ({ value, ...reader.place, isCertain: reader.isCertain }));
}

/** Under an undecided condition a folder is searched, to be on the safe side, and a definition is unknown. */
export function flagsOf({ reader }: Reading, flags: readonly string[]): string[] {
  return flags.map((flag) => (reader.isCertain || !/^-[DU]/.test(flag) ? flag : `-D${UNKNOWN}`));
}
