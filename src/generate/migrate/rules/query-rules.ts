// The macros that ask about packages and the machine, and those that have no counterpart.
import { cmakeArgument } from "../../../listfiles/syntax.js";
import { call } from "../../emit/cmake-layout.js";
import { respell } from "../../emit/rewrite.js";
import { unquote } from "../../../listfiles/variables.js";
import type { Migration } from "../migration.js";
import { drop, giveUp, type Rule, type Rules, type Site } from "./rule.js";
import { groupBy, once } from "../lookups.js";

/** The CMake files of actionlib and dynamic_reconfigure that only rosbuild can read. */
export const GENERATOR_INCLUDE = /(^|\/)(actionbuild|cfgbuild)(\.cmake)?"?$/;

/** The one text that an argument stands for, if there is just one. */
function onlyValue(argument: string | undefined, { migration }: Site): string | undefined {
  const values = migration.listfiles.values(argument ?? "");
  return values.length === 1 ? values[0] : undefined;
}

const pathUses = once(({ listfiles }: Migration) =>
  groupBy(
    listfiles.statements.flatMap(({ args }) => args),
    (text) => (text.includes("_PACKAGE_PATH") ? (text.match(/(\$\{\w+\}|[\w.+-])+_PACKAGE_PATH/g) ?? []) : []),
  ),
);

const findPackage: Rule = (site) => {
  const uses = pathUses(site.migration).get(`${unquote(site.args[0] ?? "")}_PACKAGE_PATH`) ?? [];
  const servesGenerators = uses.length > 0 && uses.every((text) => GENERATOR_INCLUDE.test(text));
  return servesGenerators ? [] : [respell(site.command, "find_package_path").text];
};

const includeModule: Rule = (site) => {
  const [pkg = "", module = ""] = site.args.map(unquote);
  if (GENERATOR_INCLUDE.test(module)) return [];
  const folder = site.migration.needs.moduleFolderOf(onlyValue(pkg, site) ?? pkg);
  if (folder === undefined) return giveUp(site, `${pkg} exports no cmake_directory`, "include the file by its path");
  return [
    `find_package_path(${pkg})`,
    `include("\${${pkg}_PACKAGE_PATH}/${cmakeArgument(folder).replace(/^"|"$/g, "")}/${module}.cmake")`,
  ];
};

const invokeRospack: Rule = (site) => {
  const [pkg = "", prefix = "", name = "", ...query] = site.args;
  const variable = `${unquote(prefix)}_${unquote(name)}`;
  if (query.join() === "find")
    return [`find_package_path(${pkg})`, `set(${variable} "\${${unquote(pkg)}_PACKAGE_PATH}")`];
  const hint = "rospack must then find the package while CMake runs; find_package() needs no such set-up";
  site.migration.report("warning", site.statement, "this still runs rospack", hint);
  return [
    call(
      "execute_process",
      ["COMMAND", "rospack", ...query, pkg],
      [`OUTPUT_VARIABLE ${variable}`, "OUTPUT_STRIP_TRAILING_WHITESPACE"],
    ),
    `separate_arguments(${variable})`,
  ];
};

function version(kind: "package" | "stack"): Rule {
  return (site) => {
    const [variable, name] = site.args;
    const found = site.migration.needs.versionOf(kind, onlyValue(name, site) ?? "");
    if (found === undefined) return giveUp(site, `the version of ${name} is not known`, `set ${variable} by hand`);
    return [`set(${variable} ${cmakeArgument(found)})`];
  };
}

function listFiles(folder: string): Rule {
  return ({ args: [variable], migration }) => {
    const path = `\${${migration.sourceVariable}}/${folder}`;
    return [`file(GLOB ${variable} RELATIVE "${path}" "${path}/*.${folder}")`];
  };
}

function renamed(name: string): Rule {
  return ({ command }) => [respell(command, name).text];
}

const generatedDefinitions: Rule = (site) =>
  giveUp(
    site,
    "definitions that are made during the build",
    "make them while CMake runs, and list them with the others",
  );

export const queryRules: Rules = {
  rosbuild_find_ros_package: findPackage,
  rosbuild_include: includeModule,
  rosbuild_invoke_rospack: invokeRospack,
  rosbuild_get_package_version: version("package"),
  rosbuild_get_stack_version: version("stack"),
  rosbuild_get_msgs: listFiles("msg"),
  rosbuild_get_srvs: listFiles("srv"),
  rosbuild_count_cores: ({ args }) => [
    `cmake_host_system_information(RESULT ${args[0]} QUERY NUMBER_OF_LOGICAL_CORES)`,
  ],
  rosbuild_check_for_sse: renamed("check_for_sse"),
  rosbuild_check_for_display: renamed("check_for_display"),
  rosbuild_check_for_vm: renamed("check_for_vm"),
  // Boost is found, and code is generated, once for the whole package.
  rosbuild_add_boost_directories: drop,
  rosbuild_genmsg: drop,
  rosbuild_gensrv: drop,
  genaction: drop,
  gencfg: drop,
  rosbuild_catkinize: drop,
  rosbuild_add_generated_msgs: generatedDefinitions,
  rosbuild_add_generated_srvs: generatedDefinitions,
  add_generated_cfg: generatedDefinitions,
  rosbuild_find_ros_stack: (site) => giveUp(site, "only rosbuild has stacks", "look for one of the stack's packages"),
  rosbuild_make_distribution: (site) => giveUp(site, "only rosbuild has stacks", "CPack makes source archives"),
  rosbuild_add_lisp_executable: (site) =>
    giveUp(site, "Lisp programs are built by roslisp", "depend on roslisp, and call its add_lisp_executable()"),
};
