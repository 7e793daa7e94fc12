// What the commands that build have in common: opening the workspace, and showing a build.
import { build } from "../make/make.js";
import type { BuildEvent, PackageResult } from "../make/events.js";
import type { Plan } from "../make/plan.js";
import type { BuildSettings } from "../make/build-settings.js";
import { BuildProgress } from "../report/build-progress.js";
import { printTroubles, type Repeat } from "../report/build-summary.js";
import { Terminal } from "../report/terminal.js";
import { shellCommand } from "../system/shell.js";
import { openWorkspace } from "../workspace/open-workspace.js";
import { rosPackageOf } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";
import { overridesFrom, repeatArguments, type BuildOptions } from "./build-options.js";
import type { Invocation } from "./command.js";
import type { Inspected } from "./job.js";

/** Opens the workspace as the options shape it, and shows its warnings. */
export function openForBuild(
  { cwd, env, signal }: Invocation,
  options: BuildOptions & { readonly beforeMigration?: boolean } = {},
): Workspace {
  const { strict, beforeMigration } = options;
  const workspace = openWorkspace({ cwd, env, signal, overrides: overridesFrom(options), strict, beforeMigration });
  const terminal = new Terminal(process.stderr, env);
  for (const warning of workspace.warnings) terminal.printDiagnostic(warning);
  return workspace;
}

export function repeatCommand(options: BuildOptions, { goal, target }: BuildSettings): Repeat {
  const wanted = target ?? (goal === "tests" ? goal : undefined);
  return ({ pkg, requested }) =>
    shellCommand([
      "tsbuild",
      "make",
      rosPackageOf(pkg).name,
      ...(wanted && requested ? ["--target", wanted] : []),
      ...repeatArguments(options),
      "--verbose",
    ]);
}

/** Carries out a plan with its progress and its failures on the standard error stream. */
export async function buildAndShow(
  { cwd, env, signal, listen }: Inspected,
  request: { readonly workspace: Workspace; readonly plan: Plan; readonly settings: BuildSettings },
  options: BuildOptions,
): Promise<PackageResult[]> {
  const terminal = new Terminal(process.stderr, env);
  const progress = new BuildProgress(terminal, { ...options, explain: options.explain || request.settings.dryRun });
  const report = (event: BuildEvent): void => {
    progress.show(event);
    listen?.(event);
  };
  let results = await build({ ...request, cwd }, { signal, report }).finally(() => terminal.stopLive());
  if (results.some(({ failedCommands, failure }) => failedCommands?.length || failure?.step === "make")) {
    results = await (await import("../fix/mendable.js")).withFixHints(results, request, signal);
  }
  printTroubles(terminal, results, repeatCommand(options, request.settings));
  return results;
}
