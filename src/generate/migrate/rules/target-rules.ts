// The commands that declare libraries and programs, and set their flags.
import { basename } from "node:path";
import { memoised } from "../../../system/memo.js";
import { shellWords } from "../../../system/shell.js";
import { call, callWith, optionItems } from "../../emit/cmake-layout.js";
import { insertArguments, mapArguments, respell } from "../../emit/rewrite.js";
import { isConstant, isInstalled, nameIndex, type Target } from "../targets.js";
import { hasVariable, unquote } from "../../../listfiles/variables.js";
import { commonLinks, isLinkedLater, linkTo } from "./link-rules.js";
import type { Migration } from "../migration.js";
import { keep, type Rule, type Rules, type Site } from "./rule.js";
import { boostComponents, findBoost } from "../system-libraries.js";
import { callsTo, isAssigned, once } from "../lookups.js";

const LIBRARY_TYPE = /^(STATIC|SHARED|MODULE)$/;

const declarations = once(({ targets }: Migration) => new Map(targets.map((target) => [target.statement, target])));

/** Follows a declaration with what rosbuild gave every target. A repeated declaration only adds sources. */
export function declaring(declare: Rule): Rule {
  return (site) => {
    const { statement, args, migration, dialect } = site;
    const [name = "", ...sources] = args.slice(nameIndex(statement));
    const target = declarations(migration).get(statement);
    if (target === undefined) {
      if (args.includes("IMPORTED") || name === "") return keep(site);
      migration.report(
        "warning",
        statement,
        `${name} is declared again: as under rosbuild, this only adds sources to it`,
      );
      return callWith(
        "target_sources",
        [name, "PRIVATE"],
        sources.filter((each) => !LIBRARY_TYPE.test(each)),
      );
    }
    if (target.kind === "other") return keep(site);
    const setting = (variable: string, lines: string[]): string[] => (isAssigned(variable, migration) ? lines : []);
    const installed = isInstalled(target) && !isConstant(target) ? [name] : [];
    return [
      ...declare(site),
      ...fileName(target, name, site),
      ...dialect.awaitGenerated(name),
      ...(needsPrecompile(migration) ? [`add_dependencies(${name} ${precompileTarget(migration)})`] : []),
      ...setting("ROS_COMPILE_FLAGS", [`target_compile_options(${name} PRIVATE "SHELL:\${ROS_COMPILE_FLAGS}")`]),
      ...setting("ROS_LINK_FLAGS", [`target_link_options(${name} PRIVATE "SHELL:\${ROS_LINK_FLAGS}")`]),
      ...(isLinkedLater(target, migration) ? [] : linkTo(name, commonLinks(site), site)),
      ...(target.kind === "program" ? dialect.install([], installed) : dialect.install(installed, [])),
    ];
  };
}

const changedNames = memoised((rename: Target["rename"], names: readonly string[]) =>
  names.filter((each) => rename(each) !== basename(each)),
);

function fileName(target: Target, name: string, { statement, migration }: Site): string[] {
  const changed = changedNames(target.rename, target.names);
  if (changed.length === 0) return [];
  const old = basename(target.names.length === 1 ? changed.join() : unquote(target.text));
  const renames = changed.map((each) => `${each} becomes ${target.rename(each)}`).join(", ");
  const file = target.keepsFileName ? "; the program keeps its file name" : "";
  migration.report("note", statement, `the target ${renames}, because its name is taken or not valid${file}`);
  const quoted = /[\s"#()]/.test(old) ? JSON.stringify(old) : old;
  return target.keepsFileName ? [`set_target_properties(${name} PROPERTIES OUTPUT_NAME ${quoted})`] : [];
}

/** Whether the package hangs work of its own on the targets that ran before compiling. */
export const needsPrecompile: (migration: Migration) => boolean = once(({ listfiles }) =>
  callsTo(listfiles, "add_dependencies").some(({ args }) => isEarlyTarget(args[0] ?? "")),
);

export function isEarlyTarget(name: string): boolean {
  return /^(rosbuild_pre(compile|msgsrvgen)|rospack_gen(msg|srv|cfg|msg_libexe))$/.test(name);
}

export function precompileTarget({ self }: Migration): string {
  return `${self}_precompile`;
}

function library(type?: string): Rule {
  return ({ command, args, migration }) => {
    const isStatic = migration.listfiles
      .values("${ROS_BUILD_SHARED_LIBS}")
      .every((each) => /^(false|off|no|0)$/i.test(each));
    const plain = respell(command, "add_library");
    const written = args.find((each) => LIBRARY_TYPE.test(each));
    const chosen = written ?? type ?? (isStatic ? "STATIC" : "SHARED");
    return [
      (written === undefined ? insertArguments(plain, 0, [chosen]) : plain).text,
      ...(chosen === "STATIC" ? [`set_target_properties(${args[0]} PROPERTIES POSITION_INDEPENDENT_CODE ON)`] : []),
    ];
  };
}

const swigpyLibrary: Rule = ({ command, args: [name, module] }) => [
  mapArguments(respell(command, "add_library"), (text, index) => (index === 1 ? "SHARED" : text)).text,
  `set_target_properties(${name} PROPERTIES OUTPUT_NAME ${module} PREFIX _)`,
];

/** rosbuild joined flags into one string, for a shell to split again. */
function options(flags: readonly string[]): string[] {
  if (!flags.some(hasVariable)) return optionItems(flags.flatMap((flag) => shellWords(unquote(flag))));
  return flags.flatMap((flag) => (hasVariable(flag) ? `"SHELL:${flag.replace(/^"(.*)"$/s, "$1")}"` : options([flag])));
}

function addFlags(command: string): Rule {
  return ({ args: [name = "", ...flags] }) => callWith(command, [name, "PRIVATE"], options(flags));
}

function removeFlags(property: string): Rule {
  return ({ args: [name = "", ...flags] }) => [
    `get_property(options TARGET ${name} PROPERTY ${property})`,
    call("list", ["REMOVE_ITEM", "options"], options(flags)),
    `set_property(TARGET ${name} PROPERTY ${property} \${options})`,
  ];
}

const linkBoost: Rule = (site) => {
  const [name = "", ...written] = site.args;
  const components = boostComponents(written);
  if (components.some(hasVariable)) return [findBoost(components), ...linkTo(name, ["${Boost_LIBRARIES}"], site)];
  const links = linkTo(
    name,
    components.map((component) => `Boost::${component}`),
    site,
  );
  // A component that only some configurations link is required only by those.
  return site.statement.blocks.length === 0 ? links : [findBoost(components), ...links];
};

export const targetRules: Rules = {
  add_executable: declaring(keep),
  add_library: declaring(keep),
  rosbuild_add_executable: declaring(({ command }) => [respell(command, "add_executable").text]),
  rosbuild_add_library: declaring(library()),
  rosbuild_add_library_module: declaring(library("MODULE")),
  rosbuild_add_swigpy_library: declaring(swigpyLibrary),
  rosbuild_add_compile_flags: addFlags("target_compile_options"),
  rosbuild_add_link_flags: addFlags("target_link_options"),
  rosbuild_remove_compile_flags: removeFlags("COMPILE_OPTIONS"),
  rosbuild_remove_link_flags: removeFlags("LINK_OPTIONS"),
  rosbuild_link_boost: linkBoost,
  rosbuild_add_openmp_flags: (site) => [
    "find_package(OpenMP REQUIRED)",
    ...linkTo(site.args[0] ?? "", ["OpenMP::OpenMP_CXX"], site),
  ],
};
