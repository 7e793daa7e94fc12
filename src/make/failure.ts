import { causesOf } from "../explain/causes.js";
import type { FailedPackage } from "../explain/missing.js";
import { isCMakeModule, isSystemCMakeFile } from "../installed/system-folders.js";
import type { Step } from "../system/action.js";
import { diagnosticsOf, displayPath, formatDiagnostic } from "../system/diagnostic.js";
import { rosRoot } from "../system/places.js";
import type { Failure } from "./events.js";

/** A tool that a build ran has failed. */
export class StepFailure extends Error {
  constructor(
    readonly step: Step,
    readonly output: string,
  ) {
    super(`${step} failed`);
  }
}

const ERROR_LINE =
  /\berror: |^CMake Error|undefined reference to|multiple definition of|cannot find -l|^Traceback |\*\*\* /;
const CONTEXT_LINE =
  /^In file included from|^\s+from |: In (member |static member )?(function|constructor|instantiation)|: in function |required from/;
const END_OF_ERROR = /^(\[ *\d|ninja: build stopped|FAILED: |-- |Call Stack|CMake Error|Not searching for unused)/;
const EXCERPT_LINES = 14;
const LINE_WIDTH = 400;

/** The first error and the lines that explain it, or the end of the output when no line looks like one. */
export function firstError(output: string): string {
  const lines = output.trimEnd().split("\n");
  // Ninja prints the whole failed command after FAILED, which would bury the error.
  const told = lines.filter((line, index) => !line.startsWith("FAILED: ") && !lines[index - 1]?.startsWith("FAILED: "));
  const at = told.findIndex((line) => ERROR_LINE.test(line));
  let excerpt = told.slice(-EXCERPT_LINES);
  if (at >= 0) {
    let start = at;
    // Make reports a failure after the words of the command that failed.
    const lead = told[at]?.includes("*** ") ? () => true : (line: string) => CONTEXT_LINE.test(line);
    while (start > Math.max(0, at - 6) && lead(told[start - 1] ?? "")) start--;
    const end = told.findIndex((line, index) => index > at && END_OF_ERROR.test(line));
    excerpt = told.slice(start, Math.min(end < 0 ? Infinity : end, at + EXCERPT_LINES));
  }
  return excerpt
    .map((line) => (line.length > LINE_WIDTH ? `${line.slice(0, LINE_WIDTH)}…` : line))
    .join("\n")
    .trimEnd();
}

const CMAKE_ERROR =
  /^CMake Error at (.+)\n((?:(?: .*)?\n)*?)Call Stack \(most recent call first\):\n((?: {2}\S.*\n?)+)/gm;

/** CMake reports an error where the command ran, which may be in tsbuild's macros or in an installed module. */
function atUsersLine(output: string): string {
  return output.replace(CMAKE_ERROR, (whole: string, first: string, text: string, stack: string) => {
    const frames = [first.replace(/:$/, ""), ...stack.split("\n").map((frame) => frame.trim())];
    const own = frames.find(
      (frame) => frame !== "" && !frame.startsWith(rosRoot) && !isSystemCMakeFile(frame) && !isCMakeModule(frame),
    );
    return own === undefined ? whole : `CMake Error at ${own}:\n${text}`;
  });
}

export function failureOf(error: unknown, log: string, failed?: FailedPackage): Failure {
  if (!(error instanceof StepFailure)) return { diagnostics: diagnosticsOf(error) };
  const output = atUsersLine(error.output);
  return { step: error.step, excerpt: firstError(output), diagnostics: causesOf(output, failed), log };
}

/** A failure as plain lines, for a report. */
export function failureText({ excerpt, diagnostics, log }: Failure): string {
  const lines = [excerpt, ...diagnostics.map((each) => formatDiagnostic(each)), log && `log: ${displayPath(log)}`];
  return lines.filter(Boolean).join("\n");
}
