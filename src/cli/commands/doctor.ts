import { ONLY_A_BUILD_TELLS } from "../../doctor/build-checks.js";
import { examine, NEVER_CHECKED, type Examination } from "../../doctor/doctor.js";
import { Terminal } from "../../report/terminal.js";
import { plural } from "../../system/text.js";
import { openWorkspace } from "../../workspace/open-workspace.js";
import {
  addConfigureOptions,
  addSelectionOptions,
  type BuildOptions,
  overridesFrom,
  selectionFrom,
  settingsFrom,
} from "../build-options.js";
import { defineCommand, exitStatus, printJson, type Run } from "../command.js";

const MOST_NAMED = 4;

export const run: Run = async (invocation) => {
  const { cwd, env, signal } = invocation;
  const definition = defineCommand("doctor", "Say what stands in the way of a build. Nothing is built or changed.", [
    "tsbuild doctor",
    "tsbuild doctor arm --configure",
    "tsbuild doctor arm --json",
  ]);
  const command = addConfigureOptions(addSelectionOptions(definition))
    .option("--catkin", "also examine the catkin and plain CMake packages that are neither named nor needed")
    .option("--configure", "have CMake configure a scratch copy, which runs the packages' CMake code")
    .option("--json", "print the findings as JSON")
    .parse(invocation.args, { from: "user" });
  const options = command.opts<BuildOptions & { configure?: boolean }>();

  const workspace = openWorkspace({ cwd, env, signal, overrides: overridesFrom(options), strict: options.strict });
  const examination = await examine(workspace, {
    selection: selectionFrom(invocation, command.args, options),
    settings: settingsFrom(invocation, options),
    configures: options.configure ?? false,
  });
  if (signal.aborted) return exitStatus.interrupted;
  if (options.json) printJson(examination);
  else show(examination, new Terminal(process.stdout, env), options.configure);
  return examination.findings.some(({ severity }) => severity === "error") ? exitStatus.failure : exitStatus.success;
};

function show({ packages, findings, install, unchecked }: Examination, terminal: Terminal, configured = false): void {
  for (const finding of findings) terminal.printDiagnostic(finding);
  if (findings.length > 0) terminal.print("");

  const gaps = unchecked.filter(({ what }) => what !== NEVER_CHECKED);
  if (unchecked.length > gaps.length) terminal.print(`Not checked: ${NEVER_CHECKED}`);
  for (const { what, packages: names } of gaps) {
    const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
    terminal.print(`Not checked: ${what} (${names.slice(0, MOST_NAMED).join(", ")}${more})`);
  }
  if (!configured && gaps.some(({ what }) => !ONLY_A_BUILD_TELLS.includes(what)))
    terminal.print('"tsbuild doctor --configure" sees more, but runs the packages\' CMake code');

  const { red, yellow, green } = terminal.colours;
  const tally = (["error", "warning"] as const).flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count === 0 ? [] : (severity === "error" ? red : yellow)(plural(count, severity));
  });
  const verdict =
    gaps.length > 0 ? "no error found, but only a build can tell the rest" : green("nothing stands in the way");
  terminal.print(`${plural(packages.length, "package")} examined: ${tally.join(", ") || verdict}`);
  if (install.length > 0) terminal.print(`\nTo install what is missing:\n  sudo apt-get install ${install.join(" ")}`);
}
