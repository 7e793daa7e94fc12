import picomatch from "picomatch";
import { diagnostic, type Diagnostic } from "../system/diagnostic.js";
import { didYouMean } from "../system/suggest.js";
import type { PlannedTest } from "./planned-test.js";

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

export function testId({ pkg, name }: PlannedTest): string {
  return `${pkg.name}/${name}`;
}

export function chooseTests(tests: readonly PlannedTest[], { filters, label, future }: Criteria): PlannedTest[] {
  const eligible = tests.filter(
    (test) => Boolean(test.future) === future && (!label || (test.label ?? label) === label),
  );
  if (filters.length === 0) return eligible;
  const matched = new Set(filters.flatMap((filter) => matching(eligible, filter)));
  return eligible.filter((test) => matched.has(test));
}

export function unmatchedFilterWarnings(tests: readonly PlannedTest[], filters: readonly string[]): Diagnostic[] {
  const names = tests.map(({ name }) => name);
  return filters
    .filter((filter) => matching(tests, filter).length === 0)
    .map((filter) => {
      const hint = didYouMean(filter, names) ?? `"tsbuild test --list" names the tests`;
      return diagnostic("warning", `--filter "${filter}" matches no test`, { hint });
    });
}

/** Deals the tests out in the order of their names, which every machine agrees on. */
export function shardOf(tests: readonly PlannedTest[], { index, count }: Shard): PlannedTest[] {
  const ids = tests.map(testId).sort();
  const ours = new Set(ids.filter((_, position) => position % count === index - 1));
  return tests.filter((test) => ours.has(testId(test)));
}

/** A test's whole name picks that test alone, so that a command which repeats `unit` does not run `unit_slow` too. */
function matching(tests: readonly PlannedTest[], filter: string): PlannedTest[] {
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
