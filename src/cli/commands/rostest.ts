import { basename, dirname, relative, sep } from "node:path";
import { requirePython } from "../../installed/interpreters.js";
import { Option } from "commander";
import { fullName, refuseIfFaulty, type LaunchConfig } from "../../launch/config.js";
import { loadLaunchFile } from "../../launch/load.js";
import { findLaunchFile } from "../../launch/locate.js";
import { formatYamlEntry } from "../../launch/yaml/yaml-format.js";
import { Terminal } from "../../report/terminal.js";
import { TestProgress } from "../../report/test-progress.js";
import { printTestRun } from "../../report/test-report.js";
import { fail } from "../../system/diagnostic.js";
import { shellCommand } from "../../system/shell.js";
import type { PlannedTest } from "../../testing/planned-test.js";
import { resultsName } from "../../testing/results/file-names.js";
import { chooseResultsFolder, ResultsFolder } from "../../testing/results/results-folder.js";
import { runLaunchTests } from "../../testing/kinds/rostest.js";
import { hasPassed, runTests } from "../../testing/runner.js";
import { defineCommand, exitStatus, wholeNumber, type Run } from "../command.js";

interface Options {
  readonly resultsDir?: string;
  readonly retries: number;
  readonly python?: string;
  readonly verbose?: boolean;
  readonly json?: boolean;
  readonly nodes?: boolean;
  readonly dumpParams?: boolean;
}

function parse(args: readonly string[]): { options: Options; names: string[]; launchArgs: Map<string, string> } {
  const command = defineCommand(
    "rostest",
    "Run a rostest file, each of its tests with a private master. Builds nothing.",
    [
      "tsbuild rostest test/talker.test",
      "tsbuild rostest talker talker.test rate:=50 --results-dir results",
      "tsbuild rostest --dump-params launch/robot.launch",
    ],
  )
    .usage("[options] [package] <file> [name:=value...]")
    .argument("<words...>")
    .option("--results-dir <folder>", "write JUnit results to <folder>/<package>/")
    .option("--retries <n>", "run the file again, up to n times, while it fails", wholeNumber(0), 0)
    .option("--python <program>", "the interpreter for Python nodes")
    .option("-v, --verbose", `show what the tests, and nodes with output="screen", print`)
    .option("--json", "print the result as JSON")
    .addOption(new Option("--nodes", "list the nodes and tests, and run none").conflicts(["json", "dumpParams"]))
    .addOption(new Option("--dump-params", "print the parameters as YAML, and run no test").conflicts("json"))
    .parse(args, { from: "user" });
  const names: string[] = [];
  const launchArgs = new Map<string, string>();
  for (const word of command.args) {
    const [, name, value = ""] = /^(.+?):=(.*)$/s.exec(word) ?? [];
    if (name === undefined) names.push(word);
    else launchArgs.set(name.trim(), value.trim());
  }
  return { options: command.opts<Options>(), names, launchArgs };
}

export const run: Run = async ({ args, cwd, env, signal }) => {
  const { options, names, launchArgs } = parse(args);
  const { file, workspace } = findLaunchFile(names, { cwd, env });
  const terminal = new Terminal(process.stderr, env);
  const python = options.python === undefined ? undefined : requirePython(options.python, env);
  const load = (loadEnv: NodeJS.ProcessEnv): Promise<LaunchConfig> =>
    loadLaunchFile(file, launchArgs, { workspace, env: loadEnv, cwd, python, signal });
  if (options.nodes || options.dumpParams) return describe(await load(env), options, terminal);

  const pkg = workspace.around(dirname(file)) ?? workspace.require(firstTestedPackage(await load(env), file));
  const inside = relative(pkg.dir, file);
  const name = inside.startsWith(`..${sep}`) ? basename(file) : inside;
  let isReadable = true;
  const test: PlannedTest = {
    pkg,
    name,
    kind: "rostest",
    file,
    resultsName: resultsName("rostest", name),
    async run(context) {
      const config = await load(context.env);
      isReadable = config.diagnostics.every(({ severity }) => severity !== "error");
      return runLaunchTests(config, context);
    },
  };
  const resultsFolder = chooseResultsFolder(options.resultsDir, cwd, env);
  const settings = { workspace, jobs: 1, retries: options.retries, python, verbose: options.verbose };
  const supervision = { signal, report: new TestProgress(terminal).show };
  const outcomes = await ResultsFolder.hold({ path: resultsFolder, packages: [pkg], env }, supervision, (folder) =>
    runTests([test], { ...settings, folder }, supervision),
  );
  const repeatCommand = (): string => shellCommand(["tsbuild", "rostest", ...args]);
  printTestRun({ outcomes, resultsFolder, repeatCommand, leftOut: [] }, { json: options.json, env });
  if (!isReadable) return exitStatus.usage;
  return outcomes.every(hasPassed) ? exitStatus.success : exitStatus.failure;
};

/** The results of a file that lies in no package are filed under the package of its first test. */
function firstTestedPackage(config: LaunchConfig, file: string): string {
  refuseIfFaulty(config);
  return config.tests[0]?.pkg ?? fail("the file has no <test> to run", { file });
}

function describe(config: LaunchConfig, { nodes }: Options, terminal: Terminal): number {
  refuseIfFaulty(config);
  for (const diagnostic of config.diagnostics) terminal.printDiagnostic(diagnostic);
  const params = [...config.params].map(([name, { value }]) => formatYamlEntry(name, value)).sort();
  const lines = nodes ? [...config.nodes, ...config.tests].map(fullName) : params.length > 0 ? params : ["{}"];
  process.stdout.write(lines.map((line) => `${line}\n`).join(""));
  return exitStatus.success;
}
