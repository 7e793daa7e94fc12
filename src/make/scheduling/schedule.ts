// Decides what is worked on when. It knows nothing of the work, so a recorded build can be replayed through it.
import type { Plan, PlannedPackage } from "../plan.js";
import { ReadyQueue } from "./ready-queue.js";

/** Says that a package will write nothing more but objects and binaries. It may be called any number of times. */
export type HeadersReady = () => void;

export interface Worker {
  /** Called once for each package, when its dependencies and its head start have ended. */
  build(planned: PlannedPackage, headersReady: HeadersReady): Promise<void>;
  /** Does what needs only the dependencies' headers. Called where a job would otherwise idle. */
  startAhead(planned: PlannedPackage, headersReady: HeadersReady): Promise<void>;
}

export async function schedule(plan: Plan, jobs: number, worker: Worker, signal: AbortSignal): Promise<void> {
  const [buildable, compilable] = [new ReadyQueue(plan), new ReadyQueue(plan)];
  const [announced, begun] = [new Set<PlannedPackage>(), new Set<PlannedPackage>()];
  const headStarts = new Set<PlannedPackage>();
  const running = new Set<Promise<void>>();
  let left = plan.length;
  let wake = (): void => undefined;

  const announce = (planned: PlannedPackage): void => {
    if (announced.has(planned)) return;
    announced.add(planned);
    compilable.finish(planned);
    wake();
  };
  const occupy = (work: Promise<void>): void => {
    const job: Promise<void> = work.finally(() => running.delete(job));
    running.add(job);
  };
  const build = async (planned: PlannedPackage): Promise<void> => {
    await worker.build(planned, () => announce(planned));
    left--;
    announce(planned);
    buildable.finish(planned);
  };
  const startAhead = async (planned: PlannedPackage): Promise<void> => {
    headStarts.add(planned);
    await worker.startAhead(planned, () => announce(planned));
    headStarts.delete(planned);
    // Its dependencies may have ended meanwhile.
    if (begun.has(planned)) await build(planned);
  };

  try {
    while (left > 0) {
      signal.throwIfAborted();
      for (let next; running.size < jobs && (next = buildable.next());) {
        begun.add(next);
        if (!headStarts.has(next)) occupy(build(next));
      }
      for (let next; running.size < jobs && (next = compilable.next());) {
        if (!begun.has(next)) occupy(startAhead(next));
      }
      await Promise.race([...running, new Promise<void>((resolve) => (wake = resolve))]);
    }
  } finally {
    await Promise.allSettled(running);
  }
}
