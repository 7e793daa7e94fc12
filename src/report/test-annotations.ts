import { realpathSync } from "node:fs";
import { relative, resolve } from "node:path";
import { isFile, isFolder, isWithin } from "../system/files.js";
import type { TestCase } from "../testing/results/results.js";
import type { TestOutcome } from "../testing/runner.js";
import { testId } from "../testing/selection.js";
import { readableManifest } from "../workspace/package.js";
import { caseName, excerpt } from "./test-summary.js";

/** GitHub Actions workflow commands that mark each failure in the checkout, and each flaky pass as a warning. */
export function githubAnnotations(outcomes: readonly TestOutcome[], checkout: string): string {
  const root = isFolder(checkout) ? realpathSync(checkout) : checkout;
  return outcomes.flatMap((outcome) => outcome.failures.map((failure) => annotation(outcome, failure, root))).join("");
}

function annotation(outcome: TestOutcome, failure: TestCase, root: string): string {
  const flaky = outcome.verdict === "flaky";
  const title = `${testId(outcome.test)}: ${caseName(failure)}${flaky ? " is flaky" : ""}`;
  const properties = Object.entries({ ...placeOf(outcome, failure, root), title })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`);
  const text = excerpt(failure.details || (failure.message ?? title)).join("\n");
  return `::${flaky ? "warning" : "error"} ${properties.join(",")}::${escape(text, /[%\r\n]/g)}\n`;
}

/** The most exact place that GitHub can show: where it failed, else the test's source, else the package's manifest. */
function placeOf({ test }: TestOutcome, failure: TestCase, root: string): { file?: string; line?: number } {
  const places = [failure, { file: test.file }, { file: readableManifest(test.pkg)?.file }] as Pick<
    TestCase,
    "file" | "line"
  >[];
  for (const { file = "", line } of places) {
    const path = resolve(test.pkg.dir, file);
    if (isFile(path) && isWithin(root, realpathSync(path))) return { file: relative(root, realpathSync(path)), line };
  }
  return {};
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
