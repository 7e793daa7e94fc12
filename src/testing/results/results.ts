import { diagnosticsOf, formatDiagnostic } from "../../system/diagnostic.js";

/** `failed` is a check that did not hold; `error` is an exception on the way to it. */
export type CaseStatus = "passed" | "failed" | "error" | "skipped";

export interface TestCase {
  readonly classname: string;
  readonly name: string;
  readonly status: CaseStatus;
  readonly seconds?: number;
  /** Why it did not pass, in brief. */
  readonly message?: string;
  /** The traceback, or the end of the output. */
  readonly details?: string;
  /** Where it failed, or else where it is defined. Absolute, or relative to the package. */
  readonly file?: string;
  readonly line?: number;
  /** Passed, after failing in an earlier attempt that `message` and `details` describe. */
  readonly flaky?: boolean;
}

/** In JUnit's words: `tests` includes the other three. */
export interface Counts {
  readonly tests: number;
  readonly failures: number;
  readonly errors: number;
  readonly skipped: number;
}

/** What one run of one test gave. It passed if no case failed. */
export interface Results {
  readonly cases: readonly TestCase[];
  /** Cases past the number that is held in memory, which are only counted. */
  readonly unlisted?: Counts;
  /** The end of what the test printed. */
  readonly output?: string;
  /** Set when the test failed without coming to its own end. */
  readonly ending?: "timed-out" | "not-run";
}

/** The class of the cases that tsbuild adds. */
export const SYNTHESISED = "tsbuild";

export const noCounts: Counts = { tests: 0, failures: 0, errors: 0, skipped: 0 };

export function addCounts(a: Counts, b: Counts): Counts {
  return {
    tests: a.tests + b.tests,
    failures: a.failures + b.failures,
    errors: a.errors + b.errors,
    skipped: a.skipped + b.skipped,
  };
}

export function countCase({ status }: TestCase): Counts {
  return {
    tests: 1,
    failures: Number(status === "failed"),
    errors: Number(status === "error"),
    skipped: Number(status === "skipped"),
  };
}

export function countResults({ cases, unlisted = noCounts }: Results): Counts {
  return cases.map(countCase).reduce(addCounts, unlisted);
}

export function isFailure({ status }: TestCase): boolean {
  return status === "failed" || status === "error";
}

export function hasFailed(results: Results): boolean {
  return results.cases.some(isFailure);
}

/** A failure that the test `name` could not report itself. */
export function synthesiseFailure(name: string, message: string, output = ""): Results {
  const details = output.trim() === "" ? message : `${message}\n\nThe output ended with:\n${output}`;
  return { cases: [{ classname: SYNTHESISED, name, status: "failed", message, details }] };
}

export function notRun(name: string, reason: string, output = ""): Results {
  return { ...synthesiseFailure(name, `${name} was not run: ${reason}`, output), ending: "not-run" };
}

/** The result of a test that an expected failure kept from running. A bug is thrown on. */
export function couldNotRun(name: string, error: unknown): Results {
  const reasons = diagnosticsOf(error).map((each) => formatDiagnostic(each));
  return synthesiseFailure(name, `${name} could not be run: ${reasons.join("\n")}`);
}

/** The results of several programs, as those of one test. */
export function joinResults(parts: readonly Results[]): Results {
  return {
    cases: parts.flatMap(({ cases }) => cases),
    unlisted: parts.map(({ unlisted = noCounts }) => unlisted).reduce(addCounts, noCounts),
    output: parts.flatMap(({ output }) => output || []).join("\n"),
    ending: parts.find(({ ending }) => ending === "timed-out")?.ending,
  };
}
