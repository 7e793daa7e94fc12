import type { Failure } from "../make/events.js";
import { displayPath } from "../system/diagnostic.js";
import { plural } from "../system/text.js";
import type { TestEntry } from "../testing/planned-test.js";
import { addCounts, noCounts, SYNTHESISED, type TestCase } from "../testing/results/results.js";
import { hasPassed, type TestOutcome } from "../testing/runner.js";
import { testId } from "../testing/selection.js";
import type { LeftOut } from "../testing/suite.js";
import type { Colours } from "./terminal.js";

/** A finished run, as the reports need it. */
export interface TestRun {
  readonly outcomes: readonly TestOutcome[];
  readonly resultsFolder: string;
  /** The shell command that runs this test again. */
  readonly repeatCommand: (outcome: TestOutcome) => string;
  readonly leftOut: readonly LeftOut[];
  /** A selection with no tests fails. */
  readonly requiresTests?: boolean;
}

/** The verdict of a whole run: its exit status, and `ok` in JSON and the API. */
export function isPass(run: Pick<TestRun, "outcomes" | "leftOut" | "requiresTests">): boolean {
  return run.outcomes.every(hasPassed) && !(run.requiresTests && isEmpty(run.outcomes, run.leftOut));
}

/** A shard that is dealt none of the tests still belongs to a selection that has some. */
export function isEmpty(chosen: readonly unknown[], leftOut: readonly LeftOut[]): boolean {
  return chosen.length === 0 && !leftOut.some(({ choice }) => choice === "--shard");
}

const NO_TESTS = "No tests were found in this selection.\n";
const CASES_SHOWN = 5;
const LINES_SHOWN = 24;
const COLUMNS_SHOWN = 300;

export function caseName({ classname, name }: TestCase): string {
  return classname === "" || classname === SYNTHESISED ? name : `${classname}.${name}`;
}

/** What `--list` prints. */
export function testList(tests: readonly TestEntry[]): string {
  const notes = ({ kind, labels = [] }: TestEntry): string =>
    [kind, ...labels.map((label) => `label ${label}`)].join(", ");
  return tests.map((test) => `${testId(test)}  (${notes(test)})\n`).join("") || NO_TESTS;
}

function leftOutLines(leftOut: readonly LeftOut[]): string[] {
  const counts = new Map<string, number>();
  for (const { choice } of leftOut) counts.set(choice, (counts.get(choice) ?? 0) + 1);
  const parts = [...counts].map(
    ([choice, count]) => `${count} ${choice === "future" ? "for --future" : `by ${choice}`}`,
  );
  return parts.length === 0 ? [] : [`Left out: ${parts.join(", ")}`];
}

/** What went wrong in detail, then the totals, and last each failure with the command that repeats it. */
export function testSummary(
  { outcomes, leftOut, resultsFolder, repeatCommand }: TestRun,
  { green, yellow, red, bold }: Colours,
  shownFailures: readonly Failure[],
): string {
  if (outcomes.length === 0) return NO_TESTS + [...leftOutLines(leftOut), ""].join("\n");
  const having = (verdict: TestOutcome["verdict"]): TestOutcome[] =>
    outcomes.filter((each) => each.verdict === verdict);
  const [failed, flaky, notRun] = [having("failed"), having("flaky"), having("not-run")];
  const cases = outcomes.map(({ counts }) => counts).reduce(addCounts, noCounts);
  const verdicts = [(having("passed").length > 0 ? green : String)(`${having("passed").length} passed`)];
  if (flaky.length > 0) verdicts.push(yellow(`${flaky.length} flaky`));
  if (failed.length > 0) verdicts.push(red(`${failed.length} failed`));
  if (notRun.length > 0) verdicts.push(red(`${notRun.length} not run`));
  const listing = (outcome: TestOutcome): string[] => [
    "",
    `${(outcome.verdict === "flaky" ? yellow : red)(outcome.verdict.toUpperCase())} ${testId(outcome.test)}: ${headline(outcome)}`,
    `  repeat: ${repeatCommand(outcome)}`,
  ];
  return [
    ...failed
      .filter((each) => !isShown(each, shownFailures))
      .flatMap((each) => failureDetails(each, (text) => bold(red(text)))),
    `Summary: ${plural(cases.tests, "test")}, ${plural(cases.errors, "error")}, ${plural(cases.failures, "failure")}, ${cases.skipped} skipped`,
    `Programs: ${verdicts.join(", ")}`,
    ...leftOutLines(leftOut),
    `Results: ${displayPath(resultsFolder)}`,
    ...(notRun.length > 0 ? [""] : []),
    ...notRun.map(
      (outcome) => `${red("NOT RUN")} ${testId(outcome.test)}: ${headline(outcome).replace(/^.*? was not run: /, "")}`,
    ),
    ...[...flaky, ...failed].flatMap(listing),
    "",
  ].join("\n");
}

/** Whether a test failed only for a build error that was printed when the build ended. */
function isShown({ failures: [first, ...others] }: TestOutcome, shownFailures: readonly Failure[]): boolean {
  if (first?.classname !== SYNTHESISED || others.length > 0) return false;
  return shownFailures.some(({ excerpt: shown, diagnostics }) => {
    const text = shown || diagnostics[0]?.message;
    return text !== undefined && Boolean(first.details?.includes(text));
  });
}

function headline({ failures }: TestOutcome): string {
  // A crash or a timeout says more than the cases that failed before it.
  const synthesised = failures.find(({ classname }) => classname === SYNTHESISED);
  if (synthesised?.message) return shorten(synthesised.message.split("\n", 1).join(""));
  const names = failures.slice(0, CASES_SHOWN).map(caseName);
  return shorten(names.join(", ") + (failures.length > CASES_SHOWN ? " and more" : ""));
}

function failureDetails(
  { test, failures, counts, resultsFile }: TestOutcome,
  paint: (text: string) => string,
): string[] {
  const shown = failures.slice(0, CASES_SHOWN);
  const hidden = counts.failures + counts.errors - shown.length;
  const lines = shown.flatMap((failure) => [
    paint(`${testId(test)}: ${shorten(caseName(failure))}`),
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
