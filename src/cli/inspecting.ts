// The options `--trace`, `--report` and `--watch`.
import { type Command, InvalidArgumentError } from "commander";
import type { Invocation } from "./command.js";
import type { InspectOptions, Job } from "./job.js";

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

/** Runs a job under `--trace`, `--report` and `--watch`. The code for each is loaded only when it is asked for. */
export async function runInspected<Options extends InspectOptions>(
  invocation: Invocation,
  job: Job<Options>,
): Promise<number> {
  const { names, options } = job;
  if (options.watch) return (await import("./watching.js")).runWatched(invocation, job);
  if (!options.trace && !options.report) return job.run(invocation, names, options);
  const { checkRecordFiles, runRecorded } = await import("./recorded-run.js");
  checkRecordFiles(invocation, options);
  return runRecorded(invocation, job);
}
