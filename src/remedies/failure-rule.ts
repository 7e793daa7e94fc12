import type { CommandOutput, Compile } from "../compilers/build-output.js";
import type { ToolMessage } from "../compilers/tool-message.js";
import type { Installation } from "../installed/pkg-config.js";
import type { Captured } from "../system/process/process.js";
import type { Measure } from "./remedy.js";

/** What a rule may look at besides the words that it matched. */
export interface FailureFacts {
  /** All that the failed step printed, with plain quotes. */
  readonly output: string;
  /** The commands that failed in it. */
  readonly commands: readonly CommandOutput[];
  readonly compiles: readonly Compile[];
  readonly installation: Installation;
  /** Whether a file is the workspace's, as opposed to the system's or an installed library's. */
  readonly isOwn: (file: string) => boolean;
  readonly hasLibrary: (name: string) => boolean;
  readonly hasHeader: (name: string) => boolean;
  readonly dependsOn: (name: string) => boolean;
  /** The target whose file a link makes. */
  readonly targetOf: (link: CommandOutput) => string | undefined;
  /** The shared libraries that those on a link's command line need in turn. */
  readonly indirectLibraries: (link: CommandOutput) => string[];
  /** Puts a question to the compiler or another tool. */
  readonly ask: (argv: readonly string[], cwd: string) => Promise<Captured>;
  /** A folder for the files of such questions. */
  readonly scratch: string;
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
  /** What `find_package` turned down only for being newer, in the order of the calls. */
  readonly newerVersions: readonly { readonly name: string; readonly wanted: string; readonly found: string }[];
}

type Found = Readonly<Partial<Record<string, string>>>;

/** Matches the words of one kind of decay in all that a step printed, and gives remedies for the whole package. */
export interface Rule {
  readonly patterns: readonly RegExp[];
  /** Gets the named groups of a pattern that matched. */
  readonly remedies: (found: Found, facts: FailureFacts) => Measure[];
}

/** Answers one kind of error of a compiler. The first rule that has an answer to an error is the only one. */
export interface CompileRule {
  /** How GCC and Clang word it. A rule without patterns is asked about every error. */
  readonly patterns?: readonly RegExp[];
  /** The group `name` of the pattern becomes the name of the cause. */
  readonly remedies: (found: Found, error: ToolMessage, compile: Compile, facts: FailureFacts) => Measure[];
}

/** Whether a library's header does not compile as it stands, whatever use the package makes of it. */
export function breaksLibraryHeader(error: ToolMessage, { isOwn }: FailureFacts): boolean {
  if (error.file === undefined || /No such file or directory|file not found/.test(error.text)) return false;
  return ![error, ...error.instantiatedFrom, ...error.expandedFrom].some(({ file }) => file && isOwn(file));
}

export function errorsOf({ messages }: CommandOutput): ToolMessage[] {
  return messages.filter(({ severity }) => severity === "error");
}

export function isC({ source }: Compile): boolean {
  return source.endsWith(".c");
}

/** A compile's command without its source and its object. */
export function compilerAndFlags({ argv }: Compile): string[] {
  return argv.slice(0, argv.lastIndexOf("-o"));
}
