import { hasFailed, isFailure, type Results, type TestCase } from "./results/results.js";

export interface Attempted {
  /** Those of the last attempt. If it passed, the cases that failed before are marked as flaky. */
  readonly results: Results;
  readonly attempts: number;
}

/** Makes an attempt, unless `first` is given, and up to `retries` more while it fails. */
export async function withRetries(
  retries: number,
  signal: AbortSignal,
  attempt: () => Promise<Results>,
  first?: Results,
): Promise<Attempted> {
  let earlierFailures: readonly TestCase[] = [];
  for (let attempts = 1; ; attempts++) {
    const results = (attempts === 1 && first) || (await attempt());
    if (!hasFailed(results)) return { results: markFlaky(results, earlierFailures), attempts };
    if (attempts > retries || signal.aborted) return { results, attempts };
    earlierFailures = results.cases.filter(isFailure);
  }
}

function markFlaky(results: Results, failures: readonly TestCase[]): Results {
  const cases = [...results.cases];
  const positions = new Map(cases.map(({ classname, name }, index) => [`${classname}.${name}`, index]));
  for (const { classname, name, message, details } of failures) {
    // A crash or a timeout belongs to no case, so the first one bears it.
    const index = positions.get(`${classname}.${name}`) ?? 0;
    const passed = cases[index];
    if (passed) cases[index] = { ...passed, flaky: true, message, details };
  }
  return { ...results, cases };
}
