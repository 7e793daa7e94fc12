// CMake's own commands, where they lean on rosbuild or on CMake 2.4.
import { call, ifBlock } from "../../emit/cmake-layout.js";
import { CMAKE_LISTS } from "../../../listfiles/listfiles.js";
import { insertArguments, mapArguments } from "../../emit/rewrite.js";
import { argumentTexts, hasVariable, unquote } from "../../../listfiles/variables.js";
import type { Migration } from "../migration.js";
import { idleBuildType } from "./policy-effects.js";
import { GENERATOR_INCLUDE } from "./query-rules.js";
import { findTarget } from "./references.js";
import { giveUp, keep, type Rule, type Rules } from "./rule.js";
import { isEarlyTarget, precompileTarget } from "./target-rules.js";
import { callsTo, once } from "../lookups.js";

/** What Ubuntu 20.04, the last system with a ROS 1 release, has. */
export const MINIMUM_CMAKE = "cmake_minimum_required(VERSION 3.16)";

/** CMake 4 refuses the old behaviour of the policies up to this one. */
const LAST_REMOVED_POLICY = 65;

const include: Rule = (site) => {
  const file = unquote(site.args[0] ?? "");
  if (/^rosbuild$|\/rosbuild\/(rosbuild|rosconfig|rostoolchain)\.cmake$/.test(file) || GENERATOR_INCLUDE.test(file))
    return [];
  if (file.endsWith("/rosbuild/FindPkgConfig.cmake")) return ["find_package(PkgConfig REQUIRED)"];
  return file.includes("$ENV{ROS_ROOT}") ? giveUp(site, "the file is part of rosbuild") : keep(site);
};

const set: Rule = (site) => {
  const { statement, migration } = site;
  const [variable = "", value = ""] = statement.args.map(unquote);
  if (/^(EXECUTABLE|LIBRARY)_OUTPUT_PATH$/.test(variable)) {
    if (!/_SOURCE_DIR\}(\/(bin|lib))?\/?$/.test(value)) {
      migration.report("note", statement, `${variable} is left out: what is built now stays in the build folder`);
    }
    return [];
  }
  if (/^ROS_BUILD_STATIC_(EXES|LIBS)$/.test(variable) && /^(true|on|yes|1)$/i.test(value)) {
    const hint = "each library is built once, as its add_library() says, and programs link dynamically";
    migration.report("warning", statement, `${variable} has no effect outside rosbuild`, hint);
  }
  return /^ROS_BUILD_(STATIC|SHARED)_|^ROSBUILD_DONT_REDEFINE_PROJECT$/.test(variable)
    ? []
    : (idleBuildType(site) ?? keep(site));
};

const policy: Rule = (site) => {
  const [action, name = "", behaviour] = site.args;
  if (action === "VERSION") return [];
  const isRemoved = behaviour === "OLD" && Number(name.replace("CMP", "")) <= LAST_REMOVED_POLICY;
  return isRemoved ? giveUp(site, `CMake 4 has removed the old behaviour of ${name}`) : keep(site);
};

const dependencies: Rule = (site) => {
  const { statement, migration, dialect } = site;
  const [dependant = ""] = statement.args;
  if (dependant === "rosbuild_premsgsrvgen" || /^rospack_gen(msg|srv)$/.test(dependant)) {
    migration.report(
      "warning",
      statement,
      "this now runs before compiling, and no longer before messages are generated",
    );
  }
  const isKnown = (name: string): boolean =>
    hasVariable(name) || findTarget(name, migration) !== undefined || possibleTargets(migration).has(name);
  const result = mapArguments(site.command, (text, index) => {
    const name = unquote(statement.args[index] ?? text);
    if (findTarget(name, migration) !== undefined) return text;
    if (index === 0 && isEarlyTarget(name)) return precompileTarget(migration);
    if (index === 0) return /^(tests?$|test_|rostest_|pyunit_)/.test(name) ? "tests" : text;
    if (/^(rospack_gen|ROSBUILD_gen|rosbuild_pre)/.test(name)) {
      // Libraries and programs wait for generated code as it is.
      return findTarget(dependant, migration)?.kind === "other" ? dialect.generators : [];
    }
    if (isKnown(name)) return text;
    migration.report("note", statement, `the dependency on ${name} is left out, because there is no such target`);
    return [];
  });
  const [first, ...needed] = argumentTexts(result);
  if (needed.length === 0) return [];
  if (first !== "tests") return [result.text];
  const inPlainBuild = call("set_target_properties", needed, ["PROPERTIES EXCLUDE_FROM_ALL FALSE"]);
  return ifBlock(dialect.testsEnabled, [dialect.testsTarget === undefined ? inPlainBuild : result.text]);
};

/** Commands such as `ExternalProject_Add` declare targets too. */
const possibleTargets = once(
  ({ listfiles }: Migration) =>
    new Set(listfiles.statements.filter(({ name }) => name !== "add_dependencies").map(({ args }) => args[0])),
);

const targetProperty: Rule = (site) => {
  const [variable, target, property = ""] = site.args;
  if (!/^LOCATION(_|$)/.test(property) || findTarget(site.statement.args[1] ?? "", site.migration) === undefined)
    return keep(site);
  site.migration.report(
    "note",
    site.statement,
    `${variable} now holds a generator expression, which only build commands can read`,
  );
  return [`set(${variable} $<TARGET_FILE:${target}>)`];
};

/** CMake refuses to export a target that offers a folder of its sources. */
const includeDirectories: Rule = ({ command }) => {
  let scope = "";
  const forBuildOnly = (text: string): string => {
    if (/^(PUBLIC|INTERFACE|PRIVATE)$/.test(text)) return (scope = text);
    const path = text.replace(/^"(.*)"$/s, "$1");
    if (!/^(PUBLIC|INTERFACE)$/.test(scope) || /^\$<|^\//.test(path)) return text;
    return `"$<BUILD_INTERFACE:${path.startsWith("$") ? "" : "${CMAKE_CURRENT_SOURCE_DIR}/"}${path}>"`;
  };
  return [mapArguments(command, forBuildOnly).text];
};

const linkedItems = once(
  ({ listfiles }: Migration) =>
    new Set(callsTo(listfiles, "target_link_libraries").flatMap(({ args }) => args.map(unquote))),
);

/** CMake now refuses a library whose name ends in white space, as the output of pkg-config does. */
const executeProcess: Rule = (site) => {
  const { command, args, migration } = site;
  const variable = args.includes("OUTPUT_VARIABLE") ? args[args.indexOf("OUTPUT_VARIABLE") + 1] : undefined;
  const isLinked = linkedItems(migration).has(`\${${variable}}`);
  const strip = "OUTPUT_STRIP_TRAILING_WHITESPACE";
  return isLinked && !args.includes(strip) ? [insertArguments(command, args.length - 1, [strip]).text] : keep(site);
};

export const cmakeRules: Rules = {
  // The top file gets a new heading.
  cmake_minimum_required: ({ statement }) => (statement.file.endsWith(`/${CMAKE_LISTS}`) ? [MINIMUM_CMAKE] : []),
  project: (site) => (site.statement.file.endsWith(`/${CMAKE_LISTS}`) ? keep(site) : []),
  cmake_policy: policy,
  include,
  set,
  add_dependencies: dependencies,
  execute_process: executeProcess,
  get_target_property: targetProperty,
  target_include_directories: includeDirectories,
};
