import { escapeXml } from "../../system/xml/xml.js";
import { printable } from "./output.js";
import { countResults, type Results, type TestCase } from "./results.js";

type Attributes = Readonly<Record<string, string | number | undefined>>;

export interface Suite extends Results {
  readonly name: string;
  readonly seconds: number;
}

/** The text of a valid JUnit file, whatever the results hold. */
export function junitText(suite: Suite): string {
  // catkin_test_results adds the counts of a <testsuites> root to those of its children, so the root is one suite.
  const attributes = { name: suite.name, ...countResults(suite), time: suite.seconds.toFixed(3) };
  const children = suite.cases.map(caseElement);
  if (suite.output) children.push(element("system-out", {}, escape(suite.output)));
  const root = element("testsuite", attributes, `\n${children.map((child) => `  ${child}\n`).join("")}`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}

function caseElement(testCase: TestCase): string {
  const { classname, name, seconds = 0, file, line, message, details = "" } = testCase;
  const tag = outcomeTag(testCase);
  const outcome = tag === undefined ? "" : element(tag, { message }, escape(details));
  return element("testcase", { classname, name, time: seconds.toFixed(3), file, line }, outcome);
}

function outcomeTag({ status, flaky }: TestCase): string | undefined {
  // <flakyFailure> is Maven Surefire's extension, which Jenkins and other readers know.
  const tags = { passed: flaky ? "flakyFailure" : undefined, failed: "failure", error: "error", skipped: "skipped" };
  return tags[status];
}

function element(name: string, attributes: Attributes, content: string): string {
  const pairs = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${escape(String(value)).replaceAll("\n", "&#10;")}"`)
    .join("");
  return content === "" ? `<${name}${pairs}/>` : `<${name}${pairs}>${content}</${name}>`;
}

function escape(text: string): string {
  return escapeXml(printable(text));
}
