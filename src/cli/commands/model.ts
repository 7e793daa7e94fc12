import { build } from "../../make/make.js";
import { planBuild } from "../../make/plan.js";
import { printTroubles, succeeded } from "../../report/build-summary.js";
import { modelText } from "../../report/model-text.js";
import { Terminal } from "../../report/terminal.js";
import {
  addConfigureOptions,
  addSelectionOptions,
  selectionFrom,
  settingsFrom,
  type BuildOptions,
} from "../build-options.js";
import { openForBuild, repeatCommand } from "../building.js";
import { defineCommand, exitStatus, printJson, type Run } from "../command.js";

export const run: Run = async (invocation) => {
  const { cwd, env, signal } = invocation;
  const definition = defineCommand("model", "Show what packages declare. This configures them, and compiles nothing.", [
    "tsbuild model",
    "tsbuild model arm --json",
  ]);
  const command = addConfigureOptions(addSelectionOptions(definition))
    .option("--json", "print the model as JSON: an object for one package, otherwise an array")
    .parse(invocation.args, { from: "user" });
  const options = command.opts<BuildOptions>();

  const workspace = openForBuild(invocation, options);
  const plan = planBuild(workspace, { ...selectionFrom(invocation, command.args, options), noDeps: true });
  const settings = { ...settingsFrom(invocation, options), goal: "model", keepGoing: true } as const;
  const results = await build({ workspace, plan, settings, cwd }, { signal, report: () => undefined });
  printTroubles(new Terminal(process.stderr, env), results, repeatCommand(options, settings));

  const models = results.flatMap(({ requested, failure, model }) => (requested && !failure && model) || []);
  const isOne =
    !options.all &&
    !options.above &&
    (command.args.length === 1 || (command.args.length === 0 && workspace.around(cwd)));
  if (!options.json) process.stdout.write(models.map((model) => `${modelText(model)}\n`).join(""));
  else if (!isOne || models.length > 0) printJson(isOne ? models[0] : models);
  return succeeded(results) ? exitStatus.success : exitStatus.failure;
};
