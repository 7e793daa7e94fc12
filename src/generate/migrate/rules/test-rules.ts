// The macros that declare tests, and the data that builds and tests fetch.
import { dirname } from "node:path";
import { call, ifBlock, section } from "../../emit/cmake-layout.js";
import { packagePath } from "../../../listfiles/listfiles.js";
import { unquote } from "../../../listfiles/variables.js";
import { labelCondition } from "../../emit/rosbuild-macros.js";
import type { Dialect } from "../migration.js";
import { findTarget, spell } from "./references.js";
import { giveUp, type Rule, type Rules, type Site } from "./rule.js";
import { declaring } from "./target-rules.js";

/** A test's arguments, apart from its label and its time limit, and the condition under which it runs. */
function readTest({ statement, args }: Site): { rest: string[]; timeout?: string; condition?: string } {
  const [label = "", ...afterLabel] = args;
  const isLabelled = statement.name.endsWith("_labeled");
  const own = isLabelled ? afterLabel : [...args];
  const at = own.indexOf("TIMEOUT");
  const condition = statement.name.endsWith("_future")
    ? "RUN_FUTURE_TESTS"
    : isLabelled
      ? labelCondition(label)
      : undefined;
  return at < 0 ? { rest: own, condition } : { rest: own.toSpliced(at, 2), timeout: own[at + 1], condition };
}

const gtest: Rule = declaring((site) => {
  const {
    rest: [target = "", ...sources],
    timeout,
    condition,
  } = readTest(site);
  return site.dialect.gtest({
    target,
    sources: sources.filter((each) => each !== "EXCLUDE_FROM_ALL"),
    timeout,
    condition,
  });
});

function scriptTest(kind: keyof Dialect["testCommands"]): Rule {
  return (site) => {
    const { rest, timeout, condition } = readTest(site);
    const file = packagePath(unquote(rest[0] ?? ""), dirname(site.statement.file));
    if (kind === "rostest" && site.migration.contents.typescriptTests.includes(file)) {
      return giveUp(site, "only tsbuild runs TypeScript nodes", 'run it with "tsbuild rostest"');
    }
    const limit = kind === "pyunit" && timeout !== undefined ? section("TIMEOUT", [timeout]) : [];
    const lines = [call(site.dialect.testCommands[kind], [...rest, ...limit])];
    return condition === undefined ? lines : ifBlock(condition, lines);
  };
}

/** The `FOR` of a download or an archive, given the target that rosbuild was told. */
function neededBy(name: string, { migration, dialect }: Site): string[] {
  const own = findTarget(name, migration);
  if (own !== undefined) return section("FOR", [spell(own.rename(name), migration)]);
  const target = name === "tests" ? dialect.testsTarget : name;
  return target === undefined || target === "ALL" ? [] : section("FOR", [target]);
}

function download(target: string): Rule {
  return (site) => {
    const [url = "", file = "", ...md5] = site.args;
    return [call("download_file", [url], [file, ...section("MD5", md5), ...neededBy(target, site)])];
  };
}

const untar: Rule = (site) => {
  const [file = "", unpacked = "", target = "ALL"] = site.args;
  return [call("unpack_file", [file], [unpacked, ...neededBy(target, site)])];
};

function variants(macro: string, rule: Rule): Rules {
  return { [macro]: rule, [`${macro}_labeled`]: rule, [`${macro}_future`]: rule };
}

/** What these give is left out of a build that has tests turned off. */
export const testRules: Rules = {
  ...variants("rosbuild_add_gtest", gtest),
  ...variants("rosbuild_add_pyunit", scriptTest("pyunit")),
  ...variants("rosbuild_add_rostest", scriptTest("rostest")),
  rosbuild_add_roslaunch_check: scriptTest("roslaunch_check"),
  rosbuild_add_gtest_build_flags: ({ args, dialect }) => dialect.testProgram(args[0] ?? "", true),
  rosbuild_declare_test: ({ args, dialect }) => dialect.testProgram(args[0] ?? "", false),
  rosbuild_download_test_data: download("tests"),
};

export const dataRules: Rules = { rosbuild_download_data: download("ALL"), rosbuild_untar_file: untar };
