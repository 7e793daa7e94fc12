import type { BuildEvent, PackageResult, PackageStatus } from "../make/events.js";
import type { Action } from "../system/action.js";
import type { Colours, Terminal } from "./terminal.js";

export const statusWords: Readonly<Record<PackageStatus, string>> = {
  built: "built",
  "would-build": "would build",
  "up-to-date": "up to date",
  prebuilt: "prebuilt",
  "nothing-to-build": "nothing to build",
  skipped: "skipped",
  failed: "failed",
  blocked: "blocked",
};

const SHOWN_REASONS = 5;

/** Shows a build as it goes: a line for each package that ends and, on a terminal, one for each running job. */
export class BuildProgress {
  readonly #running = new Map<Action, { since: number; text: string; partial: string }>();
  #total = 0;
  #ended = 0;

  constructor(
    private readonly terminal: Terminal,
    private readonly options: { readonly explain?: boolean; readonly verbose?: boolean },
  ) {}

  readonly show = (event: BuildEvent): void => {
    switch (event.kind) {
      case "build-started":
        this.#total = event.packages.filter(({ origin }) => origin === "source").length;
        return this.terminal.startLive(() => this.#liveLines());
      case "action-started":
        this.#running.set(event.action, { since: event.time, text: event.action.label ?? "", partial: "" });
        return;
      case "action-progress":
        return this.#progress(event.action, event.text);
      case "action-output":
        return this.#output(event.action, event.text);
      case "action-ended":
        if (this.#running.get(event.action)?.partial) this.#output(event.action, "\n");
        this.#running.delete(event.action);
        return;
      case "diagnostic":
        return this.terminal.printDiagnostic(event.diagnostic);
      case "package-ended":
        return this.#packageEnded(event.result);
    }
  };

  #progress(action: Action, text: string): void {
    const job = this.#running.get(action);
    if (job) job.text = text;
    // A long download would otherwise look like a hang in a CI log.
    if (action.step === "download" && !this.terminal.isLive) this.terminal.print(`${action.pkg}: ${text}`);
  }

  #output(action: Action, text: string): void {
    const job = this.#running.get(action);
    if (!this.options.verbose || job === undefined) return;
    const lines = (job.partial + text).split("\n");
    job.partial = lines.pop() ?? "";
    for (const line of lines) this.terminal.print(`${action.pkg}: ${line}`);
  }

  #packageEnded(result: PackageResult): void {
    const { pkg, status, reasons, seconds, remedies = [] } = result;
    if (pkg.origin !== "source") return;
    const { terminal, options } = this;
    if (pkg.carrier !== undefined) this.#total++;
    const count = `[${++this.#ended}/${this.#total}]`;
    if (status === "up-to-date" && !options.explain && !options.verbose) return;

    const worked = status === "built" || status === "failed";
    const explains = worked || status === "would-build" || status === "up-to-date";
    const detail = worked ? ` (${seconds.toFixed(1)} s)` : explains ? "" : ` (${reasons.join("; ")})`;
    terminal.print(`${count} ${pkg.name}: ${paint(status, terminal.colours)}${detail}`);
    if (explains && options.explain) {
      for (const reason of reasons.slice(0, SHOWN_REASONS)) terminal.print(`  because ${reason}`);
      if (reasons.length > SHOWN_REASONS) terminal.print(`  and ${reasons.length - SHOWN_REASONS} more changes`);
    }
    for (const remedy of remedies) terminal.print(`  ${terminal.colours.cyan("remedy")}: ${remedy}`);
  }

  #liveLines(): string[] {
    const jobs = [...this.#running].map(
      ([{ pkg, step }, { since, text }]) =>
        `  ${pkg}: ${step} ${((performance.now() - since) / 1000).toFixed(0)} s ${text}`,
    );
    return [`${this.#ended} of ${this.#total} packages done`, ...jobs];
  }
}

function paint(status: PackageStatus, { green, red, yellow }: Colours): string {
  const colours: Partial<Record<PackageStatus, (text: string) => string>> = {
    built: green,
    failed: red,
    blocked: yellow,
    skipped: yellow,
  };
  return (colours[status] ?? String)(statusWords[status]);
}
