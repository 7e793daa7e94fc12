// What compilers and linkers say, in one form for all of them.

/** GCC 11 and later count columns as a terminal shows them, with tab stops at 8. Older ones and Clang count bytes. */
export interface SourcePlace {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
}

/** An edit that the compiler proposes. Its columns count bytes from 1, and `end` is the first byte that stays. */
export interface FixIt {
  readonly start: SourcePlace;
  readonly end: SourcePlace;
  readonly text: string;
}

export interface Remark extends Partial<SourcePlace> {
  /** With plain quotes, and without the option. */
  readonly text: string;
  /** The line of the source that the compiler quotes. */
  readonly code?: string;
}

export interface LinkProblem {
  readonly kind: "undefined" | "duplicate" | "missing-library";
  /** The demangled symbol, or what follows -l. */
  readonly name: string;
  /** The objects, archive members and libraries that the linker names. */
  readonly files: readonly string[];
}

export interface ToolMessage extends Remark {
  readonly severity: "error" | "warning";
  /** The option that governs it, as -Wformat or -fpermissive, however -Werror spells it. */
  readonly option?: string;
  /** Whether it is an error only because of -Werror. */
  readonly promoted?: boolean;
  /** The function that GCC says it is in. */
  readonly scope?: string;
  readonly notes: readonly Remark[];
  /** Each chain has its innermost place first. Compilers leave out an include chain that repeats the last one. */
  readonly includedFrom: readonly SourcePlace[];
  readonly instantiatedFrom: readonly SourcePlace[];
  /** Where the macros that it lies in are defined and used, the use in ordinary code last. */
  readonly expandedFrom: readonly SourcePlace[];
  /** Given only under -fdiagnostics-parseable-fixits. */
  readonly fixIts: readonly FixIt[];
  readonly link?: LinkProblem;
}

export const NO_CONTEXT = { notes: [], includedFrom: [], instantiatedFrom: [], expandedFrom: [], fixIts: [] } as const;

/** The places that led to a message, from its own outwards. */
export function placesOf(message: ToolMessage): SourcePlace[] {
  const { file, line, column, expandedFrom, instantiatedFrom, includedFrom } = message;
  const own = file === undefined || line === undefined ? [] : [{ file, line, column }];
  return [...own, ...expandedFrom, ...instantiatedFrom, ...includedFrom];
}
