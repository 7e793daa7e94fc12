import type { Diagnostic } from "./diagnostic.js";

export type Step = "configure" | "generate" | "download" | "compile" | "make" | "test" | "node";

/** How an action became inactive: it finished, it gave up, or a time limit or Ctrl-C stopped it. */
export type ActionStatus = "success" | "aborted" | "preempted";

/** One job. The object itself is its identity across events. */
export interface Action {
  readonly pkg: string;
  readonly step: Step;
  /** Tells apart several actions of one step: a test's name, a download's file. */
  readonly label?: string;
  /** It runs while the package's dependencies are still being built. */
  readonly isAhead?: boolean;
  /** Seconds after which the action is preempted. */
  readonly maxDuration?: number;
}

/** Times are milliseconds on the clock of `performance.now()`. */
export type WorkEvent =
  | { readonly kind: "action-started"; readonly action: Action; readonly time: number }
  | { readonly kind: "action-progress"; readonly action: Action; readonly text: string }
  | { readonly kind: "action-output"; readonly action: Action; readonly text: string }
  | { readonly kind: "action-ended"; readonly action: Action; readonly time: number; readonly status: ActionStatus }
  | { readonly kind: "diagnostic"; readonly diagnostic: Diagnostic };

/** What all work is given: a way to be stopped, and a way to be heard. */
export interface Supervision<Event = WorkEvent> {
  readonly signal: AbortSignal;
  readonly report: (event: Event) => void;
}

export interface ActionResult<T> {
  readonly status: ActionStatus;
  readonly timedOut: boolean;
  readonly seconds: number;
  readonly value: T;
}

/** Node fires at once a timer that is set for longer than 32 bits of milliseconds. */
export function timerMs(seconds: number): number {
  return Math.min(seconds * 1000, 2 ** 31 - 1);
}

/**
 * Takes `work` through the action lifecycle. It must end soon after its signal fires; if it throws, it aborted.
 * Work that keeps time limits of its own has `succeeded` say when one stopped it.
 */
export async function runAction<T>(
  action: Action,
  { signal, report }: Supervision,
  work: (signal: AbortSignal) => Promise<T>,
  succeeded: (value: T) => boolean | "preempted" = () => true,
): Promise<ActionResult<T>> {
  const preemption = new AbortController();
  const preempt = (): void => preemption.abort();
  if (signal.aborted) preempt();
  signal.addEventListener("abort", preempt);
  const { maxDuration } = action;
  const limit = maxDuration ? setTimeout(preempt, timerMs(maxDuration)) : undefined;

  const dispatched = performance.now();
  report({ kind: "action-started", action, time: dispatched });
  let status: ActionStatus = "aborted";
  try {
    const value = await work(preemption.signal);
    const ending = preemption.signal.aborted ? "preempted" : succeeded(value);
    if (ending !== false) status = ending === true ? "success" : ending;
    const seconds = (performance.now() - dispatched) / 1000;
    return { status, timedOut: status === "preempted" && !signal.aborted, seconds, value };
  } catch (error) {
    if (preemption.signal.aborted) status = "preempted";
    throw error;
  } finally {
    clearTimeout(limit);
    signal.removeEventListener("abort", preempt);
    report({ kind: "action-ended", action, time: performance.now(), status });
  }
}
