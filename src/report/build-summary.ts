import { isFailure, type Failure, type PackageResult, type PackageStatus } from "../make/events.js";
import { displayPath, type Diagnostic } from "../system/diagnostic.js";
import { statusWords } from "./build-progress.js";
import type { Terminal } from "./terminal.js";

/** Gives the command that builds one package again, as this run did. */
export type Repeat = (result: PackageResult) => string;

function counts(results: readonly PackageResult[]): [PackageStatus, number][] {
  const statuses = Object.keys(statusWords) as PackageStatus[];
  return statuses.map((status) => [status, results.filter((result) => result.status === status).length]);
}

export function summaryLine(results: readonly PackageResult[], seconds: number): string {
  const parts = counts(results)
    .filter(([, count]) => count > 0)
    .map(([status, count]) => `${count} ${status === "nothing-to-build" ? "with " : ""}${statusWords[status]}`);
  return `${parts.join(", ") || "no packages"} in ${seconds.toFixed(1)} s`;
}

/** Prints the warnings that foretell a crash, then each failure. */
export function printTroubles(terminal: Terminal, results: readonly PackageResult[], repeat: Repeat): void {
  for (const warning of results.flatMap(({ warnings = [] }) => warnings)) terminal.printDiagnostic(warning);
  for (const result of results) {
    const { pkg, failure, status } = result;
    if (failure === undefined) continue;
    const what =
      status === "failed"
        ? `${pkg.name} failed${failure.step ? ` in its ${failure.step} step` : ""}`
        : `the tests of ${pkg.name} failed to build`;
    terminal.print(`\n${terminal.colours.bold(terminal.colours.red(what))}`);
    if (failure.excerpt) terminal.print(failure.excerpt);
    for (const diagnostic of failure.diagnostics) terminal.printDiagnostic(diagnostic);
    if (failure.log) terminal.print(`  log: ${displayPath(failure.log)}`);
    terminal.print(`  repeat: ${repeat(result)}`);
  }
}

export function succeeded(results: readonly PackageResult[]): boolean {
  return !results.some((result) => isFailure(result) || result.failure !== undefined);
}

/** What `tsbuild make --json` prints, and the API's `build` returns. */
export interface BuildReport {
  readonly ok: boolean;
  readonly seconds: number;
  readonly counts: Readonly<Record<PackageStatus, number>>;
  readonly packages: readonly {
    readonly name: string;
    readonly path: string;
    readonly status: PackageStatus;
    readonly seconds: number;
    readonly reasons: readonly string[];
    readonly remedies: readonly string[];
    readonly warnings: readonly Diagnostic[];
    readonly failure?: Failure & { readonly repeat?: string };
  }[];
}

export function buildJson(results: readonly PackageResult[], seconds: number, repeat?: Repeat): BuildReport {
  const rounded = (value: number): number => Number(value.toFixed(3));
  return {
    ok: succeeded(results),
    seconds: rounded(seconds),
    counts: Object.fromEntries(counts(results)) as BuildReport["counts"],
    packages: results.map((result) => ({
      name: result.pkg.name,
      path: result.pkg.dir,
      status: result.status,
      seconds: rounded(result.seconds),
      reasons: result.reasons,
      remedies: result.remedies ?? [],
      warnings: result.warnings ?? [],
      failure: result.failure && { ...result.failure, repeat: repeat?.(result) },
    })),
  };
}
