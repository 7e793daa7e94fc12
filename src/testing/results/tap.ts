import { StringDecoder } from "node:string_decoder";
import { inspect } from "node:util";
import type { EventLog, FinalResults, Result } from "tap-parser";
import type { Reading } from "./junit-read.js";
import { printable } from "./output.js";
import { isFailure, type TestCase } from "./results.js";

const MAX_TAP_LENGTH = 4 * 1024 * 1024;
const MAX_LINE_LENGTH = 4096;
const TAP_LINE = /^\s*(TAP version|(not )?ok\b|\d+\.\.\d+|Bail out!|# Subtest)/i;

/** Picks the TAP out of all that a program prints, in a bounded amount of memory. */
export class TapCollector {
  private readonly decoder = new StringDecoder();
  private unfinishedLine = "";
  private tap = "";
  private inDetails = false;

  add(chunk: Buffer): void {
    const lines = (this.unfinishedLine + this.decoder.write(chunk)).split("\n");
    this.unfinishedLine = (lines.pop() ?? "").slice(0, MAX_LINE_LENGTH);
    for (const line of lines) this.addLine(line.slice(0, MAX_LINE_LENGTH).trimEnd());
  }

  private addLine(line: string): void {
    this.inDetails = /^\s+---$/.test(line) || (this.inDetails && /^(\s|$)/.test(line));
    if ((this.inDetails || TAP_LINE.test(line)) && this.tap.length <= MAX_TAP_LENGTH) this.tap += `${line}\n`;
    if (/^\s+\.\.\.$/.test(line)) this.inDetails = false;
  }

  /** A case for each innermost test point, in a class named after the subtests around it. */
  async read(suite: string): Promise<Reading> {
    this.add(Buffer.from("\n"));
    if (this.tap === "") return { problem: "printed no TAP and wrote no results" };
    if (this.tap.length > MAX_TAP_LENGTH) return { problem: `printed over ${MAX_TAP_LENGTH / 2 ** 20} MiB of TAP` };
    const { Parser } = await import("tap-parser");
    return { cases: casesOf(Parser.parse(this.tap), suite) };
  }
}

function casesOf(events: EventLog, classname: string): TestCase[] {
  let cases: TestCase[] = [];
  let subtest: EventLog = [];
  for (const [kind, data] of events) {
    if (kind === "child") {
      // A subtest that no test point closed was cut short.
      cases = cases.concat(casesOf(subtest, classname));
      subtest = data as EventLog;
    } else if (kind === "assert") {
      const point = caseOf(data as Result, classname);
      const inner = casesOf(subtest, `${classname}.${point.name}`);
      subtest = [];
      if (point.status !== "skipped") for (const each of inner) cases.push(each);
      if (inner.length === 0 || (point.status !== "passed" && !(isFailure(point) && inner.some(isFailure))))
        cases.push(point);
    } else if (kind === "complete") {
      cases = cases.concat(casesOf(subtest, classname));
      const message = streamFault(data as FinalResults);
      if (message !== undefined) cases.push({ classname, name: "TAP", status: "failed", message: printable(message) });
    }
  }
  return cases;
}

function caseOf({ ok, id, name, skip, todo, diag }: Result, classname: string): TestCase {
  const named = { classname, name: printable(name) || `test ${id}` };
  if (todo || (ok && skip)) return { ...named, status: "skipped" };
  if (ok) return { ...named, status: "passed" };
  const { error, message } = (diag ?? {}) as Record<string, unknown>;
  const details = diag ? printable(inspect(diag, { depth: 4 })) : undefined;
  return { ...named, status: "failed", message: printable(String(error ?? message ?? "not ok")), details };
}

function streamFault({ bailout, plan, count, failures }: FinalResults): string | undefined {
  if (bailout) return `the test bailed out${bailout === true ? "" : `: ${bailout}`}`;
  if (plan.start === null || plan.end === null)
    return count > 0 ? "the TAP has no plan (1..N), so it may be cut short" : undefined;
  const planned = plan.end - plan.start + 1;
  if (planned !== count) return `the TAP plans ${planned} tests, but ${count} ran`;
  const fault = failures.find(({ tapError }) => tapError)?.tapError;
  return fault ? `the TAP is not valid: ${fault}` : undefined;
}
