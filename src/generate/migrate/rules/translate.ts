// Takes each CMake file of a package through the rules, and puts the format's own parts among the results.
import type { Command } from "../../../listfiles/syntax.js";
import { fileText, paragraphs } from "../../emit/cmake-layout.js";
import { CMAKE_LISTS, follows, type Statement } from "../../../listfiles/listfiles.js";
import { isConstant, isInstalled } from "../targets.js";
import { rewrite, type Replacement } from "../../emit/rewrite.js";
import { argumentTexts, unquote } from "../../../listfiles/variables.js";
import { modernise } from "../modernise.js";
import { cmakeRules, MINIMUM_CMAKE } from "./cmake-rules.js";
import { linkRules } from "./link-rules.js";
import type { Dialect, Migration } from "../migration.js";
import { policyRules } from "./policy-effects.js";
import { queryRules } from "./query-rules.js";
import { spell, targetsIn, withNewReferences } from "./references.js";
import { giveUp, keep, type Rule } from "./rule.js";
import { needsPrecompile, precompileTarget, targetRules } from "./target-rules.js";
import { withoutTemplateComments } from "./template-comments.js";
import { helpersFor } from "../dialects/helper-files.js";
import { dataRules, testRules } from "./test-rules.js";
import { callsTo, once } from "../lookups.js";

const rules = new Map(
  Object.entries({
    ...cmakeRules,
    ...policyRules,
    ...targetRules,
    ...linkRules,
    ...queryRules,
    ...testRules,
    ...dataRules,
  }),
);

/** The new text of each CMake file, and the helper files that they call on. */
export function translate(migration: Migration, dialect: Dialect): Map<string, string> {
  const { scripts, statements } = migration.listfiles;
  const replacements = new Map(statements.map((each) => [each.command, translateStatement(each, migration, dialect)]));
  const prepend = ({ command }: Statement, lines: readonly string[]): void => {
    if (lines.length > 0)
      replacements.set(command, { lines: [...lines, "", ...(replacements.get(command)?.lines ?? [])] });
  };
  const inits = statements.filter(({ name }) => name === "rosbuild_init");
  for (const init of inits) {
    prepend(inits.length === 1 ? generationPlace(init, migration) : init, dialect.generation);
    prepend(init, paragraphs(dialect.opening, ownOpening(migration)));
  }
  const closing = paragraphs(installTargets(migration, dialect), dialect.closing);
  const helpers = helpersFor([...[...replacements.values()].flatMap(({ lines }) => lines), ...closing]);
  const [first] = statements;
  if (first !== undefined) prepend(first, paragraphs([MINIMUM_CMAKE, ...dialect.heading], helpers.includes));

  const replace = (command: Command): Replacement => replacements.get(command) ?? { lines: [command.text] };
  const files = new Map(
    [...scripts].map(([file, script]) => [file, rewrite(script, replace, withoutTemplateComments)]),
  );
  files.set(CMAKE_LISTS, withClosing(files.get(CMAKE_LISTS) ?? "", closing));
  return new Map([...files, ...helpers.files]);
}

function withClosing(text: string, closing: readonly string[]): string {
  if (closing.length === 0) return text;
  return text + (text.endsWith("\n\n") ? "" : text.endsWith("\n") ? "\n" : "\n\n") + fileText(closing);
}

function translateStatement(statement: Statement, migration: Migration, dialect: Dialect): Replacement {
  const modern = modernise(statement, migration.carried);
  if (modern === undefined || statement.name === "rosbuild_init") return { lines: [] };
  const command = withNewReferences(modern, statement, migration, dialect);
  const rule = rules.get(statement.name) ?? ruleForUnknown(statement, migration);
  const lines = rule({ statement, command, args: argumentTexts(command), migration, dialect });
  for (const line of lines.filter((each) => !each.startsWith("#"))) {
    const leftover = /\$ENV\{ROS_ROOT\}|\$\{(rosbuild_\w+|ROS_MANIFEST_LIST|\w+_STACK_PATH)\}/.exec(line)?.[0];
    if (leftover !== undefined) migration.report("warning", statement, `${leftover} is set only by rosbuild`);
  }
  return { lines, guard: servesTests(statement, migration) ? dialect.testsEnabled : undefined };
}

const ownCommands = once(
  ({ listfiles }: Migration) =>
    new Set(
      ["macro", "function"].flatMap((kind) => callsTo(listfiles, kind)).map(({ args }) => args[0]?.toLowerCase()),
    ),
);

function ruleForUnknown({ name }: Statement, migration: Migration): Rule {
  const isOwn = ownCommands(migration).has(name);
  return /^_?rosbuild_/.test(name) && !isOwn ? (site) => giveUp(site, "only rosbuild has this macro") : keep;
}

/** With tests off there are no test targets, so whatever acts on one must be left out with them. */
function servesTests(statement: Statement, migration: Migration): boolean {
  if (Object.hasOwn(testRules, statement.name)) return true;
  if (statement.name === "rosbuild_untar_file") return statement.args[2] === "tests";
  if (/^(if|elseif|else|endif|while|endwhile)$/.test(statement.name)) return false;
  const targets = targetsIn(statement, migration);
  return (
    targets[0]?.testOnly === true || (statement.name === "add_dependencies" && targets.some((each) => each?.testOnly))
  );
}

/** Where the package asked for generation, if that is before any target. catkin allows it nowhere else. */
function generationPlace(init: Statement, { listfiles, targets }: Migration): Statement {
  const later = listfiles.statements.slice(listfiles.statements.indexOf(init));
  const declarations = new Set(targets.map(({ statement }) => statement));
  const end = later.findIndex(
    (each) => each.name === "add_subdirectory" || Object.hasOwn(testRules, each.name) || declarations.has(each),
  );
  const request = later
    .slice(0, end < 0 ? undefined : end)
    .find((each) => /^(rosbuild_gen(msg|srv)|gencfg)$/.test(each.name) && follows(each, init) && follows(init, each));
  return request ?? init;
}

const IMPLIED_MODULES = {
  add_file_dependencies: "AddFileDependencies",
  check_c_source_compiles: "CheckCSourceCompiles",
  check_cxx_compiler_flag: "CheckCXXCompilerFlag",
  check_cxx_source_compiles: "CheckCXXSourceCompiles",
  check_function_exists: "CheckFunctionExists",
  check_include_file: "CheckIncludeFile",
  check_library_exists: "CheckLibraryExists",
  find_package_handle_standard_args: "FindPackageHandleStandardArgs",
  processorcount: "ProcessorCount",
};

/** The modules that the package calls on, and left it to rosbuild to include. */
function impliedModules({ listfiles }: Migration): string[] {
  const included = new Set(callsTo(listfiles, "include").map(({ args }) => unquote(args[0] ?? "")));
  return Object.entries(IMPLIED_MODULES)
    .filter(([command, module]) => callsTo(listfiles, command).length > 0 && !included.has(module))
    .map(([, module]) => module);
}

function ownOpening(migration: Migration): string[] {
  return [
    ...impliedModules(migration).map((module) => `include(${module})`),
    ...(migration.listfiles.scripts.has("rosconfig.cmake") ? ["include(rosconfig.cmake)"] : []),
    ...(needsPrecompile(migration) ? [`add_custom_target(${precompileTarget(migration)} ALL)`] : []),
  ];
}

/** Any other target is installed where it is declared. */
function installTargets(migration: Migration, dialect: Dialect): string[] {
  const names = (programs: boolean): string[] =>
    migration.targets
      .filter((target) => isInstalled(target) && isConstant(target) && (target.kind === "program") === programs)
      .map(({ names, rename }) => spell(rename(names.join()), migration));
  return dialect.install(names(false), names(true));
}
