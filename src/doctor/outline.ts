// What a package will compile and link, as reading its CMake files foretells or as a trial configure shows.
import type { Wanted } from "../explain/wanted.js";
import type { Diagnostic, Place } from "../system/diagnostic.js";
import type { Package } from "../workspace/package.js";

/** Stands, in any text, for a part that only running the package's code could tell. */
export const UNKNOWN = "\uffff";

export function isKnown(text: string): boolean {
  return !text.includes(UNKNOWN) && !text.includes("$<");
}

/** A finding. One for a thing that the system lacks gets its hint later, when all are looked up together. */
export interface Lack extends Diagnostic {
  readonly wanted?: Wanted;
  /** It concerns the version of a library. */
  readonly isOfVersion?: boolean;
}

export interface Item extends Place {
  readonly value: string;
  /** False under a condition that could not be decided. */
  readonly isCertain: boolean;
}

export interface Target extends Place {
  readonly name: string;
  readonly kind: "executable" | "shared" | "static" | "interface";
  readonly isCertain: boolean;
  /** A plain build leaves out the last two. */
  role: "built" | "test" | "optional";
  /** Its file's name, without `lib` and a suffix. */
  fileName: string;
  readonly sources: Item[];
  /** Options for the compiler, with `-I` and `-L` joined to their absolute folders. */
  readonly flags: string[];
  /** Targets, library names, paths and options. */
  readonly links: Item[];
  /** It uses imported targets, whose include folders lie somewhere among the installed ones. */
  hasImports: boolean;
}

export type Definition = "msg" | "srv" | "action" | "cfg";

export interface Outline {
  readonly pkg: Package;
  readonly targets: Target[];
  readonly generates: Set<Definition>;
  /** The words of the commands that write files or declare targets in ways that are not followed. */
  readonly mentions: string[];
  /** Whether the build runs or unpacks something, and so may write files that nothing names. */
  writesUnseen: boolean;
  /** Whether `targets` has all that the build makes. */
  isComplete: boolean;
  readonly problems: Lack[];
  /** The CMake packages that were not found, whether or not they were required. */
  readonly unfound: string[];
  /** Each completes the sentence "Not checked: …". */
  readonly unchecked: string[];
}

export function emptyOutline(pkg: Package): Outline {
  const lists = { targets: [], mentions: [], problems: [], unfound: [], unchecked: [] };
  return { pkg, ...lists, generates: new Set(), writesUnseen: false, isComplete: true };
}

/** Only what a plain build is sure to meet is an error. */
export function severityIn({ role, isCertain }: Target, isSure: boolean): "error" | "warning" {
  return role === "built" && isCertain && isSure ? "error" : "warning";
}

/** Whether a command line runs a script, another build or a download, whose files no OUTPUT is likely to list. */
export function mayWriteAnything(command: string): boolean {
  const program =
    /(^|[\s/])(g?make|ninja|tar|unzip|wget|curl|git|svn|hg|(ba)?sh|patch|configure|python[\d.]*|perl|cp|ln|mv|copy_directory|--build|-P)(\s|$)/;
  return program.test(command) || /\.(sh|py|pl)(\s|$)/.test(command) || command.includes(`COMMAND ${UNKNOWN}`);
}
