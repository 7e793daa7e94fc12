import type { Diagnostic } from "../system/diagnostic.js";
import { briefly, recognise, type MessageRule } from "./patterns.js";

/** Warnings after which a program that built is likely to crash. */
const warnings: readonly MessageRule<undefined>[] = [
  {
    pattern: /warning: (?<wanted>\S+), needed by (?<user>.+), may conflict with (?<other>\S+)/g,
    explain: ({ wanted, user, other }) => ({
      message: `${user} needs ${wanted}, but ${other} is linked too, and two versions in one program often crash`,
      hint: "build everything against one version of that library",
    }),
  },
  {
    pattern:
      /^(?<file>[^:\n]+):(?<line>\d+):\d+: warning: (?:no return statement in function returning non-void|control reaches end of non-void function|non-void function does not return a value)/gm,
    explain: () => ({
      message: "a function can end without its return value, and today's optimisers turn that into a crash",
      hint: "add the return statement, or build with --build-type Debug",
    }),
  },
];

export function crashWarningsIn(output: string): Diagnostic[] {
  return briefly(recognise(warnings, "warning", output, undefined), ({ file, line, message }) =>
    [file, line, message].join(),
  );
}
