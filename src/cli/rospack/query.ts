// What a question to `pack` or `stack` is made of, and the forms of its answer.
import type { Diagnostic } from "../../system/diagnostic.js";
import type { Package } from "../../workspace/package.js";
import type { View } from "../../workspace/rospack/view.js";

export interface QueryOptions {
  readonly depsOnly?: boolean;
  readonly lang?: string;
  readonly attrib?: string;
  readonly top?: string;
  readonly target?: string;
  readonly length?: string;
  readonly zombieOnly?: boolean;
}

export interface Question {
  readonly view: View;
  readonly options: QueryOptions;
  /** The name that was given, or else that of the package or stack around the current folder. */
  readonly name: string;
}

export interface Answer {
  /** What the stock tool prints. */
  readonly text: string;
  readonly json: unknown;
  /** The command fails if any is an error, though the text is printed all the same. */
  readonly problems?: readonly Diagnostic[];
}

/** One command of rospack or rosstack. */
export interface Query {
  /** The command's name, then its aliases. */
  readonly names: readonly string[];
  readonly summary: string;
  readonly takesName: boolean;
  readonly required?: readonly (keyof QueryOptions)[];
  readonly optional?: readonly (keyof QueryOptions)[];
  /** Options that the stock tool accepts here and does nothing with. */
  readonly ignored?: readonly (keyof QueryOptions)[];
  /** What the stock tool prints when it has no answer at all. */
  readonly textOnFailure?: string;
  readonly answer: (question: Question) => Answer | Promise<Answer>;
}

export function lines(items: readonly string[], json: unknown = items): Answer {
  return { text: items.map((item) => `${item}\n`).join(""), json };
}

export function words(items: readonly string[]): Answer {
  return { text: `${items.join(" ")}\n`, json: items.filter(Boolean) };
}

export function names(entries: readonly Package[]): string[] {
  return entries.map(({ name }) => name);
}

export function located({ name, dir }: Package): { name: string; path: string } {
  return { name, path: dir };
}
