// Turns the tests of a package's model into tests that the runner can run.
import { resolve } from "node:path";
import type { Executable, PackageModel, Test } from "../../model/model.js";
import { displayPath } from "../../system/diagnostic.js";
import { isFile } from "../../system/files.js";
import type { Package } from "../../workspace/package.js";
import type { PlannedTest, TestContext } from "../planned-test.js";
import { runTestProgram } from "./test-program.js";
import { runPyunit } from "./pyunit.js";
import { type Results, synthesiseFailure } from "../results/results.js";

const resultsPrefixes: Readonly<Record<PlannedTest["kind"], string>> = {
  gtest: "rosunit",
  pyunit: "rosunit",
  rostest: "rostest",
  "roslaunch-check": "roslaunch",
  build: "build",
};

/** File names may have 255 bytes, and a letter may take three of them. */
const MAX_NAME_LENGTH = 70;

/** The name of a test's JUnit file, as rosunit and rostest form it. */
export function resultsName(kind: PlannedTest["kind"], name: string): string {
  const stem = kind === "rostest" ? name.replace(/\.\w+$/, "") : name;
  return `${resultsPrefixes[kind]}-${stem.replace(/[^\p{L}\p{N}.+-]/gu, "_").slice(-MAX_NAME_LENGTH)}.xml`;
}

/** Every test that a package declares, each with a name and a results file of its own. */
export function declaredTests(pkg: Package, model: PackageModel): PlannedTest[] {
  const names = new Set<string>();
  const files = new Set<string>();
  return model.tests.map((test) => {
    const { kind, label, future } = test;
    const name = claim(names, (copy) => (copy === 1 ? nameOf(test) : `${nameOf(test)}#${copy}`));
    const file = test.kind === "gtest" ? executableOf(test, model)?.sources[0] : test.file;
    const results = claim(files, (copy) => resultsName(kind, name).replace(/(?=\.xml$)/, copy === 1 ? "" : `-${copy}`));
    return { pkg, name, kind, label, future, file, resultsName: results, run: (context) => run(test, model, context) };
  });
}

/** The first spelling that is not yet taken. */
function claim(taken: Set<string>, spell: (copy: number) => string): string {
  let copy = 1;
  while (taken.has(spell(copy))) copy++;
  taken.add(spell(copy));
  return spell(copy);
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

async function runGtest(test: Test & { kind: "gtest" }, model: PackageModel, context: TestContext): Promise<Results> {
  const { executable: name, timeout } = test;
  const { pkg, env } = context;
  const program = resolve(pkg.dir, executableOf(test, model)?.output ?? name);
  if (!isFile(program)) {
    return synthesiseFailure(name, `${name} is not built: ${displayPath(program)} does not exist`);
  }
  return runTestProgram({ name, argv: (outputFlag) => [program, outputFlag], cwd: pkg.dir, env, timeout }, context);
}
