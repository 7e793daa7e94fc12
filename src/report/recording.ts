import type { PackageResult } from "../make/events.js";
import type { Plan } from "../make/plan.js";
import type { Action, ActionStatus } from "../system/action.js";
import type { Diagnostic } from "../system/diagnostic.js";
import type { TestOutcome } from "../testing/runner.js";
import type { TestRunEvent } from "../testing/test-run.js";

/** A build's events are among those of a test run. */
export type RunEvent = TestRunEvent;

/** An action from its dispatch to its end, in milliseconds since the run began. */
export interface Span {
  readonly action: Action;
  readonly start: number;
  readonly end: number;
  readonly status: ActionStatus;
}

/** All that a trace or a report is made from. */
export interface RunRecord {
  readonly command: string;
  readonly verdict: "succeeded" | "failed" | "interrupted";
  readonly began: Date;
  readonly milliseconds: number;
  readonly plan: Plan;
  /** By their start. */
  readonly spans: readonly Span[];
  /** The packages that ended, by name, each with the time when it did. */
  readonly results: ReadonlyMap<string, PackageResult & { readonly time: number }>;
  readonly tests: readonly TestOutcome[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Keeps the events of one run, but not the output of its commands. */
export class Recording {
  readonly tests: TestOutcome[] = [];
  readonly #began = new Date();
  readonly #origin = performance.now();
  /** When the last action ended, as `Date.now()` counts. */
  quietSince = this.#began.getTime();
  readonly #running = new Map<Action, number>();
  readonly #spans: Span[] = [];
  readonly #results = new Map<string, PackageResult & { time: number }>();
  readonly #diagnostics: Diagnostic[] = [];
  #plan: Plan = [];

  readonly add = (event: RunEvent): void => {
    switch (event.kind) {
      case "planned":
        this.#plan = event.plan;
        break;
      case "action-started":
        this.#running.set(event.action, event.time - this.#origin);
        break;
      case "action-ended": {
        const { action, status, time } = event;
        this.#spans.push({ action, status, start: this.#running.get(action) ?? 0, end: time - this.#origin });
        this.#running.delete(action);
        // The clock is read in whole milliseconds, and files' times are finer.
        this.quietSince = Date.now() + 1;
        break;
      }
      case "package-ended":
        this.#results.set(event.result.pkg.name, { ...event.result, time: performance.now() - this.#origin });
        break;
      case "test-ended":
        this.tests.push(event.outcome);
        break;
      case "diagnostic":
        this.#diagnostics.push(event.diagnostic);
        break;
    }
  };

  finish(command: string, verdict: RunRecord["verdict"]): RunRecord {
    const end = performance.now() - this.#origin;
    const cutShort = [...this.#running].map(([action, start]): Span => ({ action, start, end, status: "preempted" }));
    return {
      command,
      verdict,
      began: this.#began,
      milliseconds: end,
      plan: this.#plan,
      spans: [...this.#spans, ...cutShort].sort((a, b) => a.start - b.start),
      results: this.#results,
      tests: this.tests,
      diagnostics: this.#diagnostics,
    };
  }
}
