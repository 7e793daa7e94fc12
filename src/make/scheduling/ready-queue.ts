import type { Package } from "../../workspace/package.js";
import type { Plan, PlannedPackage } from "../plan.js";

/** Hands out packages whose dependencies are done, the one with the longest chain of dependants first. */
export class ReadyQueue {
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
