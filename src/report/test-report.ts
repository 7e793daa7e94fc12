import type { Failure } from "../make/events.js";
import type { TestEntry } from "../testing/planned-test.js";
import { addCounts, noCounts } from "../testing/results/results.js";
import type { TestOutcome } from "../testing/runner.js";
import { Terminal } from "./terminal.js";
import { githubAnnotations } from "./test-annotations.js";
import { isPass, type TestRun, testSummary } from "./test-summary.js";

interface Printing {
  readonly json?: boolean;
  readonly env: NodeJS.ProcessEnv;
  /** Those of the build, which the reader has seen already. */
  readonly shownFailures?: readonly Failure[];
}

/** Prints the result of a run, for a person or as JSON, and for GitHub Actions when run there. */
export function printTestRun(run: TestRun, { json, env, shownFailures = [] }: Printing): void {
  if (env.GITHUB_ACTIONS === "true") {
    // GitHub reads both streams, and JSON must have the standard output to itself.
    const stream = json ? process.stderr : process.stdout;
    stream.write(githubAnnotations(run.outcomes, env.GITHUB_WORKSPACE || process.cwd()));
  }
  const { colours } = new Terminal(process.stdout, env);
  process.stdout.write(
    json ? `${JSON.stringify(testRunJson(run), undefined, 2)}\n` : testSummary(run, colours, shownFailures),
  );
}

/** One entry of `tsbuild test --list --json`. */
export function testJson({ pkg, name, kind, labels = [], future }: TestEntry): object {
  return { package: pkg.name, name, kind, label: labels[0] ?? null, labels, future: future ?? false };
}

/** What `tsbuild test --json` prints. */
function testRunJson(run: TestRun): object {
  const { outcomes, leftOut, resultsFolder, repeatCommand } = run;
  const count = (verdict: TestOutcome["verdict"]): number => outcomes.filter((each) => each.verdict === verdict).length;
  return {
    ok: isPass(run),
    resultsDir: resultsFolder,
    summary: {
      passed: count("passed"),
      flaky: count("flaky"),
      failed: count("failed"),
      notRun: count("not-run"),
      leftOut: leftOut.length,
    },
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
    leftOut: leftOut.map(({ test, choice }) => ({ ...testJson(test), by: choice })),
  };
}
