// Rewrites the arguments that refer to a target which changes its name, or to a variable of rosbuild's.
import type { Command } from "../../../listfiles/syntax.js";
import type { Statement } from "../../../listfiles/listfiles.js";
import { mapArguments } from "../../emit/rewrite.js";
import { nameIndex, type Target } from "../targets.js";
import { argumentTexts } from "../../../listfiles/variables.js";
import type { Dialect, Migration } from "../migration.js";

const startWithTarget = [
  /^(target_\w+|add_(library|executable|custom_target)|qt\d_use_modules)$/,
  /^rosbuild_(add_(executable|library\w*|swigpy_library|gtest\w*)|\w+_flags|link_boost|declare_test)$/,
];

function isTargetPosition(statement: Statement, args: readonly string[], index: number, migration: Migration): boolean {
  const { name } = statement;
  const before = args.slice(0, index);
  if (/^(target_link_libraries|link_libraries|add_dependencies)$/.test(name)) return true;
  if (name === "set_target_properties") return !before.includes("PROPERTIES");
  if (name === "get_target_property") return index === 1;
  if (index === nameIndex(statement) && startWithTarget.some((pattern) => pattern.test(name))) return true;
  if (/^(TARGET|COMMAND|ALIAS)$/.test(before.at(-1) ?? "")) return true;
  const keyword = before.findLast((text) => /^[A-Z_]+$/.test(text) && findTarget(text, migration) === undefined);
  return keyword === "TARGETS" || keyword === "DEPENDS" || (keyword === "TARGET" && name === "set_property");
}

/** The target that an argument of the original names. */
export function findTarget(text: string, { listfiles, targets }: Migration): Target | undefined {
  const names = listfiles.values(text);
  return targets.find((target) => target.names.some((name) => names.includes(name)));
}

/** The package's targets that a statement acts on. */
export function targetsIn(statement: Statement, migration: Migration): (Target | undefined)[] {
  return statement.args
    .filter((_, index) => isTargetPosition(statement, statement.args, index, migration))
    .flatMap((text) => migration.listfiles.values(text))
    .map((name) => migration.targets.find((target) => target.names.includes(name)));
}

/** A target's new name as a person would write it. */
export function spell(name: string, { name: pkg, self, targets }: Migration): string {
  const isWrittenOut = targets.some(({ text }) => text === name);
  return !isWrittenOut && (name === pkg || name.startsWith(`${pkg}_`)) ? self + name.slice(pkg.length) : name;
}

function renamed(text: string, statement: Statement, migration: Migration): string {
  const { values } = migration.listfiles;
  const names = values(text);
  const owners = names.map((name) => migration.targets.find((target) => target.names.includes(name)));
  const wanted = names.map((name, index) => owners[index]?.rename(name) ?? name);
  if (wanted.join() === names.join()) return text;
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
  const args = argumentTexts(command);
  return mapArguments(command, (text, index) => {
    if (isTargetPosition(statement, args, index, migration) && findTarget(text, migration) !== undefined) {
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
  if (name === undefined || migration.contents.scripts.includes(name)) return undefined;
  for (const candidate of [name, name.replace(/^bin\//, "")]) {
    const target = findTarget(candidate, migration);
    if (target?.kind === "program") return `$<TARGET_FILE:${spell(target.rename(candidate), migration)}>`;
  }
  return undefined;
}

function withNewVariables(text: string, migration: Migration, dialect: Dialect): string {
  const { name, sourceVariable, listfiles } = migration;
  // rosbuild_init() names the project after the package, whatever an earlier project() said.
  const projects = listfiles.statements.filter((each) => each.name === "project" && each.file === "CMakeLists.txt");
  const tops = ["CMAKE", ...projects.map(({ args }) => args[0])];
  const replacement = (variable: string): string | undefined => {
    const [, owner = "", what] = /^(.*?)_(SOURCE_DIR|BINARY_DIR|INCLUDE_DIRS|LIBRARIES)$/.exec(variable) ?? [];
    if (what?.endsWith("_DIR"))
      return tops.includes(owner) ? `\${${sourceVariable.replace(/SOURCE_DIR$/, what)}}` : undefined;
    if ((owner === name || owner === "${PROJECT_NAME}") && !isAssigned(variable, migration)) {
      return what === "LIBRARIES" ? dialect.libraries : dialect.includeDirs;
    }
    if (variable === "EXECUTABLE_OUTPUT_PATH") return "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}";
    return variable === "LIBRARY_OUTPUT_PATH" ? "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}" : undefined;
  };
  if (text.startsWith("[")) return text;
  const generated = /(?<=^"?)(\$\{\w+_SOURCE_DIR\}\/|\.\/)?((msg|srv)_gen\/cpp\/include|cfg\/cpp)\b/;
  return text
    .replace(generated, (path) => (migration.needs.generatedHeaders ? dialect.generatedHeaders : path))
    .replace(/\bROS_BUILD_TYPE\b/g, "CMAKE_BUILD_TYPE")
    .replace(
      /(?<!\\)\$\{((?:\$\{PROJECT_NAME\})?[\w-]+)\}/g,
      (whole, variable: string) => replacement(variable) ?? whole,
    );
}

export function isAssigned(variable: string, { listfiles }: Migration): boolean {
  return listfiles.statements.some(({ name, args }) => name === "set" && args[0] === variable);
}
