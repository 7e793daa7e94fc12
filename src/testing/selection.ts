import picomatch from "picomatch";
import type { PackageChoice } from "../make/recipe.js";
import { diagnostic, type Diagnostic } from "../system/diagnostic.js";
import { didYouMean } from "../system/suggest.js";
import type { TestEntry } from "./planned-test.js";

export interface Criteria {
  /** A test is chosen if any of these matches it. */
  readonly filters: readonly string[];
  /** Leaves out the tests that have another label. */
  readonly label?: string;
  /** Chooses the `_future` tests in place of the others. */
  readonly future: boolean;
  readonly shard?: Shard;
}

/** Part `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** The ways in which a user, or a package's author, leaves a test out. */
export type Choice =
  PackageChoice | "--since" | "--filter" | "--label" | "--shard" | "--future" | "future" | "DISABLED";

export function testId({ pkg, name }: TestEntry): string {
  return `${pkg.name}/${name}`;
}

/** The tests that the criteria leave out, each with the first criterion that does. */
export function leftOutBy(
  { filters, label, future, shard }: Criteria,
  tests: readonly TestEntry[],
): Map<TestEntry, Choice> {
  const choices = new Map<TestEntry, Choice>();
  let chosen = tests;
  const keep = (choice: Choice, isKept: (test: TestEntry) => boolean): void => {
    for (const test of chosen) if (!isKept(test)) choices.set(test, choice);
    chosen = chosen.filter((test) => !choices.has(test));
  };
  keep(future ? "--future" : "future", (test) => Boolean(test.future) === future);
  if (label) keep("--label", ({ labels = [] }) => labels.length === 0 || labels.includes(label));
  if (filters.length > 0) {
    const matched = new Set(filters.flatMap((filter) => matching(chosen, filter)));
    keep("--filter", (test) => matched.has(test));
  }
  keep("DISABLED", ({ disabled }) => !disabled);
  if (shard) {
    // Dealt out in the order of their names, which every machine agrees on.
    const ids = chosen.map(testId).sort();
    const ours = new Set(ids.filter((_, position) => position % shard.count === shard.index - 1));
    keep("--shard", (test) => ours.has(testId(test)));
  }
  return choices;
}

/** A warning for each filter, and for the label, that matches none of the declared tests. */
export function unmatchedWarnings(tests: readonly TestEntry[], { filters, label }: Criteria): Diagnostic[] {
  const warning = (what: string, nearMatch: string | undefined): Diagnostic =>
    diagnostic("warning", `${what} matches no test`, {
      hint: nearMatch ?? `"tsbuild test --list" names the tests and their labels`,
    });
  const warnings = filters
    .filter((filter) => matching(tests, filter).length === 0)
    .map((filter) => {
      // A filter is often one part of a name, such as the stem of a file.
      const spellings = tests.flatMap((test) => [test.name, testId(test), ...test.name.split(/[/.]/), test.pkg.name]);
      const words = tests.flatMap(({ name }) => name.split(/[\W_]/));
      return warning(
        `--filter "${filter}"`,
        didYouMean(filter, spellings) ?? didYouMean(filter.replace(/[*?]/g, ""), words),
      );
    });
  const labels = new Set(tests.flatMap(({ labels = [] }) => labels));
  return label && !labels.has(label)
    ? [...warnings, warning(`the label "${label}"`, didYouMean(label, labels))]
    : warnings;
}

/** A test's whole name picks that test alone, so that a command which repeats `unit` does not run `unit_slow` too. */
function matching(tests: readonly TestEntry[], filter: string): TestEntry[] {
  const named = tests.filter((test) => test.name === filter || testId(test) === filter);
  if (named.length > 0) return named;
  // Only `*` and `?` are wild. A test's name is no path, so they match a slash too.
  const pattern = flatten(`*${filter}*`)
    .replace(/\*+/g, "*")
    .replace(/[^\w*?]/g, "\\$&");
  const matches = picomatch(pattern, { dot: true, fastpaths: false });
  return tests.filter((test) => matches(flatten(testId(test))));
}

/** Puts control characters, which picomatch gives no meaning, in place of the separators of paths. */
function flatten(text: string): string {
  return text.replaceAll("/", "\x1f").replaceAll("\\", "\x1e");
}
