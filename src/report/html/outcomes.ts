// The report's sections on problems, tests and packages.
import { failureText } from "../../make/failure.js";
import { displayPath, formatDiagnostic } from "../../system/diagnostic.js";
import type { TestCase } from "../../testing/results/results.js";
import type { TestOutcome } from "../../testing/runner.js";
import { testId } from "../../testing/selection.js";
import { readableManifest } from "../../workspace/package.js";
import { statusWords } from "../build-progress.js";
import type { RunRecord } from "../recording.js";
import { caseName } from "../test-summary.js";
import { markup, section, timeText, type Markup } from "./markup.js";

const SHOWN_REASONS = 3;
const VERDICT_ORDER = ["failed", "not-run", "flaky", "passed"];

/** `status` is also the name of a style. */
export function statusOf({ results }: RunRecord, name: string): { status: string; words: string } {
  const status = results.get(name)?.status;
  return status ? { status, words: statusWords[status] } : { status: "idle", words: "not built" };
}

export function problemsSection({ results, diagnostics }: RunRecord): Markup | undefined {
  const general = [...diagnostics, ...[...results.values()].flatMap(({ warnings = [] }) => warnings)]
    .filter(({ severity }) => severity !== "note")
    .map((each) => markup`<pre>${formatDiagnostic(each)}</pre>\n`);
  const failures = [...results.values()].flatMap(({ pkg, failure }) => {
    if (failure === undefined) return [];
    return markup`<h3>${pkg.name} <span class="badge failed">${failure.step ?? "build"} failed</span></h3><pre>${failureText(failure)}</pre>\n`;
  });
  return failures.length + general.length === 0 ? undefined : section("Problems", "", [failures, general]);
}

export function testsSection({ tests }: RunRecord): Markup {
  if (tests.length === 0) return section("Test results", "No test was run.", undefined);
  const rank = ({ verdict }: TestOutcome): number => VERDICT_ORDER.indexOf(verdict);
  const rows = tests
    .toSorted((a, b) => rank(a) - rank(b) || testId(a.test).localeCompare(testId(b.test), "en"))
    .map(({ test, verdict, counts, attempts, seconds, failures }) => {
      const numbers = [counts.tests, counts.failures + counts.errors, counts.skipped, timeText(seconds * 1000)];
      return markup`<tr><td><span class="badge ${verdict}">${verdict}</span></td><td class="wide">${testId(test)}${attempts > 1 && ` (${attempts} attempts)`}${failures.map(failedCase)}</td><td>${test.kind}</td>${numbers.map((each) => markup`<td class="number">${each}</td>`)}</tr>\n`;
    });
  const heads = ["Cases", "Failed", "Skipped", "Time"].map((head) => markup`<th class="number">${head}</th>`);
  return section(
    "Test results",
    "Failures come first.",
    markup`<div class="across"><table><tr><th>Result</th><th>Test</th><th>Kind</th>${heads}</tr>\n${rows}</table></div>`,
  );
}

function failedCase(testCase: TestCase): Markup {
  const { message = "", details = "", file, line } = testCase;
  const place = file && `${displayPath(file)}${line === undefined ? "" : `:${line}`}`;
  const lines = [place, details.includes(message) ? undefined : message, details].filter(Boolean);
  return markup`<details open><summary>${caseName(testCase)}</summary><pre>${lines.join("\n")}</pre></details>`;
}

export function packagesSection(record: RunRecord): Markup | undefined {
  const rows = record.plan
    .filter(({ pkg }) => pkg.origin === "source")
    .map(({ pkg }) => {
      const { name } = pkg;
      const description = readableManifest(pkg)?.description;
      const { status, words } = statusOf(record, name);
      const { seconds, reasons = [], remedies = [] } = record.results.get(name) ?? {};
      const hidden = reasons.length - SHOWN_REASONS;
      const notes = [
        ...reasons.slice(0, SHOWN_REASONS),
        ...(hidden > 0 ? [`and ${hidden} more`] : []),
        ...remedies.map((remedy) => `remedy: ${remedy}`),
      ];
      return markup`<tr><td title="${description}">${name}</td><td><span class="badge ${status}">${words}</span></td><td class="number">${seconds !== undefined && timeText(seconds * 1000)}</td><td class="wide">${notes.map((note) => markup`<div>${note}</div>`)}</td></tr>\n`;
    });
  if (rows.length === 0) return undefined;
  return section(
    "Packages",
    "The source packages, dependencies first.",
    markup`<div class="across"><table><tr><th>Package</th><th>Result</th><th class="number">Time</th><th>Why</th></tr>\n${rows}</table></div>`,
  );
}
