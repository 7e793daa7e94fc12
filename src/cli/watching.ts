import { watch, type RunTraces } from "../make/watch/watch.js";
import { Recording } from "../report/recording.js";
import { Terminal } from "../report/terminal.js";
import { diagnosticsOf } from "../system/diagnostic.js";
import { overridesFrom, selectionFrom } from "./build-options.js";
import { exitStatus, type Invocation } from "./command.js";
import type { InspectOptions, Job } from "./job.js";
import { checkRecordFiles, runRecorded } from "./recorded-run.js";

/** Runs a job now and after every change, until Ctrl-C. */
export async function runWatched<Options extends InspectOptions>(
  invocation: Invocation,
  job: Job<Options>,
): Promise<number> {
  const { cwd, env, signal } = invocation;
  const terminal = new Terminal(process.stderr, env);
  const recordFiles = checkRecordFiles(invocation, job.options);
  let { options } = job;

  const run = async (): Promise<RunTraces> => {
    const recording = new Recording();
    try {
      await runRecorded(invocation, { ...job, options }, recording);
    } catch (error) {
      signal.throwIfAborted();
      for (const problem of diagnosticsOf(error)) terminal.printDiagnostic(problem);
    }
    options = { ...options, preClean: false };
    const outputs = [...recordFiles, ...recording.tests.map(({ resultsFile }) => resultsFile)];
    return { outputs, quietSince: recording.quietSince };
  };

  const scope = {
    workspace: { cwd, env, signal, overrides: overridesFrom(options), strict: options.strict },
    selection: selectionFrom(invocation, job.names, options),
  };
  await watch(scope, run, {
    signal,
    report: (event) => {
      if (event.kind === "diagnostic") terminal.printDiagnostic(event.diagnostic);
      else if (event.kind === "waiting") terminal.print(terminal.colours.dim("watching for changes (Ctrl-C to stop)"));
      else terminal.print(`\n${terminal.colours.bold(`${event.reason}${andMore(event.others)}: running again`)}`);
    },
  });
  return exitStatus.interrupted;
}

function andMore(count: number): string {
  return count === 0 ? "" : `, and ${count} more`;
}
