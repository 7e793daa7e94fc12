import type { RunEvent } from "../report/recording.js";
import type { Invocation } from "./command.js";
import type { InspectOptions } from "./inspect-options.js";

/** An invocation that may have a listener, which must hear of the plan and of every event. */
export interface Inspected extends Invocation {
  readonly listen?: (event: RunEvent) => void;
}

/** `make` or `test`, in a form that can be run more than once. */
export interface Job<Options extends InspectOptions> {
  readonly command: "make" | "test";
  readonly names: readonly string[];
  readonly options: Options;
  /** Resolves to the exit status. */
  readonly run: (invocation: Inspected, names: readonly string[], options: Options) => Promise<number>;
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
