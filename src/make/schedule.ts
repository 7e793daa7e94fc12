import type { Package } from "../workspace/package.js";
import { buildPackage } from "./package/build-package.js";
import { isFailure, type Outcome, type PackageResult } from "./events.js";
import type { Plan, PlannedPackage } from "./plan.js";
import type { Session } from "./session.js";
import { stopwatch } from "../system/stopwatch.js";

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
  const queue = new ReadyQueue(plan);
  const running = new Set<Promise<void>>();
  let stopped = false;

  const take = async (planned: PlannedPackage): Promise<void> => {
    const elapsed = stopwatch();
    const before = planned.after.flatMap((pkg) => results.get(pkg) ?? []);
    let outcome = whyNotStarted(planned, before, stopped) ?? (await buildPackage(session, planned));
    if (outcome.status === "up-to-date") outcome = afterDryRunOf(before) ?? outcome;
    if (isFailure(outcome) && !settings.keepGoing) stopped = true;
    const result = {
      ...outcome,
      pkg: planned.pkg,
      requested: planned.requested,
      seconds: elapsed(),
    };
    results.set(planned.pkg, result);
    report({ kind: "package-ended", result });
    queue.finish(planned);
  };

  try {
    while (results.size < plan.length) {
      signal.throwIfAborted();
      for (let next; running.size < settings.jobs && (next = queue.next());) {
        const job: Promise<void> = take(next).finally(() => running.delete(job));
        running.add(job);
      }
      await Promise.race(running);
    }
  } finally {
    await Promise.allSettled(running);
    await session.close();
  }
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

/** A dry run cannot tell what building a dependency would change. */
function afterDryRunOf(before: readonly PackageResult[]): Outcome | undefined {
  const changing = before.find(({ status }) => status === "would-build");
  return changing && { status: "would-build", reasons: [`${changing.pkg.name} may change what it is built from`] };
}

/** Hands out packages whose dependencies are done, the one with the longest chain of dependants first. */
class ReadyQueue {
  readonly #dependants = new Map<Package, PlannedPackage[]>();
  readonly #waiting = new Map<PlannedPackage, number>();
  readonly #height = new Map<Package, number>();
  /** Lowest first. */
  readonly #ready: PlannedPackage[] = [];

  constructor(plan: Plan) {
    for (const planned of plan.toReversed()) {
      const height = this.#heightOf(planned);
      this.#waiting.set(planned, planned.after.length);
      for (const pkg of planned.after) {
        this.#height.set(pkg, Math.max(this.#height.get(pkg) ?? 0, height + 1));
        if (!this.#dependants.has(pkg)) this.#dependants.set(pkg, []);
        this.#dependants.get(pkg)?.push(planned);
      }
      if (planned.after.length === 0) this.#enqueue(planned);
    }
  }

  next(): PlannedPackage | undefined {
    return this.#ready.pop();
  }

  finish({ pkg }: PlannedPackage): void {
    for (const dependant of this.#dependants.get(pkg) ?? []) {
      const waiting = (this.#waiting.get(dependant) ?? 0) - 1;
      this.#waiting.set(dependant, waiting);
      if (waiting === 0) this.#enqueue(dependant);
    }
  }

  #enqueue(planned: PlannedPackage): void {
    const height = this.#heightOf(planned);
    this.#ready.splice(this.#ready.findLastIndex((each) => this.#heightOf(each) <= height) + 1, 0, planned);
  }

  #heightOf({ pkg }: PlannedPackage): number {
    return this.#height.get(pkg) ?? 0;
  }
}
