import { githubAnnotations } from "./test-annotations.js";
import { testRunJson } from "./test-json.js";
import { type TestRun, testSummary } from "./test-summary.js";

/** Prints the result of a run, for a person or as JSON, and for GitHub Actions when run there. */
export function printTestRun(run: TestRun, { json, env }: { json?: boolean; env: NodeJS.ProcessEnv }): void {
  if (env.GITHUB_ACTIONS === "true") {
    // GitHub reads both streams, and JSON must have the standard output to itself.
    const stream = json ? process.stderr : process.stdout;
    stream.write(githubAnnotations(run.outcomes, env.GITHUB_WORKSPACE || process.cwd()));
  }
  process.stdout.write(json ? `${JSON.stringify(testRunJson(run), undefined, 2)}\n` : testSummary(run));
}
