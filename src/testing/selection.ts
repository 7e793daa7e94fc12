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

export function unmatchedFilters(tests: readonly PlannedTest[], filters: readonly string[]): string[] {
  return filters.filter((filter) => matching(tests, filter).length === 0);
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
  const literal = filter.replace(/[.+^${}()|[\]\\]/g, "\\$&");
  const pattern = new RegExp(literal.replace(/\*+/g, ".*").replaceAll("?", "."), "s");
  return tests.filter((test) => pattern.test(testId(test)));
}
