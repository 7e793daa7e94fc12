import { displayPath } from "../system/diagnostic.js";
import { plural } from "../system/text.js";
import type { PlannedTest } from "../testing/planned-test.js";
import { addCounts, noCounts, SYNTHESISED, type TestCase } from "../testing/results/results.js";
import type { TestOutcome } from "../testing/runner.js";
import { testId } from "../testing/selection.js";

/** A finished run, as the reports need it. */
export interface TestRun {
  readonly outcomes: readonly TestOutcome[];
  readonly resultsFolder: string;
  /** The shell command that runs this test again. */
  readonly repeatCommand: (outcome: TestOutcome) => string;
  /** Chosen, but not begun before Ctrl-C. */
  readonly notRun: number;
}

const NO_TESTS = "No tests were found in this selection.\n";
const CASES_SHOWN = 5;
const LINES_SHOWN = 24;
const COLUMNS_SHOWN = 300;

export function caseName({ classname, name }: TestCase): string {
  return classname === "" || classname === SYNTHESISED ? name : `${classname}.${name}`;
}

/** What `--list` prints. */
export function testList(tests: readonly PlannedTest[]): string {
  const notes = ({ kind, label }: PlannedTest): string => (label === undefined ? kind : `${kind}, label ${label}`);
  return tests.map((test) => `${testId(test)}  (${notes(test)})\n`).join("") || NO_TESTS;
}

/** What went wrong in detail, then the totals, and last each failure with the command that repeats it. */
export function testSummary({ outcomes, resultsFolder, repeatCommand, notRun }: TestRun): string {
  if (outcomes.length + notRun === 0) return NO_TESTS;
  const having = (verdict: TestOutcome["verdict"]): TestOutcome[] =>
    outcomes.filter((each) => each.verdict === verdict);
  const [failed, flaky] = [having("failed"), having("flaky")];
  const cases = outcomes.map(({ counts }) => counts).reduce(addCounts, noCounts);
  const verdicts = [`${having("passed").length} passed`];
  if (flaky.length > 0) verdicts.push(`${flaky.length} flaky`);
  if (failed.length > 0) verdicts.push(`${failed.length} failed`);
  if (notRun > 0) verdicts.push(`${notRun} not run`);
  const listing = (outcome: TestOutcome): string[] => [
    "",
    `${outcome.verdict.toUpperCase()} ${testId(outcome.test)}: ${headline(outcome)}`,
    `  repeat: ${repeatCommand(outcome)}`,
  ];
  return [
    ...failed.flatMap(failureDetails),
    `Summary: ${plural(cases.tests, "test")}, ${plural(cases.errors, "error")}, ${plural(cases.failures, "failure")}, ${cases.skipped} skipped`,
    `Programs: ${verdicts.join(", ")}`,
    `Results: ${displayPath(resultsFolder)}`,
    ...[...flaky, ...failed].flatMap(listing),
    "",
  ].join("\n");
}

function headline({ failures }: TestOutcome): string {
  // A crash or a timeout says more than the cases that failed before it.
  const synthesised = failures.find(({ classname }) => classname === SYNTHESISED);
  if (synthesised?.message) return shorten(synthesised.message.split("\n", 1).join(""));
  const names = failures.slice(0, CASES_SHOWN).map(caseName);
  return shorten(names.join(", ") + (failures.length > CASES_SHOWN ? " and more" : ""));
}

function failureDetails({ test, failures, counts, resultsFile }: TestOutcome): string[] {
  const shown = failures.slice(0, CASES_SHOWN);
  const hidden = counts.failures + counts.errors - shown.length;
  const lines = shown.flatMap((failure) => [
    `${testId(test)}: ${shorten(caseName(failure))}`,
    // The bar also keeps a CI runner from obeying a line that a test printed.
    ...excerpt(failure.details || (failure.message ?? "")).map((line) => `  | ${line}`.trimEnd()),
    "",
  ]);
  return hidden > 0 ? [...lines, `${testId(test)}: ${hidden} more in ${displayPath(resultsFile)}`, ""] : lines;
}

/** The opening of a long text, which says what happened, and its end, which says where. */
export function excerpt(text: string): string[] {
  const lines = text.trimEnd().split("\n").map(shorten);
  if (lines.length <= LINES_SHOWN) return lines;
  const opening = LINES_SHOWN / 3;
  return [...lines.slice(0, opening), "...", ...lines.slice(opening - LINES_SHOWN)];
}

function shorten(line: string): string {
  const half = COLUMNS_SHOWN / 2;
  return line.length > COLUMNS_SHOWN ? `${line.slice(0, half)} ... ${line.slice(-half)}` : line;
}
