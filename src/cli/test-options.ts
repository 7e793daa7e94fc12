import { type Command, InvalidArgumentError, Option } from "commander";
import { shellCommand } from "../system/shell.js";
import type { TestEntry } from "../testing/planned-test.js";
import type { Criteria, Shard } from "../testing/selection.js";
import { addBuildOptions, type BuildOptions, repeatArguments } from "./build-options.js";
import { repeatable, wholeNumber } from "./command.js";

export interface TestOptions extends BuildOptions {
  readonly filter?: readonly string[];
  readonly label?: string;
  readonly future?: boolean;
  readonly since?: string;
  readonly shard?: Shard;
  readonly list?: boolean;
  readonly requireTests?: boolean;
  readonly build: boolean;
  /** The tree of a plain CMake build, whose `test` target is calling. */
  readonly buildDir?: string;
  readonly retries?: number;
  readonly resultsDir?: string;
}

export function addTestOptions(command: Command): Command {
  return addBuildOptions(command)
    .option("--filter <pattern>", "only tests with this name, or with this in their name (repeatable)", repeatable)
    .option("--label <label>", "leave out tests with another label (default: ROS_BUILD_TEST_LABEL)")
    .option("--future", "run the future tests in place of the others")
    .option("--since <gitref>", "only packages that changed since this commit, and their dependants")
    .option("--shard <i/n>", "only part I of N of the tests", shard)
    .option("--list", "name the tests, and run none")
    .option("--require-tests", "fail if the selection holds no test")
    .option("--no-build", "run what the last build left, if that is up to date")
    .addOption(new Option("--build-dir <folder>").hideHelp())
    .option("--retries <n>", "run a failing test again, up to N times; a later pass is flaky", wholeNumber(0))
    .option("--results-dir <folder>", "write FOLDER/<package>/*.xml (default: ROS_TEST_RESULTS_DIR)");
}

export function criteriaFrom(options: TestOptions, env: NodeJS.ProcessEnv): Criteria {
  const { filter = [], label = env.ROS_BUILD_TEST_LABEL, future = false, shard } = options;
  return { filters: filter, label, future, shard };
}

/** The command that runs one test again, built and run as it was this time. */
export function repeatTest(test: TestEntry, options: TestOptions): string {
  const given = (flag: string, value: string | undefined): string[] => (value === undefined ? [] : [flag, value]);
  return shellCommand([
    "tsbuild",
    "test",
    test.pkg.name,
    ...given("--filter", test.kind === "build" ? undefined : test.name),
    ...(options.future ? ["--future"] : []),
    ...given("--label", test.labels?.length ? options.label : undefined),
    ...(options.buildDir ? ["--no-build", "--build-dir", options.buildDir] : []),
    ...given("--results-dir", options.resultsDir),
    ...repeatArguments(options),
  ]);
}

function shard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count) throw new InvalidArgumentError("Give I/N with I from 1 to N, such as 2/4.");
  return { index, count };
}
