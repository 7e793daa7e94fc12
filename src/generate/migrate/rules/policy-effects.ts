// Commands that mean one thing under rosbuild's policies and settings, and silently another under CMake 3.16's.
import type { Statement } from "../../../listfiles/listfiles.js";
import { cmakeArgument } from "../../../listfiles/syntax.js";
import { hasVariable, unquote } from "../../../listfiles/variables.js";
import { shellWords } from "../../../system/shell.js";
import { call, inExpression } from "../../emit/cmake-layout.js";
import { mapArguments } from "../../emit/rewrite.js";
import { callsTo, isAssigned, once } from "../lookups.js";
import type { Migration } from "../migration.js";
import { keep, type Rule, type Rules, type Site } from "./rule.js";

/** Where in the reading each statement comes, counted from `rosbuild_init()`. */
const positions = once(({ listfiles: { statements } }: Migration) => {
  const init = statements.findIndex(({ name }) => name === "rosbuild_init");
  return new Map(statements.map((statement, index) => [statement, index - init]));
});

/** Nothing is known of a macro's body, or of rosconfig.cmake, which is read in the middle of it. */
function sideOfInit(statement: Statement, migration: Migration): "before" | "after" | undefined {
  const isDeferred = statement.blocks.some(({ name }) => /^(macro|function)$/i.test(name));
  if (isDeferred || statement.file === "rosconfig.cmake") return undefined;
  return (positions(migration).get(statement) ?? 0) < 0 ? "before" : "after";
}

const policySettings = once(
  ({ listfiles }: Migration) => new Map(callsTo(listfiles, "cmake_policy").map(({ args }) => [args[1], args[2]])),
);

/** Whether the package has a policy's old behaviour, by asking for it or for a CMake older than `since`. */
function isOld(policy: string, since: string, migration: Migration): boolean {
  const setting = policySettings(migration).get(policy);
  if (setting !== undefined) return setting === "OLD";
  const version = unquote(callsTo(migration.listfiles, "cmake_minimum_required")[0]?.args[1] ?? "2.4");
  return version.localeCompare(since, "en", { numeric: true }) < 0;
}

/** `rosbuild_init()` sets CMAKE_BUILD_TYPE from ROS_BUILD_TYPE, so the one counts only after it, the other only before. */
export function idleBuildType({ statement, migration }: Site): string[] | undefined {
  const [variable] = statement.args;
  const idleSide = variable === "ROS_BUILD_TYPE" ? "after" : variable === "CMAKE_BUILD_TYPE" ? "before" : undefined;
  if (idleSide === undefined || sideOfInit(statement, migration) !== idleSide) return undefined;
  const reason = `${variable} had no effect ${idleSide} rosbuild_init()`;
  migration.report("note", statement, `${reason}, so this is left as a comment`);
  return [`# ${reason}:`, ...statement.command.text.split("\n").map((line) => `# ${line}`)];
}

/** Old CMake handed a definition to the shell as it was. `rosbuild_init()` ends that, yet older packages count on it. */
const definitions: Rule = ({ statement, command, migration }) => {
  const goesToShell =
    sideOfInit(statement, migration) === "before"
      ? isOld("CMP0005", "2.6.3", migration)
      : migration.carried.oldPolicies.includes("CMP0005") || policySettings(migration).get("CMP0005") === "OLD";
  const forShell = goesToShell ? /^-D\w+=.*["'\\]/s : /^-D\w+=('".*"'|"?\\".*\\""?)$/s;
  const unshelled = (text: string): string | string[] => {
    if (!forShell.test(unquote(text))) return text;
    // Variables must stay variables.
    return shellWords(unquote(text)).map((word) =>
      hasVariable(word) ? `"${word.replace(/["\\]/g, "\\$&")}"` : cmakeArgument(word),
    );
  };
  return [mapArguments(command, unshelled).text];
};

/** A quoted word in a condition stood for the variable of that name. */
const condition: Rule = (site) => {
  if (!isOld("CMP0054", "3.1", site.migration)) return keep(site);
  const unquoted = (text: string, index: number): string => {
    const name = /^"(\w+)"$/.exec(text)?.[1] ?? "";
    const isOperand = !/^(MATCHES|DEFINED|TARGET|EXISTS|COMMAND)$/.test(site.args[index - 1] ?? "");
    return isOperand && (isAssigned(name, site.migration) || name.startsWith("CMAKE_")) ? name : text;
  };
  return [mapArguments(site.command, unquoted).text];
};

/** Definitions for one build type were a property of their own, which CMake now ignores. */
const properties: Rule = (site) => {
  const { statement, args, migration } = site;
  const start = args.findIndex((text) => /^PROPERT(Y|IES)$/.test(text));
  if (start < 0 || !isOld("CMP0043", "3", migration)) return keep(site);
  const head = args.slice(0, start).filter((text) => text !== "APPEND");
  const scope = statement.name === "set_property" ? head : [head.length > 0 ? "TARGET" : "DIRECTORY", ...head];
  const added = args.flatMap((text, index) => {
    const type = /^"?COMPILE_DEFINITIONS_(\w+)"?$/.exec(text)?.[1];
    if (type === undefined || scope[0] === "SOURCE") return [];
    const values = args.slice(index + 1, statement.name === "set_property" ? undefined : index + 2);
    const items = values.map((value) =>
      inExpression(`$<CONFIG:${type}>`, value.startsWith('"') ? value : value.replace(/\\?"/g, '\\"')),
    );
    return call("set_property", [...scope, "APPEND PROPERTY COMPILE_DEFINITIONS"], items);
  });
  return [site.command.text, ...added];
};

export const policyRules: Rules = {
  add_definitions: definitions,
  if: condition,
  elseif: condition,
  while: condition,
  set_property: properties,
  set_target_properties: properties,
  set_directory_properties: properties,
};
