import type { PlannedTest } from "../testing/planned-test.js";
import { addCounts, noCounts } from "../testing/results/results.js";
import type { TestOutcome } from "../testing/runner.js";
import type { TestRun } from "./test-summary.js";

/** One entry of `tsbuild test --list --json`. */
export function testJson({ pkg, name, kind, label, future }: PlannedTest): object {
  return { package: pkg.name, name, kind, label: label ?? null, future: future ?? false };
}

/** What `tsbuild test --json` prints. */
export function testRunJson({ outcomes, resultsFolder, repeatCommand, notRun }: TestRun): object {
  const count = (verdict: TestOutcome["verdict"]): number => outcomes.filter((each) => each.verdict === verdict).length;
  return {
    ok: count("failed") === 0 && notRun === 0,
    resultsDir: resultsFolder,
    summary: { passed: count("passed"), flaky: count("flaky"), failed: count("failed"), notRun },
    counts: outcomes.map(({ counts }) => counts).reduce(addCounts, noCounts),
    tests: outcomes.map((outcome) => ({
      ...testJson(outcome.test),
      status: outcome.verdict,
      attempts: outcome.attempts,
      seconds: Number(outcome.seconds.toFixed(3)),
      counts: outcome.counts,
      failures: outcome.failures.map(({ classname, name, message, details, file, line }) => ({
        classname,
        name,
        message,
        details,
        file,
        line,
      })),
      resultsFile: outcome.resultsFile,
      repeat: repeatCommand(outcome),
    })),
  };
}
