import { type Command, InvalidArgumentError } from "commander";
import type { BuildOptions } from "./build-options.js";

export interface InspectOptions extends BuildOptions {
  readonly trace?: string;
  readonly report?: string;
  readonly watch?: boolean;
}

export function addInspectOptions(command: Command): Command {
  return command
    .option("--trace <file>", "write the timeline in Chrome's trace format", fileName)
    .option("--report <file>", "write an HTML page: timeline, critical path, graph and test results", fileName)
    .option("-w, --watch", "run again whenever something changes, until Ctrl-C");
}

function fileName(text: string): string {
  // An option in its place means that the name was forgotten.
  if (text === "" || text.startsWith("-") || text.endsWith("/")) throw new InvalidArgumentError("Name a file.");
  return text;
}
