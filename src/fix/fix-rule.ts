// What a rule of `tsbuild fix` is given, and what it gives. Rules only read; the engine writes.
import type { Package } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Edit, Source, Spot } from "./text/source.js";

/** Edits that belong together: all are made, or none. */
export interface Fix {
  readonly kind: "fix";
  /** What has changed in the world, such as "OpenCV 4 has dropped <opencv/cv.h>". */
  readonly reason: string;
  readonly edits: readonly Edit[];
}

/** What needs a person's judgement. */
export interface Review {
  readonly kind: "review";
  readonly reason: string;
  readonly at: Spot;
}

export type Finding = Fix | Review;

export function fix(reason: string, ...edits: readonly (Edit | readonly Edit[])[]): Fix {
  return { kind: "fix", reason, edits: edits.flat() };
}

export function review(reason: string, at: Spot): Review {
  return { kind: "review", reason, at };
}

/** One error of a compiler, a linker or CMake, or a warning that foretells a crash. Quotes are plain. */
export interface BuildError {
  readonly message: string;
  /** The message with its notes and its "required from" lines, one a line, without quoted code. */
  readonly text: string;
  /** The file that the message itself names, which may be an installed header. */
  readonly file?: string;
  /** The option that governs it, such as -Wnarrowing. */
  readonly option?: string;
  /** The message's own place, if that may be edited. */
  readonly at?: Spot;
  /** Whether it lies in a template or a macro, whose text also serves for other types than those that it names. */
  readonly isGeneric?: boolean;
  /** Every place that may be edited: `at`, then macro expansions and "required from", innermost first, then notes. */
  readonly spots: readonly Spot[];
}

/** The package, or the CMake project that a package carries, that is being mended. */
export interface Project {
  readonly workspace: Workspace;
  readonly pkg: Package;
  readonly signal: AbortSignal;
  /** What `--python` names. Only a pass is told. */
  readonly python?: string;
  /** Every file of it that may be edited, by absolute path. None is generated, installed or a link. */
  readonly files: () => readonly string[];
  /** Nothing for a file that may not be edited, or is not text. */
  readonly read: (file: string) => Source | undefined;
  /** Whether an installed library has this header. */
  readonly hasHeader: (name: string) => boolean;
}

export interface FixRule {
  /** Names the rule in reports, such as "eigen-index". */
  readonly name: string;
  /** Tried against each error's `text`. A failed `make` whose error matches says that `fix` may mend it. */
  readonly pattern: RegExp;
  /** Gives nothing where the code is not what the rule knows. */
  readonly mend: (error: BuildError, project: Project, match: RegExpExecArray) => readonly Finding[];
}

/** Looks at a whole package, once, before it is built. Each pass reads what those before it wrote. */
export interface Pass {
  readonly name: string;
  readonly run: (project: Project) => Promise<readonly Finding[]> | readonly Finding[];
}
