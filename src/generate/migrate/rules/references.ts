// Rewrites the arguments that refer to a target which changes its name, or to a variable of rosbuild's.
import type { Command } from "../../../listfiles/syntax.js";
import { CMAKE_LISTS, type Statement } from "../../../listfiles/listfiles.js";
import { memoised } from "../../../system/memo.js";
import { mapArguments } from "../../emit/rewrite.js";
import { distinct, nameIndex, type Target } from "../targets.js";
import { argumentTexts } from "../../../listfiles/variables.js";
import type { Dialect, Migration } from "../migration.js";
import { callsTo, groupBy, isAssigned, once } from "../lookups.js";

const startWithTarget = [
  /^(target_\w+|add_(library|executable|custom_target)|qt\d_use_modules)$/,
  /^rosbuild_(add_(executable|library\w*|swigpy_library|gtest\w*)|\w+_flags|link_boost|declare_test)$/,
];

/** For each argument, whether the command takes a target there. */
function targetPositions(statement: Statement, args: readonly string[], migration: Migration): boolean[] {
  const { name } = statement;
  if (/^(target_link_libraries|link_libraries|add_dependencies)$/.test(name)) return args.map(() => true);
  if (name === "get_target_property") return args.map((_, index) => index === 1);
  if (name === "set_target_properties") {
    const end = args.indexOf("PROPERTIES");
    return args.map((_, index) => end < 0 || index <= end);
  }
  const first = startWithTarget.some((pattern) => pattern.test(name)) ? nameIndex(statement) : undefined;
  let keyword: string | undefined;
  return args.map((_, index) => {
    const previous = args[index - 1] ?? "";
    if (/^[A-Z_]+$/.test(previous) && findTarget(previous, migration) === undefined) keyword = previous;
    if (index === first || /^(TARGET|COMMAND|ALIAS)$/.test(previous)) return true;
    return keyword === "TARGETS" || keyword === "DEPENDS" || (keyword === "TARGET" && name === "set_property");
  });
}

const byName = once(({ targets }: Migration) => groupBy(distinct(targets), ({ names }) => names));
const writtenNames = once(({ targets }: Migration) => new Set(targets.map(({ text }) => text)));

function targetNamed(name: string, migration: Migration): Target | undefined {
  return byName(migration).get(name)?.[0];
}

/** For each name that an argument can stand for, its target and what it is called afterwards. */
const resolved = memoised((migration: Migration, text: string) => {
  const names = migration.listfiles.values(text);
  const owners = names.map((name) => targetNamed(name, migration));
  const wanted = names.map((name, index) => owners[index]?.rename(name) ?? name);
  return { names, owners, wanted, first: owners.find(Boolean), isRenamed: wanted.join() !== names.join() };
});

/** The target that an argument of the original names. */
export function findTarget(text: string, migration: Migration): Target | undefined {
  return resolved(migration, text).first;
}

/** The package's targets that a statement acts on. */
export function targetsIn(statement: Statement, migration: Migration): (Target | undefined)[] {
  const isTarget = targetPositions(statement, statement.args, migration);
  return statement.args.filter((_, index) => isTarget[index]).flatMap((text) => resolved(migration, text).owners);
}

/** A target's new name as a person would write it. */
export function spell(name: string, migration: Migration): string {
  const { name: pkg, self } = migration;
  const isWrittenOut = writtenNames(migration).has(name);
  return !isWrittenOut && (name === pkg || name.startsWith(`${pkg}_`)) ? self + name.slice(pkg.length) : name;
}

function renamed(text: string, statement: Statement, migration: Migration): string {
  const { values } = migration.listfiles;
  const { names, owners, wanted, isRenamed } = resolved(migration, text);
  if (!isRenamed) return text;
  if (wanted.length === 1) return spell(wanted.join(), migration);
  const attempt = owners[0]?.rename(text) ?? text;
  if (values(attempt).join() === wanted.join()) return spell(attempt, migration);
  const changes = names.flatMap((name, index) => (wanted[index] === name ? [] : [`${name} is now ${wanted[index]}`]));
  migration.report("warning", statement, `${text} names a target that was renamed`, changes.join(", "));
  return text;
}

export function withNewReferences(
  command: Command,
  statement: Statement,
  migration: Migration,
  dialect: Dialect,
): Command {
  const isTarget = targetPositions(statement, argumentTexts(command), migration);
  return mapArguments(command, (text, index) => {
    if (isTarget[index] && findTarget(text, migration) !== undefined) {
      return renamed(text, statement, migration);
    }
    const inExpressions = text.replace(/(?<=\$<TARGET_\w+:)[^<>,]+/g, (name) => renamed(name, statement, migration));
    const isCommand = /^add_(custom_\w+|test)$/.test(statement.name);
    return withNewVariables((isCommand && builtProgram(text, migration)) || inExpressions, migration, dialect);
  });
}

/** rosbuild built programs into the source folder, and custom commands ran them from there. */
function builtProgram(text: string, migration: Migration): string | undefined {
  const name = /^"?\$\{(?:EXECUTABLE_OUTPUT_PATH|(?:PROJECT|CMAKE)_SOURCE_DIR)\}\/(.+?)"?$/.exec(text)?.[1];
  if (name === undefined || migration.contents.scripts.shebangs.has(name)) return undefined;
  for (const candidate of [name, name.replace(/^bin\//, "")]) {
    const target = findTarget(candidate, migration);
    if (target?.kind === "program") return `$<TARGET_FILE:${spell(target.rename(candidate), migration)}>`;
  }
  return undefined;
}

/** rosbuild_init() names the project after the package, whatever an earlier project() said. */
const topProjects = once(({ listfiles }: Migration) => {
  const projects = callsTo(listfiles, "project").filter(({ file }) => file === CMAKE_LISTS);
  return new Set(["CMAKE", ...projects.map(({ args }) => args[0])]);
});

function withNewVariables(text: string, migration: Migration, dialect: Dialect): string {
  const { name, sourceVariable } = migration;
  const replacement = (variable: string): string | undefined => {
    const [, owner = "", what] =
      /^(.*?)_(SOURCE_DIR|BINARY_DIR|INCLUDE_DIRS|LIBRARIES|PACKAGE_PATH)$/.exec(variable) ?? [];
    if (what?.endsWith("_DIR"))
      return topProjects(migration).has(owner) ? `\${${sourceVariable.replace(/SOURCE_DIR$/, what)}}` : undefined;
    if ((owner === name || owner === "${PROJECT_NAME}") && !isAssigned(variable, migration)) {
      if (what === "PACKAGE_PATH") return `\${${sourceVariable}}`;
      return what === "LIBRARIES" ? dialect.libraries : dialect.includeDirs;
    }
    if (variable === "EXECUTABLE_OUTPUT_PATH") return "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}";
    return variable === "LIBRARY_OUTPUT_PATH" ? "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}" : undefined;
  };
  if (text.startsWith("[")) return text;
  const generated = /(?<=^"?)(\$\{\w+_SOURCE_DIR\}\/|\.\/)?((msg|srv)_gen\/cpp\/include|cfg\/cpp)\b/;
  return text
    .replace(generated, (path) => (migration.needs.generatedHeaders ? dialect.generatedHeaders : path))
    .replace(/^ROS_BUILD_TYPE$|(?<=(?<!\\)\$\{)ROS_BUILD_TYPE(?=\})/g, "CMAKE_BUILD_TYPE")
    .replace(
      /(?<!\\)\$\{((?:\$\{PROJECT_NAME\})?[\w-]+)\}/g,
      (whole, variable: string) => replacement(variable) ?? whole,
    );
}
