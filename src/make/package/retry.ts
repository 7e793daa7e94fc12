import { readBuildOutput } from "../../compilers/build-output.js";
import { RemedySearch } from "../../remedies/remedy-search.js";
import { rememberRemedies, type Remedy } from "../../remedies/remedy.js";
import type { Outcome } from "../events.js";
import { StepFailure, failureOf } from "../failure.js";
import { RemediesInDoubt } from "../steps/compile-step.js";
import type { Task } from "../task.js";
import { Attempt } from "./attempt.js";
import { startingRemedies } from "./check-stamp.js";
import { cmakeInputs, type CMakeRequest } from "./cmake-inputs.js";
import { failureFacts } from "./failure-facts.js";
import { stillNeeded } from "./recheck.js";

/**
 * Builds a CMake package, and tries again for as long as a remedy answers its failure. A remedy of an earlier build
 * is given up as soon as its cause may have changed, so the build ends with those that a clean one would choose.
 */
export async function buildCMakePackage(task: Task, request: CMakeRequest): Promise<Outcome> {
  const { session, pkg } = task;
  const { strict } = session.settings;
  const search = new RemedySearch(startingRemedies(session, request));
  const remember = (remedies: readonly Remedy[]): void => (strict ? undefined : rememberRemedies(pkg, remedies));
  let reasons: readonly string[] | undefined;

  for (; ; session.observer.forget()) {
    const attempt = new Attempt(task, await cmakeInputs(session, request, search.remedies), search.tiedOutputs);
    if (reasons === undefined) {
      // Another tsbuild may have done the work while we waited for the lock.
      ({ reasons } = attempt.staleness);
      const { needsNewTree, hasNewInputs } = attempt.staleness;
      if (search.release(({ answers }) => needsNewTree || (hasNewInputs && answers === undefined))) continue;
    }
    const outcome = (): Outcome => ({
      status: attempt.worked ? "built" : "up-to-date",
      reasons: reasons ?? [],
      model: attempt.records?.model,
      remedies: attempt.remedyLines(search.remedies),
      applied: search.remedies,
      hazards: attempt.hazards,
      warnings: attempt.warnings,
    });
    try {
      remember(search.proven);
      if (reasons.length > 0) await attempt.run({ suspectsFirst: !strict && search.triesSuspectsFirst });
      // What builds under --strict needs no remedy any more, and a migration must carry none.
      if (!strict || request.targets.length > 0) rememberRemedies(pkg, search.remedies);
      return outcome();
    } catch (error) {
      session.signal.throwIfAborted();
      const output = error instanceof StepFailure ? error.output : "";
      const failedCommands = readBuildOutput(output, task.folder.tree).filter(({ failed }) => failed);
      const doubted =
        error instanceof RemediesInDoubt
          ? error.outputs
          : attempt.compiler.rerun(failedCommands.flatMap(({ output }) => output ?? []));
      if (doubted.size > 0) {
        search.renew(await stillNeeded(task, search.remedies, doubted, await failureFacts(task, "", [])));
        search.release(({ answers = "" }) => doubted.has(answers));
        continue;
      }
      if (error instanceof StepFailure && !strict) {
        if (await search.advance(await failureFacts(task, output, failedCommands), attempt.endedEarly)) continue;
        remember(search.remedies);
      }

      const told = failureOf(error, task.folder.log, { workspace: session.workspace, pkg });
      const failure = { ...told, diagnostics: [...search.refusals, ...told.diagnostics] };
      if (!attempt.reachedTests) return { ...outcome(), status: "failed", failure, failedCommands };
      // The package itself is sound, so its dependants and its other tests go on.
      return { ...outcome(), failure, failedCommands, unbuilt: await attempt.findUnbuilt() };
    }
  }
}
