// catkin hands all its tests to CTest, wrapped in tools that can take a crash for a pass. Those of a known kind are
// unwrapped here, and get the runner and the verdict that they would have in a rosbuild package.
import { basename, join, relative, resolve } from "node:path";
import type { PackageModel } from "../../model/model.js";
import { rosRoot } from "../../system/places.js";
import { shellWords } from "../../system/shell.js";
import type { Package } from "../../workspace/package.js";
import type { Declaration, TestContext } from "../planned-test.js";
import type { Results } from "../results/results.js";
import { runGtest } from "./declared.js";
import { requireTestPython, runPyunit } from "./pyunit.js";
import { runTestProgram } from "./test-program.js";

/** A test as CTest lists it. */
export interface Wrapped {
  readonly name: string;
  readonly command: readonly string[];
  readonly cwd: string;
  readonly timeout: number;
  /** What its ENVIRONMENT property sets. */
  readonly variables: Readonly<Record<string, string>>;
}

type Unwrapped = Pick<Declaration, "name" | "kind" | "file"> & Required<Pick<Declaration, "run">>;

export function unwrapTest(pkg: Package, model: PackageModel, wrapped: Wrapped): Unwrapped | undefined {
  const { name, command, variables } = wrapped;
  // `generate --format cmake` calls the installed rostest, in an environment that only that needs.
  const [, rostest = "", folder = "", , file = ""] = command;
  if (/^rostest/i.test(basename(rostest)) && folder === `--pkgdir=${pkg.dir}` && command.length === 5) {
    return { name, kind: "ctest", run: (context) => runLaunchFile(file, [], context) };
  }

  const prefix = `_ctest_${pkg.name}_`;
  if (!name.startsWith(prefix) || !command.includes("--return-code")) return undefined;
  const [type = ""] = name.slice(prefix.length).split("_");
  const cwd = command.includes("--working-dir") ? command[command.indexOf("--working-dir") + 1] : undefined;
  const test = ofType(type, command.at(-1) ?? "", { pkg, model, ...wrapped, cwd: resolve(wrapped.cwd, cwd ?? "") });
  return test && { ...test, run: (context) => test.run({ ...context, env: { ...context.env, ...variables } }) };
}

/** `line` is for a shell, though catkin quotes few of its paths. */
function ofType(
  type: string,
  line: string,
  { pkg, model, cwd, timeout, name }: Wrapped & { readonly pkg: Package; readonly model: PackageModel },
): Unwrapped | undefined {
  const named = (path: string): { name: string; file: string } => {
    const file = relative(pkg.dir, path) || ".";
    return { name: file, file };
  };
  switch (type) {
    case "gtest": {
      const target = model.executables.find((each) => name === `_ctest_${pkg.name}_gtest_${each.name}`);
      if (target === undefined || !/ --gtest_output=xml:.*\.xml$/.test(line)) return undefined;
      const run: Unwrapped["run"] = (context) => runGtest({ executable: target.name, timeout, cwd }, model, context);
      return { name: target.name, kind: "gtest", file: target.sources[0], run };
    }
    case "nosetests": {
      const path = /--process-timeout=\S+ (?:--where=)?(.*) --with-xunit /.exec(line)?.[1];
      if (path === undefined) return undefined;
      return { ...named(path), kind: "pyunit", run: (context) => runNose(path, { cwd, timeout }, context) };
    }
    case "pyunit": {
      const words = shellWords(line);
      const at = words.findIndex((word) => basename(word) === "run_pyunit.py");
      const [path, , limit] = at < 0 ? [] : words.slice(at + 1);
      if (path === undefined) return undefined;
      const test = { ...named(path), timeout: Number(limit) || timeout };
      return { ...named(path), kind: "pyunit", run: (context) => runPyunit(test, context) };
    }
    case "rostest": {
      const [, path, rest = ""] = / --results-base-dir ".*?" (.*?)((?: +\S+:=.*)?) *$/.exec(line) ?? [];
      if (path === undefined || !/\.\w+$/.test(path)) return undefined;
      const { file } = named(path);
      const run: Unwrapped["run"] = (context) => runLaunchFile(path, shellWords(rest), context);
      return { name: file + rest, file, kind: "rostest", run };
    }
    case "roslaunch-check": {
      // With options or arguments it is left to the installed script.
      const path = / -o "[^"]*" "([^"]*)" *$/.exec(line)?.[1];
      if (path === undefined) return undefined;
      const run: Unwrapped["run"] = async (context) =>
        (await import("./launch-check.js")).checkLaunchFiles({ file: path, env: {} }, context);
      return { ...named(path), kind: "roslaunch-check", run };
    }
    default:
      return undefined;
  }
}

async function runLaunchFile(file: string, assignments: readonly string[], context: TestContext): Promise<Results> {
  const args = new Map(assignments.map((word) => word.split(/:=(.*)/s, 2) as [string, string]));
  return (await import("./rostest.js")).runRostest({ file, args }, context);
}

async function runNose(
  path: string,
  { cwd, timeout }: Pick<Wrapped, "cwd" | "timeout">,
  context: TestContext,
): Promise<Results> {
  const command = [await requireTestPython(path, context), join(rosRoot, "python", "run_nose.py"), path];
  const name = relative(context.pkg.dir, path) || ".";
  return runTestProgram({ name, argv: (flag) => [...command, flag], cwd, env: context.env, timeout }, context);
}
