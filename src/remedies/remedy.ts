import type { Cure } from "./cure.js";

/** What a remedy may look at besides the line that it matched. */
export interface Evidence {
  /** All that the failed step printed, with plain quotes. */
  readonly output: string;
  readonly hasLibrary: (name: string) => boolean;
  readonly hasHeader: (name: string) => boolean;
  readonly dependsOn: (name: string) => boolean;
  /** Whether the build runs custom commands, which may write files that they do not declare. */
  readonly runsCommands: () => boolean;
}

export interface Remedy {
  /** How GCC, Clang, the linker, Ninja or CMake words this kind of decay. */
  readonly signs: readonly RegExp[];
  /** Gets the named groups of a sign that matched. */
  readonly cure: (found: Readonly<Partial<Record<string, string>>>, evidence: Evidence) => Cure[];
}

export function failsInSystemHeader(output: string): boolean {
  return /^\/(usr|opt)\/\S+: (fatal )?error: /m.test(output);
}
