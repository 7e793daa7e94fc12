// Names the tests of a package that CMake has not configured, from the text of its build files.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { CMAKE_LISTS, type Listfiles, packagePath, readListfiles, type Statement } from "../../listfiles/listfiles.js";
import { hasVariable, unquote } from "../../listfiles/variables.js";
import { diagnosticsOf } from "../../system/diagnostic.js";
import { isFile, listFolder } from "../../system/files.js";
import { readText } from "../../system/text.js";
import type { Package } from "../../workspace/package.js";
import type { Declaration } from "../planned-test.js";
import { modelTests } from "./declared.js";
import { makeRuleTests } from "./make-rule.js";

export interface Written {
  /** No condition is tested, so these are all that it may declare. */
  readonly tests: readonly Declaration[];
  /** False if something that could not be read or worked out may declare more. */
  readonly isComplete: boolean;
  readonly hasUnconditionalCTest?: boolean;
  /** Those of gtest and gmock that its tests use. */
  readonly frameworks?: readonly string[];
}

const COMMANDS: readonly (readonly [RegExp, Declaration["kind"]])[] = [
  [/^(rosbuild|catkin)_add_g(test|mock)$/, "gtest"],
  [/^((rosbuild|catkin|ros)_add_pyunit|catkin_add_nosetests)$/, "pyunit"],
  [/^((rosbuild_|ros_)?add_rostest|add_rostest_g(test|mock))$/, "rostest"],
  [/^(rosbuild_add_roslaunch_check|roslaunch_add_file_check|ros_add_launch_check)$/, "roslaunch-check"],
  [/^(add_test|gtest_discover_tests|gtest_add_tests)$/, "ctest"],
];

/** CMake's own modules, and the files of ROS and of libraries that packages include. None declares a test. */
const WITHOUT_TESTS = /^\w+$|^\$ENV\{ROS_ROOT\}|\/(action|cfg)build\.cmake$|_USE_FILE\}$/;

export async function writtenTests(pkg: Package): Promise<Written> {
  const isDescribed = !existsSync(join(pkg.dir, CMAKE_LISTS)) && existsSync(join(pkg.dir, "tsbuild.json"));
  const ofCMake = await ifReadable(() => (isDescribed ? describedTests(pkg) : listfileTests(pkg)));
  const ofMake = await ifReadable(() => ({ tests: makeRuleTests(pkg), isComplete: true }));
  const isComplete = ofCMake.isComplete && ofMake.isComplete && listFolder(pkg.dir).length > 0;
  return { ...ofCMake, tests: [...ofCMake.tests, ...ofMake.tests], isComplete };
}

async function ifReadable(read: () => Written | Promise<Written>): Promise<Written> {
  try {
    return await read();
  } catch (error) {
    diagnosticsOf(error);
    return { tests: [], isComplete: false };
  }
}

async function describedTests(pkg: Package): Promise<Written> {
  const { readSpec } = await import("../../generate/read-spec.js");
  return { tests: modelTests(await readSpec(pkg)), isComplete: true };
}

function listfileTests({ name, dir }: Package): Written {
  let isReadable = true;
  const listfiles = readListfiles({
    name,
    dir,
    read: (file) => (isFile(join(dir, file)) ? readText(join(dir, file)) : undefined),
    onProblems: () => (isReadable = false),
  });
  const tests = listfiles.statements.flatMap((statement) => testsIn(statement, listfiles));
  const isComplete =
    isReadable &&
    !listfiles.statements.some((statement) => leadsOutOfSight(statement, listfiles)) &&
    !tests.some(({ name, labels = [] }) => [name, ...labels].some(hasVariable));
  const hasUnconditionalCTest = listfiles.statements.some(
    ({ name, args, conditional }) => name === "add_test" && !conditional && !args.includes("CONFIGURATIONS"),
  );
  const frameworks = listfiles.statements.flatMap(({ name }) => /add_\w*(gtest|gmock)$/.exec(name)?.[1] ?? []);
  return { tests, isComplete, hasUnconditionalCTest, frameworks };
}

function testsIn({ name: command, args, file }: Statement, { values }: Listfiles): Declaration[] {
  const kind = COMMANDS.find(([pattern]) => pattern.test(command.replace(/_(labeled|future)$/, "")))?.[1];
  if (kind === undefined) return [];
  const [first = "", second = ""] = args;
  const isLabelled = command.endsWith("_labeled");
  const common = { kind, file, labels: isLabelled ? values(first) : [], future: command.endsWith("_future") };
  const names = values(isLabelled || (kind === "ctest" && ["NAME", "TARGET"].includes(first)) ? second : first);
  const isTarget = kind === "gtest" || kind === "ctest";
  return names.map((name) => ({ ...common, name: isTarget ? name : packagePath(name, dirname(file)) }));
}

function leadsOutOfSight({ name, args: [first = ""], file }: Statement, { scripts }: Listfiles): boolean {
  const path = packagePath(unquote(first), dirname(file));
  if (name === "include") return !scripts.has(path) && !WITHOUT_TESTS.test(unquote(first));
  if (name === "add_subdirectory" || name === "subdirs") return !scripts.has(join(path, CMAKE_LISTS));
  return name === "rosbuild_include";
}
