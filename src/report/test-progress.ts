import type { Action } from "../system/action.js";
import { plural } from "../system/text.js";
import type { TestEvent, TestOutcome } from "../testing/runner.js";
import { testId } from "../testing/selection.js";
import type { Terminal } from "./terminal.js";

/** Shows a line for each test as it ends and, on a terminal, those that are running. */
export class TestProgress {
  /** When each began. */
  readonly #running = new Map<Action, number>();

  #ended = 0;
  /** How many tests the run has, where that is known. */
  total = 0;

  constructor(private readonly terminal: Terminal) {}

  readonly show = (event: TestEvent): void => {
    const { terminal } = this;
    if (event.kind === "test-ended") terminal.print(this.#line(event.outcome) + this.#count());
    else if (event.kind === "diagnostic") terminal.printDiagnostic(event.diagnostic);
    else if (event.kind === "action-output") terminal.print(event.text.replace(/\n$/, ""));
    else if (event.kind === "action-started" && event.action.step === "test") {
      if (this.#running.size === 0) terminal.startLive(() => this.#liveLines());
      this.#running.set(event.action, event.time);
    } else if (event.kind === "action-ended") {
      if (this.#running.delete(event.action) && this.#running.size === 0) terminal.stopLive();
    }
  };

  #count(): string {
    return this.total > 0 ? ` [${++this.#ended}/${this.total}]` : "";
  }

  #line({ test, verdict, counts, attempts, seconds }: TestOutcome): string {
    const { green, yellow, red } = this.terminal.colours;
    const paint = { passed: green, flaky: yellow, failed: red, "not-run": red }[verdict];
    if (verdict === "not-run") return `${paint("not run")} ${testId(test)}`;
    const notes = [plural(counts.tests, "case"), `${seconds.toFixed(1)} s`];
    if (attempts > 1) notes.push(`${attempts} attempts`);
    return `${paint(verdict.padEnd(6))} ${testId(test)} (${notes.join(", ")})`;
  }

  #liveLines(): string[] {
    const running = [...this.#running].map(
      ([{ pkg, label }, since]) => `  ${pkg}/${label}: ${((performance.now() - since) / 1000).toFixed(0)} s`,
    );
    return this.total > 0 ? [`${this.#ended} of ${plural(this.total, "test")} done`, ...running] : running;
  }
}
