import { planBuild } from "../../make/plan.js";
import { buildJson, succeeded, summaryLine } from "../../report/build-summary.js";
import { addBuildOptions, selectionFrom, settingsFrom } from "../build-options.js";
import { buildAndShow, openForBuild, repeatCommand } from "../building.js";
import { defineCommand, exitStatus, printJson, type Run } from "../command.js";
import { addInspectOptions, runInspected } from "../inspecting.js";
import type { Inspected, InspectOptions } from "../job.js";
import { stopwatch } from "../../system/stopwatch.js";

interface MakeOptions extends InspectOptions {
  readonly target?: string;
  readonly dryRun?: boolean;
}

export const run: Run = (invocation) => {
  const command = addBuildOptions(
    defineCommand("make", "Build packages and what they depend on.", [
      "tsbuild make                       the package around this folder, or all below it",
      "tsbuild make arm --above -k        arm and all that depend on it, past any failure",
      "tsbuild make --dry-run             say what would be built, and why",
      "tsbuild make --cmake-args -DUSE_GPU=OFF --build-type Debug",
    ]),
  )
    .option("--target <name>", "build this CMake or Make target of the selected packages")
    .option("-n, --dry-run", "build nothing, and say what would be built");
  addInspectOptions(command).parse(invocation.args, { from: "user" });
  const options = command.opts<MakeOptions>();
  return runInspected(invocation, { command: "make", names: command.args, options, run: make });
};

async function make(invocation: Inspected, names: readonly string[], options: MakeOptions): Promise<number> {
  const elapsed = stopwatch();
  const workspace = openForBuild(invocation, options);
  const plan = planBuild(workspace, selectionFrom(invocation, names, options));
  invocation.listen?.({ kind: "planned", plan });
  const settings = { ...settingsFrom(invocation, options), target: options.target, dryRun: options.dryRun ?? false };
  const results = await buildAndShow(invocation, { workspace, plan, settings }, options);

  const seconds = elapsed();
  if (options.json) printJson(buildJson(results, seconds, repeatCommand(options, settings)));
  else process.stdout.write(`${summaryLine(results, seconds)}\n`);
  return succeeded(results) ? exitStatus.success : exitStatus.failure;
}
