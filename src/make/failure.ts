import { resolve } from "node:path";
import { causesOf } from "../explain/causes.js";
import { firstError } from "../explain/excerpt.js";
import type { FailedPackage } from "../explain/patterns.js";
import { isCMakeModule, isSystemCMakeFile } from "../installed/system-folders.js";
import type { Step } from "../system/action.js";
import { diagnosticsOf, displayPath, formatDiagnostic } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { buildTree, rosRoot } from "../system/places.js";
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

const CMAKE_ERROR =
  /^CMake Error at (.+)\n((?:(?: .*)?\n)*?)Call Stack \(most recent call first\):\n((?: {2}\S.*\n?)+)/gm;

/** CMake reports an error where the command ran, which may be in tsbuild's macros or in an installed module. */
function atUsersLine(output: string): string {
  return output.replace(CMAKE_ERROR, (whole: string, first: string, text: string, stack: string) => {
    const frames = [first.replace(/:$/, ""), ...stack.split("\n").map((frame) => frame.trim())];
    const isOurs = (frame: string): boolean => frame.startsWith(rosRoot) || frame.includes("CMakeFiles/tsbuild-code/");
    const own = frames.find(
      (frame) => frame !== "" && !isOurs(frame) && !isSystemCMakeFile(frame) && !isCMakeModule(frame),
    );
    return own === undefined ? whole : `CMake Error at ${own}:\n${text}`;
  });
}

/** A place in a compiler's message, or a file that Ninja misses. */
const FROM_TREE =
  /(?<=^|^In file included from |^ +from )\.\.\/[^:\n]+(?=:)|(?<=^ninja: error: .*')\.\.\/[^'\n]+(?=')/gm;

/** Before CMake 3.21, Ninja names the package's files by their path from the tree, which is no user's folder. */
function withWholePaths(output: string, { pkg }: FailedPackage): string {
  return output.replace(FROM_TREE, (path: string, index: number) => {
    const file = resolve(buildTree(pkg), path);
    return output[index - 1] === "'" || isFile(file) ? file : path;
  });
}

export function failureOf(error: unknown, log: string, failed?: FailedPackage): Failure {
  if (!(error instanceof StepFailure)) return { diagnostics: diagnosticsOf(error) };
  const output = atUsersLine(failed && error.step === "compile" ? withWholePaths(error.output, failed) : error.output);
  return { step: error.step, excerpt: firstError(output), diagnostics: causesOf(output, failed), log };
}

/** A failure as plain lines, for a report. */
export function failureText({ excerpt, diagnostics, log }: Failure): string {
  const lines = [excerpt, ...diagnostics.map((each) => formatDiagnostic(each)), log && `log: ${displayPath(log)}`];
  return lines.filter(Boolean).join("\n");
}
