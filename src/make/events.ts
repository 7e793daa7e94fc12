// What a build reports: its events, and each package's outcome.
import type { CommandOutput } from "../compilers/build-output.js";
import type { ToolMessage } from "../compilers/tool-message.js";
import type { PackageModel } from "../model/model.js";
import type { Remedy } from "../remedies/remedy.js";
import type { Step, WorkEvent } from "../system/action.js";
import type { Diagnostic } from "../system/diagnostic.js";
import type { Package } from "../workspace/package.js";

export type PackageStatus =
  | "built"
  | "up-to-date"
  | "prebuilt"
  | "nothing-to-build"
  | "skipped"
  | "failed"
  | "blocked"
  /** Only in a dry run. */
  | "would-build";

export interface Failure {
  readonly step?: Step;
  /** The first error in the tool's own words, with the lines around it. */
  readonly excerpt?: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly log?: string;
}

export interface Outcome {
  readonly status: PackageStatus;
  /** Why it was built, or why not. */
  readonly reasons: readonly string[];
  readonly failure?: Failure;
  /** The commands that failed in the last round, with their messages. */
  readonly failedCommands?: readonly CommandOutput[];
  readonly model?: PackageModel;
  /** For a package with a Makefile of its own: the CMake tree that the model came from, if Make led to one. */
  readonly tree?: string;
  /** With the goal `tests`: the test executables that did not build, by name, with the compiler's output. */
  readonly unbuilt?: ReadonlyMap<string, string>;
  /** The remedies in use, a line each. */
  readonly remedies?: readonly string[];
  /** Those of them that answer a failure, with their causes. */
  readonly applied?: readonly Remedy[];
  /** What the compiler and the linker said of likely bugs, in this build or in those that it rests on. */
  readonly hazards?: readonly ToolMessage[];
  /** The same for a reader, and other warnings that foretell a crash. */
  readonly warnings?: readonly Diagnostic[];
}

export interface PackageResult extends Outcome {
  readonly pkg: Package;
  readonly requested: boolean;
  readonly seconds: number;
}

export type BuildEvent =
  | WorkEvent
  | { readonly kind: "build-started"; readonly packages: readonly Package[] }
  | { readonly kind: "package-ended"; readonly result: PackageResult };

export function isFailure({ status }: Outcome): boolean {
  return status === "failed" || status === "blocked";
}
