import { constants } from "node:os";
import { prepareProgram } from "../../launch/nodes/node-program.js";
import { diagnostic, displayPath, fail, formatDiagnostic } from "../../system/diagnostic.js";
import { describeExit, runInTerminal } from "../../system/process/process.js";
import { shellWords } from "../../system/shell.js";
import { findPackagePrograms, refuseMissingProgram } from "../../workspace/programs/programs.js";
import { openWorkspace } from "../../workspace/open-workspace.js";
import { defineCommand, type Run } from "../command.js";

export const run: Run = async ({ args, cwd, env, signal }) => {
  const command = defineCommand("run", "Run a package's program, as rosrun does.", [
    "tsbuild run talker talker _rate:=20",
    `tsbuild run --prefix "gdb --args" arm arm_node`,
  ])
    .argument("<package>")
    .argument("<program>", "its file name, or its path inside the package")
    .argument("[arguments...]", "passed to the program as they are")
    .option("--prefix <command>", "run the program under this command")
    .option("--python <program>", "the interpreter for a Python script")
    .passThroughOptions()
    .parse(args, { from: "user" });
  const { prefix = "", python } = command.opts<{ prefix?: string; python?: string }>();
  const [packageName = "", name = "", ...programArgs] = command.args;

  const workspace = openWorkspace({ cwd, env });
  const pkg = workspace.require(packageName);
  const [file = refuseMissingProgram(workspace, pkg, name), other] = findPackagePrograms(workspace, pkg, name);
  if (other !== undefined) {
    const message = `running ${displayPath(file)}, though there is also ${displayPath(other)}`;
    const hint = "choose one by giving its path inside the package";
    process.stderr.write(`${formatDiagnostic(diagnostic("warning", message, { hint }))}\n`);
  }

  const program = await prepareProgram(file, pkg, { workspace, env, python });
  signal.throwIfAborted();
  const argv = [...shellWords(prefix), ...program.command, ...programArgs];
  const exit = await runInTerminal({ argv, cwd, env: program.env });
  if (exit.kind === "unstartable") fail(`${argv[0]} ${describeExit(exit)}`);
  // As a shell reports it.
  return exit.kind === "exited" ? exit.code : 128 + constants.signals[exit.signal as NodeJS.Signals];
};
