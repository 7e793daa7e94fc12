import { resolve } from "node:path";
import { refuseIfFaulty, type LaunchConfig, type LaunchTest } from "../../launch/config.js";
import { withLaunch } from "../../launch/nodes/launch.js";
import { loadLaunchFile } from "../../launch/load.js";
import { refuseRemote } from "../../launch/nodes/machines.js";
import { nodeCommand, type NodeCommand, type Surroundings } from "../../launch/nodes/node-process.js";
import { prepareNode, type Program } from "../../launch/nodes/node-program.js";
import { fail } from "../../system/diagnostic.js";
import { isFile } from "../../system/files.js";
import { scriptLanguage } from "../../workspace/programs/scripts.js";
import type { TestContext } from "../planned-test.js";
import { Fixture } from "./rostest-fixture.js";
import { readJunit } from "../results/junit-read.js";
import { runTestProgram, type TestProgram } from "./test-program.js";
import { unittestCommand } from "./pyunit.js";
import { couldNotRun, joinResults, type Results } from "../results/results.js";
import { withRetries } from "../retries.js";
import { TapCollector } from "../results/tap.js";

export async function runRostest(
  { file, args = new Map() }: { readonly file: string; readonly args?: ReadonlyMap<string, string> },
  context: TestContext,
): Promise<Results> {
  const { dir } = context.pkg;
  return runLaunchTests(await loadLaunchFile(resolve(dir, file), args, { ...context, cwd: dir }), context);
}

/** Runs each `<test>` in turn, with a master and nodes of its own. */
export async function runLaunchTests(config: LaunchConfig, context: TestContext): Promise<Results> {
  refuseIfFaulty(config);
  for (const each of config.diagnostics) context.report({ kind: "diagnostic", diagnostic: each });
  if (config.tests.length === 0) {
    fail("the file has no <test> to run", { hint: `add <test test-name="…" pkg="…" type="…"/>` });
  }
  for (const node of [...config.nodes, ...config.tests]) refuseRemote(node, config);

  const parts: Results[] = [];
  for (const test of config.tests) {
    const { testName, place } = test;
    try {
      if (config.tests.find((each) => each.testName === testName) !== test) {
        fail(`there is already a test named ${testName}`, { ...place, hint: "give each its own test-name" });
      }
      parts.push((await withRetries(test.retries, context.signal, () => attempt(test, config, context))).results);
    } catch (error) {
      parts.push(couldNotRun(testName, error));
    }
    if (context.signal.aborted) break;
  }
  return joinResults(parts);
}

async function attempt(test: LaunchTest, config: LaunchConfig, context: TestContext): Promise<Results> {
  const program = await prepareNode(test, context);
  const fixture = new Fixture(context);
  return withLaunch(config, context, fixture.watcher, async (surroundings) => {
    const results = await runTestNode(test, program, surroundings, { ...context, signal: fixture.signal });
    return fixture.judge(test.testName, results, surroundings.logFolder);
  });
}

function runTestNode(
  test: LaunchTest,
  program: Program,
  surroundings: Surroundings,
  context: TestContext,
): Promise<Results> {
  const [interpreter = "", ...rest] = program.command;
  const language = scriptLanguage(program.file);
  let { command } = program;
  if (language === "python") command = unittestCommand(interpreter, program.file);
  if (language === "javascript") command = [interpreter, "--test-reporter=tap", ...rest];
  const withFlag = (outputFlag: string): NodeCommand =>
    nodeCommand({ ...test, args: [...test.args, outputFlag] }, { ...program, command }, surroundings);
  const { cwd, env } = withFlag("");
  const run: TestProgram = {
    name: test.testName,
    argv: (flag) => withFlag(flag).argv,
    cwd,
    env,
    timeout: test.timeLimit,
  };
  if (language !== "javascript") return runTestProgram(run, context);

  const tap = new TapCollector();
  return runTestProgram(
    {
      ...run,
      onOutput: (chunk, stream) => stream === "stdout" && tap.add(chunk),
      read: (file) => (isFile(file) ? readJunit(file) : tap.read(test.testName)),
    },
    context,
  );
}
