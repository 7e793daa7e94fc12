import { findSystemLibrary } from "../cmake/system-libraries.js";
import { omensIn } from "../remedies/causes.js";
import { rememberCures, treatment, type Cure } from "../remedies/cure.js";
import { Treatment } from "../remedies/treatment.js";
import { remedyNotes } from "../workspace/remedy-notes.js";
import { Attempt } from "./cmake-attempt.js";
import { startingCures } from "./cmake-check.js";
import { cmakeInputs, type CMakeRequest } from "./cmake-inputs.js";
import type { Outcome } from "./events.js";
import { StepFailure, failureOf } from "./failure.js";
import type { Task } from "./task.js";

/** Builds a CMake package, and tries again for as long as a remedy answers its failure. */
export async function buildCMakePackage(task: Task, request: CMakeRequest): Promise<Outcome> {
  const { session, pkg } = task;
  const therapy = new Treatment(startingCures(session, request));
  let reasons: readonly string[] | undefined;

  for (;;) {
    const attempt = new Attempt(task, await cmakeInputs(session, request, therapy.cures));
    // Another tsbuild may have done the work while we waited for the lock.
    reasons ??= attempt.staleness.reasons;
    const outcome = (): Outcome => ({
      status: attempt.worked ? "built" : "up-to-date",
      reasons: reasons ?? [],
      model: attempt.records?.model,
      remedies: [
        ...remedyNotes(session.workspace, pkg),
        ...(attempt.records?.remedies ?? []),
        ...describe(therapy.cures),
        ...new Set(attempt.compiler.output.match(/(?<=^tsbuild remedy: ).*/gm)),
      ],
      warnings: omensIn(attempt.compiler.output),
    });
    try {
      if (reasons.length > 0) await attempt.run();
      return outcome();
    } catch (error) {
      session.signal.throwIfAborted();
      if (error instanceof StepFailure && !session.settings.strict && advance(task, therapy, error)) continue;

      const failure = failureOf(error, task.folder.log);
      if (!attempt.reachedTests) return { ...outcome(), status: "failed", failure };
      // The package itself is sound, so its dependants and its other tests go on.
      return { ...outcome(), failure, unbuilt: await attempt.findUnbuilt() };
    }
  }
}

function advance({ session, pkg }: Task, therapy: Treatment, { output }: StepFailure): boolean {
  const added = therapy.advance({ output, hasLibrary: (name) => findSystemLibrary(name, session.env) !== undefined });
  if (added === undefined) return false;
  rememberCures(pkg, therapy.cures);
  session.observer.forget();
  return true;
}

/** One line for each problem. */
function describe(cures: readonly Cure[]): string[] {
  return [...new Set(cures.map(({ problem }) => problem))].map(
    (problem) =>
      `${problem}: ${cures
        .filter((cure) => cure.problem === problem)
        .map(treatment)
        .join(", ")}`,
  );
}
