import { join } from "node:path";
import { writeIfChanged } from "../system/files.js";
import type { Workspace } from "../workspace/workspace.js";
import { allAnswers } from "./answers.js";
import { cmakeArgument } from "../listfiles/syntax.js";

/** What tsbuild tells the macros about one package. Each key becomes a variable with `TSBUILD_` in front. */
export type MacroContext = Readonly<Record<string, string | boolean | readonly string[]>>;

const answerFiles = new WeakMap<Workspace, string>();

/** Writes the two files that cmake/attach.cmake and the macros read. */
export function writeContext(tree: string, context: MacroContext, workspace: Workspace): void {
  const variables = Object.entries(context).map(
    ([name, value]) => `set(TSBUILD_${name} ${literal(value)} CACHE INTERNAL "")\n`,
  );
  writeIfChanged(join(tree, "tsbuild", "context.cmake"), variables.join(""));

  const answers =
    answerFiles.get(workspace) ??
    Object.entries(allAnswers(workspace))
      .map(([name, list]) => `set(${name} ${literal(list)})\n`)
      .join("");
  answerFiles.set(workspace, answers);
  writeIfChanged(join(tree, "tsbuild", "answers.cmake"), answers);
}

function literal(value: MacroContext[string]): string {
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  return cmakeArgument(typeof value === "string" ? value : value.map((item) => item.replaceAll(";", "\\;")).join(";"));
}

/** A flag as an item of a target's options that applies to one language, or to all. */
export function compileOption(words: readonly string[], language?: "C" | "CXX"): string {
  const quoted = words.map((word) => `"${word.replace(/["\\]/g, "\\$&")}"`).join(" ");
  const text = `SHELL:${quoted}`.replace(/[>;]/g, (mark) => (mark === ">" ? "$<ANGLE-R>" : "$<SEMICOLON>"));
  return `$<$<COMPILE_LANGUAGE:${language ?? "C,CXX"}>:${text}>`;
}
