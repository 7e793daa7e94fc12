// A Makefile of the package's own runs commands that tsbuild does not know. Their errors are read from its log.
import { readFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { compilerMessages } from "../../compilers/compiler-output.js";
import type { ToolMessage } from "../../compilers/tool-message.js";
import type { PackageResult } from "../../make/events.js";
import { isFile } from "../../system/files.js";
import type { Project } from "../fix-rule.js";

const FOLDER_CHANGE = /^g?make(?:\[\d+\])?: (Entering|Leaving) directory [`'](.*)'$/m;

export function makefileErrors({ pkg, failure, failedCommands }: PackageResult, project: Project): ToolMessage[] {
  if (failure?.step !== "make" || failedCommands?.length || failure.log === undefined || !isFile(failure.log))
    return [];
  const log = stripVTControlCharacters(readFileSync(failure.log, "utf8")).replace(/[‘’]/g, "'");
  const pieces = log.split(FOLDER_CHANGE);
  const folders = [pkg.dir];
  const messages: ToolMessage[] = [];
  for (let index = 0; index < pieces.length; index += 3) {
    const [text = "", change, folder = ""] = pieces.slice(index, index + 3);
    messages.push(...compilerMessages(text, folders.at(-1) ?? pkg.dir));
    if (change === "Entering") folders.push(folder);
    else folders.pop();
  }
  return messages.filter((message) => message.severity === "error" && quotesItsFile(message, project));
}

/** After a `cd` in a command, a relative path may lead to another file of the same name. */
function quotesItsFile({ file = "", line = 0, code = "" }: ToolMessage, { read }: Project): boolean {
  const actual = file === "" ? undefined : read(file)?.text.split("\n")[line - 1];
  const signs = (text: string): string => text.replace(/<(?:U\+)?[\dA-Fa-f]{2,6}>|[^!-~]/g, "");
  return actual === undefined || signs(actual) === signs(code);
}
