import { setImmediate as nextTurn } from "node:timers/promises";
import type { Package } from "../../workspace/package.js";
import { buildPackage } from "../package/build-package.js";
import { isFailure, type Outcome, type PackageResult } from "../events.js";
import type { PlannedPackage } from "../plan.js";
import type { Session } from "../session.js";
import { stopwatch } from "../../system/stopwatch.js";
import type { HeadStart } from "../package/head-start.js";
import { schedule, type Worker } from "./schedule.js";

/**
 * Builds the planned packages, each once its dependencies are done. The results are in the plan's order, after
 * those of the CMake projects that the packages carry.
 */
export async function runPlan(session: Session): Promise<PackageResult[]> {
  const { plan, settings, signal, report } = session;
  // A missing compiler is one message, not one for each package.
  if (plan.some(({ recipe }) => recipe.kind === "cmake" || recipe.kind === "described")) session.toolchain();
  report({ kind: "build-started", packages: plan.map(({ pkg }) => pkg) });

  const results = new Map<Package, PackageResult>();
  const headStarts = new Map<Package, HeadStart & { readonly seconds: number }>();
  const stop = new AbortController();
  const resultsBefore = ({ after }: PlannedPackage): PackageResult[] => after.flatMap((pkg) => results.get(pkg) ?? []);

  const worker: Worker = {
    async build(planned, headersReady) {
      // Checks never wait, so a run of them would keep the first package that has work from starting its commands.
      if (session.hasWork) await nextTurn();
      const elapsed = stopwatch();
      const { pkg, requested } = planned;
      const [before, ahead] = [resultsBefore(planned), headStarts.get(pkg)];
      if (ahead?.failed === false) session.openLogs.add(pkg);
      let outcome = whyNotStarted(planned, before, stop.signal.aborted);
      outcome ??= withHeadStart(await buildPackage(session, planned, headersReady), ahead);
      if (outcome.status === "up-to-date") outcome = afterDryRunOf(before) ?? outcome;
      if (isFailure(outcome) && !settings.keepGoing) stop.abort();
      const result = { ...outcome, pkg, requested, seconds: elapsed() + (ahead?.seconds ?? 0) };
      results.set(pkg, result);
      report({ kind: "package-ended", result });
    },
    async startAhead(planned, headersReady) {
      if (stop.signal.aborted || resultsBefore(planned).some(isFailure)) return;
      const elapsed = stopwatch();
      const { startAhead } = await import("../package/head-start.js");
      const ahead = await startAhead(session, planned, {
        headersReady,
        signal: AbortSignal.any([signal, stop.signal]),
      });
      if (ahead !== undefined) headStarts.set(planned.pkg, { ...ahead, seconds: elapsed() });
    },
  };
  await schedule(plan, settings.jobs, worker, signal).finally(() => session.close());
  return [...session.carried.values(), ...plan.flatMap(({ pkg }) => results.get(pkg) ?? [])];
}

/** Why a package that could be built is not even tried. */
function whyNotStarted(
  { recipe }: PlannedPackage,
  before: readonly PackageResult[],
  stopped: boolean,
): Outcome | undefined {
  const failed = before.find(isFailure);
  if (failed !== undefined)
    return {
      status: "blocked",
      reasons: [failed.status === "failed" ? `${failed.pkg.name} failed` : (failed.reasons[0] ?? "")],
    };
  const needsWork = ["cmake", "described", "make"].includes(recipe.kind);
  return stopped && needsWork
    ? { status: "skipped", reasons: ["the build stopped at a failure; -k goes on"] }
    : undefined;
}

/** A head start is part of the package's build, which would have had the same reasons without it. */
function withHeadStart(outcome: Outcome, ahead: HeadStart | undefined): Outcome {
  if (ahead === undefined || ahead.reasons.length === 0) return outcome;
  const status = outcome.status === "up-to-date" && ahead.worked ? "built" : outcome.status;
  return { ...outcome, status, reasons: ahead.reasons };
}

/** A dry run cannot tell what building a dependency would change. */
function afterDryRunOf(before: readonly PackageResult[]): Outcome | undefined {
  const changing = before.find(({ status }) => status === "would-build");
  return changing && { status: "would-build", reasons: [`${changing.pkg.name} may change what it is built from`] };
}
