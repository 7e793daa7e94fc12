import { buildFolder } from "../../make/build-folder.js";
import { defaultSettings } from "../../make/build-settings.js";
import { cleanFolder, cleanPackages } from "../../make/clean.js";
import { firstError } from "../../explain/excerpt.js";
import { StepFailure } from "../../make/failure.js";
import { selectPackages } from "../../make/plan.js";
import { Session } from "../../make/session.js";
import { BuildProgress } from "../../report/build-progress.js";
import { Terminal } from "../../report/terminal.js";
import { isFolder } from "../../system/files.js";
import { plural } from "../../system/text.js";
import { packagesNamed } from "../../workspace/package-names.js";
import { addSelectionOptions, selectionFrom, type SelectionOptions } from "../build-options.js";
import { openForBuild } from "../building.js";
import { defineCommand, exitStatus, type Run } from "../command.js";

export const run: Run = async (invocation) => {
  const { cwd, env, signal } = invocation;
  const command = addSelectionOptions(
    defineCommand("clean", "Remove what tsbuild wrote for packages, and nothing else.", [
      "tsbuild clean",
      "tsbuild clean --all",
    ]),
  ).parse(invocation.args, { from: "user" });
  const options = command.opts<SelectionOptions>();

  const workspace = openForBuild(invocation);
  const { selected } = selectPackages(workspace, selectionFrom(invocation, command.args, options));
  const skipped = new Set(packagesNamed(workspace, options.skip ?? []));
  const terminal = new Terminal(process.stderr, env);
  const session = new Session(workspace, defaultSettings(env), {
    signal,
    report: new BuildProgress(terminal, {}).show,
  });
  try {
    const { length } = await cleanPackages(
      session,
      selected.filter((pkg) => !skipped.has(pkg)),
    );
    if (command.args.length === 0 && !workspace.around(cwd) && isFolder(buildFolder({ dir: cwd }).root))
      cleanFolder({ dir: cwd }, env, (note) => terminal.printDiagnostic(note));
    process.stdout.write(`${plural(length, "package")} cleaned\n`);
    return exitStatus.success;
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
    terminal.print(`"make clean" failed:\n${firstError(error.output)}`);
    return exitStatus.failure;
  }
};
