import { readBuildOutput } from "../../compilers/build-output.js";
import { crashWarningsIn } from "../../explain/crash-warnings.js";
import { RemedySearch } from "../../remedies/remedy-search.js";
import { rememberRemedies } from "../../remedies/remedy.js";
import type { Outcome } from "../events.js";
import { StepFailure, failureOf } from "../failure.js";
import type { Task } from "../task.js";
import { Attempt } from "./attempt.js";
import { startingRemedies } from "./check-stamp.js";
import { cmakeInputs, type CMakeRequest } from "./cmake-inputs.js";
import { failureFacts } from "./failure-facts.js";

/** Builds a CMake package, and tries again for as long as a remedy answers its failure. */
export async function buildCMakePackage(task: Task, request: CMakeRequest): Promise<Outcome> {
  const { session, pkg } = task;
  const search = new RemedySearch(startingRemedies(session, request));
  let reasons: readonly string[] | undefined;

  for (;;) {
    const attempt = new Attempt(task, await cmakeInputs(session, request, search.remedies));
    // Another tsbuild may have done the work while we waited for the lock.
    reasons ??= attempt.staleness.reasons;
    const outcome = (): Outcome => ({
      status: attempt.worked ? "built" : "up-to-date",
      reasons: reasons ?? [],
      model: attempt.records?.model,
      remedies: attempt.remedyLines(search.remedies),
      warnings: [...crashWarningsIn(attempt.compiler.output), ...attempt.warnings],
    });
    try {
      if (reasons.length > 0) await attempt.run();
      return outcome();
    } catch (error) {
      session.signal.throwIfAborted();
      if (error instanceof StepFailure && !session.settings.strict && (await advance(task, search, error))) continue;

      const failure = failureOf(error, task.folder.log, { workspace: session.workspace, pkg });
      const commands = error instanceof StepFailure ? readBuildOutput(error.output, task.folder.tree) : [];
      const failedCommands = commands.filter(({ failed }) => failed);
      if (!attempt.reachedTests) return { ...outcome(), status: "failed", failure, failedCommands };
      // The package itself is sound, so its dependants and its other tests go on.
      return { ...outcome(), failure, failedCommands, unbuilt: await attempt.findUnbuilt() };
    }
  }
}

async function advance(task: Task, search: RemedySearch, { output }: StepFailure): Promise<boolean> {
  const { session, pkg } = task;
  const before = search.remedies;
  const goesOn = search.advance(await failureFacts(task, output));
  if (search.remedies !== before) rememberRemedies(pkg, search.remedies);
  session.observer.forget();
  return goesOn;
}
