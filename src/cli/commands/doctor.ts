import { type Selection, selectPackages } from "../../make/plan.js";
import { examine, type Examination } from "../../doctor/doctor.js";
import { Terminal } from "../../report/terminal.js";
import { plural } from "../../system/text.js";
import { byName, sourcePackages, type Package } from "../../workspace/package.js";
import { openWorkspace } from "../../workspace/open-workspace.js";
import type { Workspace } from "../../workspace/workspace.js";
import {
  addDependencyOptions,
  addSelectionOptions,
  type BuildOptions,
  overridesFrom,
  selectionFrom,
} from "../build-options.js";
import { defineCommand, exitStatus, printJson, type Run } from "../command.js";

export const run: Run = async (invocation) => {
  const { cwd, env, signal } = invocation;
  const definition = defineCommand("doctor", "Say what stands in the way of a build. Nothing is built or changed.", [
    "tsbuild doctor",
    "tsbuild doctor arm --json",
  ]);
  const command = addDependencyOptions(addSelectionOptions(definition))
    .option("--json", "print the findings as JSON")
    .parse(invocation.args, { from: "user" });
  const options = command.opts<BuildOptions>();

  const workspace = openWorkspace({ cwd, env, signal, overrides: overridesFrom(options), strict: options.strict });
  const selected = packagesToExamine(workspace, selectionFrom(invocation, command.args, options));
  const examination = await examine(workspace, selected, cwd);
  if (signal.aborted) return exitStatus.interrupted;
  if (options.json) printJson(examination);
  else show(examination, new Terminal(process.stdout, env));
  return examination.findings.some(({ severity }) => severity === "error") ? exitStatus.failure : exitStatus.success;
};

/** Those that `make` would build here. Where it would find none, all there are, which may be none. */
function packagesToExamine(workspace: Workspace, selection: Selection): Package[] {
  const { cwd, names, all, skip = [] } = selection;
  const isNoneHere = workspace.around(cwd) === undefined && workspace.below(cwd).length === 0;
  const selected =
    all || (names.length === 0 && isNoneHere)
      ? sourcePackages(workspace).sort(byName)
      : selectPackages(workspace, selection).selected;
  return selected.filter(({ name }) => !skip.includes(name));
}

function show({ packages, findings, install }: Examination, terminal: Terminal): void {
  for (const finding of findings) terminal.printDiagnostic(finding);
  if (install.length > 0) terminal.print(`\nTo install what is missing:\n  sudo apt-get install ${install.join(" ")}`);

  const tally = ["error", "warning"].flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count === 0 ? [] : plural(count, severity);
  });
  const verdict = tally.join(", ") || "nothing stands in the way";
  terminal.print(`${findings.length > 0 ? "\n" : ""}${plural(packages.length, "package")} examined: ${verdict}`);
}
