import { isInstalledPath } from "../installed/system-folders.js";
import type { Remedy } from "./remedy.js";

/** What a rule may look at besides the line that it matched. */
export interface FailureFacts {
  /** All that the failed step printed, with plain quotes. */
  readonly output: string;
  readonly hasLibrary: (name: string) => boolean;
  readonly hasHeader: (name: string) => boolean;
  readonly dependsOn: (name: string) => boolean;
  /** Whether the build runs custom commands, which may write files that they do not declare. */
  readonly runsCommands: () => boolean;
  /** Whether a custom target of the package is part of every build. */
  readonly hasCustomTarget: boolean;
  /** The names by which the package's libraries are linked. */
  readonly ownLibraries: readonly string[];
  /** The package's own definitions, each as NAME=value. */
  readonly definitions: readonly string[];
  /** Where the link folders would be if they were relative to the build tree. */
  readonly oldLinkFolders: readonly string[];
  /** The file names of the exported archives that are linked whole, though no export asks for that. */
  readonly wholeArchives: readonly string[];
}

/** Matches the words of one kind of decay, and gives its remedies. */
export interface Rule {
  /** How GCC, Clang, the linker, Ninja or CMake words this kind of decay. */
  readonly patterns: readonly RegExp[];
  /** Gets the named groups of a pattern that matched. */
  readonly remedies: (found: Readonly<Partial<Record<string, string>>>, facts: FailureFacts) => Remedy[];
}

export function failsInSystemHeader(output: string): boolean {
  return (output.match(/^\S+(?=: (?:fatal )?error: )/gm) ?? []).some(isInstalledPath);
}
