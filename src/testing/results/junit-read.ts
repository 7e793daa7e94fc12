import { isSystemError } from "../../system/diagnostic.js";
import { statOf } from "../../system/files.js";
import { printable } from "./output.js";
import {
  addCounts,
  type CaseStatus,
  countCase,
  isFailure,
  noCounts,
  type Results,
  SYNTHESISED,
  type TestCase,
} from "./results.js";
import { type Attributes, clip, MalformedXml, MAX_TEXT, streamXml, type XmlListener } from "./xml-stream.js";

/** `problem` completes the sentence "The test …". */
export type Reading = Results | { readonly problem: string };

/** The characters kept from one file, for failing cases and again for the others. Further cases are only counted. */
const ROOM = 2 * 1024 * 1024;
/** What a case costs beyond its text. */
const CASE_OVERHEAD = 100;

const outcomes = new Map<string, CaseStatus>([
  ["failure", "failed"],
  ["error", "error"],
  ["skipped", "skipped"],
]);

/** Reads the JUnit file that a test wrote, in the dialects of gtest, rosunit and pytest. */
export async function readJunit(file: string): Promise<Reading> {
  const stats = statOf(file);
  if (!stats?.isFile()) return { problem: "wrote no results" };
  if (stats.size === 0) return { problem: "wrote an empty results file" };
  const collector = new CaseCollector();
  try {
    await streamXml(file, collector);
  } catch (error) {
    if (!(error instanceof MalformedXml || isSystemError(error))) throw error;
    return { problem: `wrote unreadable results (${printable(error.message.slice(0, 200))})` };
  }
  return collector.results();
}

type Draft = { -readonly [Key in keyof TestCase]: TestCase[Key] };

class CaseCollector implements XmlListener {
  readonly #cases: TestCase[] = [];
  readonly #room = { failing: ROOM, other: ROOM };
  #unlisted = noCounts;
  #output = "";
  #suite: string | undefined;
  #claimsFailure = false;
  #current: Draft | undefined;
  #reading: "details" | "output" | undefined;

  open(tag: string, attributes: Attributes): void {
    const outcome = outcomes.get(tag);
    if (tag === "testsuite" || tag === "testsuites") {
      this.#suite = attributes.name ?? "";
      this.#claimsFailure ||= Number(attributes.failures) > 0 || Number(attributes.errors) > 0;
    } else if (this.#suite === undefined) {
      throw new MalformedXml(`the root is <${tag}>, not <testsuite> or <testsuites>`);
    } else if (tag === "testcase") {
      this.#current = startCase(attributes, this.#suite);
    } else if (tag === "system-out" || tag === "system-err") {
      this.#reading = "output";
    } else if (outcome && this.#current) {
      if (!isFailure(this.#current)) Object.assign(this.#current, { status: outcome, message: attributes.message });
      this.#current.details = this.#current.details ? `${this.#current.details}\n` : "";
      this.#reading = "details";
    } else if (outcome && outcome !== "skipped") {
      this.#claimsFailure = true;
    }
  }

  readonly text = (text: string): void => {
    if (this.#reading === "output") this.#output = (this.#output + text).slice(-MAX_TEXT);
    if (this.#reading === "details" && this.#current) {
      this.#current.details = (this.#current.details + text).slice(0, MAX_TEXT);
    }
  };

  close(tag: string): void {
    this.#reading = undefined;
    if (tag !== "testcase" || !this.#current) return;
    this.#keep(this.#current);
    this.#current = undefined;
  }

  results(): Results {
    // A runner may count a failed fixture in the suite's attributes, and lists no case for it.
    if (this.#claimsFailure && !this.#cases.some(isFailure)) {
      const message = "the results count a failure that belongs to no case, as when a fixture fails";
      this.#cases.push({ classname: SYNTHESISED, name: "fixture", status: "error", message, details: message });
    }
    // rosunit wraps its output in CDATA markers, and then escapes them.
    const output = printable(this.#output).replace(/<!\[CDATA\[\n|\n\]\]>/g, "");
    return { cases: this.#cases, unlisted: this.#unlisted, output: output.trim() };
  }

  #keep(draft: Draft): void {
    const kind = isFailure(draft) ? "failing" : "other";
    if (this.#room[kind] <= 0) {
      this.#unlisted = addCounts(this.#unlisted, countCase(draft));
      return;
    }
    const kept = finishCase(draft);
    const texts = [kept.classname, kept.name, kept.message, kept.details, kept.file];
    this.#room[kind] -= texts.reduce((size, text) => size + (text?.length ?? 0), CASE_OVERHEAD);
    this.#cases.push(kept);
  }
}

function startCase({ classname, name, time, status, result, file, line }: Attributes, suite: string): Draft {
  const skipped = status === "notrun" || result === "skipped";
  return {
    classname: classname ?? suite,
    name: name ?? "",
    status: skipped ? "skipped" : "passed",
    seconds: Number.isFinite(Number(time)) ? Number(time) : 0,
    file,
    line: /^\d{1,9}$/.test(line ?? "") ? Number(line) : undefined,
  };
}

function finishCase(draft: Draft): TestCase {
  const tidy = (text: string): string => clip(printable(text).trim());
  const named = {
    ...draft,
    classname: tidy(draft.classname),
    name: tidy(draft.name),
    file: draft.file && tidy(draft.file),
  };
  if (draft.status === "passed") return named;
  const details = tidy(draft.details || (draft.message ?? ""));
  const message = tidy(draft.message || (details.split("\n", 1)[0] ?? ""));
  return { ...named, ...(isFailure(draft) && placeOfFailure(details)), message, details };
}

/** gtest opens a failure with `file:line`; in a Python traceback, it is the first frame outside the standard library. */
function placeOfFailure(details: string): Pick<TestCase, "file" | "line"> {
  const [, file, line] =
    /^([^\n:]+\.\w+):(\d{1,9})\n/.exec(details) ??
    /^ +File "(?!.*\/lib\/python)(.+)", line (\d{1,9})/m.exec(details) ??
    [];
  return file === undefined ? {} : { file, line: Number(line) };
}
