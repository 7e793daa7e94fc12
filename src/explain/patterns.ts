// Turns a tool's output into diagnostics, by rules that match its words.
import { diagnostic, type Diagnostic, type Hint, type Place } from "../system/diagnostic.js";
import type { Package } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";

/** Where a failure happened. */
export interface FailedPackage {
  readonly workspace: Workspace;
  readonly pkg: Package;
}

export interface Explanation extends Partial<Place> {
  readonly message: string;
  readonly hint: Hint;
}

/** A tool's words, and what they mean. The groups `file` and `line` give the place. */
export interface MessageRule<Context> {
  readonly pattern: RegExp;
  readonly explain: (found: Readonly<Partial<Record<string, string>>>, context: Context) => Explanation;
}

export function recognise<Context>(
  rules: readonly MessageRule<Context>[],
  severity: Diagnostic["severity"],
  output: string,
  context: Context,
): Diagnostic[] {
  return rules.flatMap(({ pattern, explain }) =>
    [...output.matchAll(pattern)].map(({ groups = {} }) => {
      const { message, ...details } = explain(groups, context);
      return diagnostic(severity, message, { file: groups.file, line: Number(groups.line) || undefined, ...details });
    }),
  );
}

const MOST_SHOWN = 8;

/** The first of each that `key` tells apart, and no more than can be read at a glance. */
export function briefly(diagnostics: readonly Diagnostic[], key: (each: Diagnostic) => string): Diagnostic[] {
  const firsts = new Map<string, Diagnostic>();
  for (const each of diagnostics) if (!firsts.has(key(each))) firsts.set(key(each), each);
  const shown = [...firsts.values()].slice(0, MOST_SHOWN);
  const left = firsts.size - shown.length;
  return left === 0 ? shown : [...shown, diagnostic("note", `the build's log has ${left} more of these`)];
}
