// Turns the tests of a package's model into tests that the runner can run.
import { resolve } from "node:path";
import type { Executable, PackageModel, Test } from "../../model/model.js";
import { displayPath } from "../../system/diagnostic.js";
import { isFile } from "../../system/files.js";
import { libraryVariables } from "../../workspace/programs/library-path.js";
import type { Declaration, TestContext } from "../planned-test.js";
import { runTestProgram } from "./test-program.js";
import { runPyunit } from "./pyunit.js";
import { type Results, synthesiseFailure } from "../results/results.js";

export function modelTests(model: PackageModel): Declaration[] {
  return model.tests.map((test) => ({
    name: nameOf(test),
    kind: test.kind,
    labels: test.label === undefined ? [] : [test.label],
    future: test.future,
    file: test.kind === "gtest" ? executableOf(test, model)?.sources[0] : test.file,
    run: (context) => run(test, model, context),
  }));
}

function nameOf(test: Test): string {
  return test.kind === "gtest" ? test.executable : test.file;
}

function executableOf(test: { readonly executable: string }, model: PackageModel): Executable | undefined {
  return model.executables.find(({ name }) => name === test.executable);
}

async function run(test: Test, model: PackageModel, context: TestContext): Promise<Results> {
  switch (test.kind) {
    case "gtest":
      return runGtest(test, model, context);
    case "pyunit":
      return runPyunit(test, context);
    case "rostest":
      return (await import("./rostest.js")).runRostest(test, context);
    case "roslaunch-check":
      return (await import("./launch-check.js")).checkLaunchFiles(test, context);
  }
}

export async function runGtest(
  test: { readonly executable: string; readonly timeout: number; readonly cwd?: string },
  model: PackageModel,
  context: TestContext,
): Promise<Results> {
  const { workspace, pkg } = context;
  const { executable: name, timeout, cwd = pkg.dir } = test;
  const program = resolve(pkg.dir, executableOf(test, model)?.output ?? name);
  if (!isFile(program)) {
    return synthesiseFailure(name, `${name} is not built: ${displayPath(program)} does not exist`);
  }
  const env = { ...context.env, ...libraryVariables(workspace, pkg, [program], context.env) };
  return runTestProgram({ name, argv: (outputFlag) => [program, outputFlag], cwd, env, timeout }, context);
}
