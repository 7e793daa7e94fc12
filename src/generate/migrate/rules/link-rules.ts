// What targets link. rosbuild linked each one against all of its package's dependencies.
import { callWith, pathBelow } from "../../emit/cmake-layout.js";
import type { Statement } from "../../../listfiles/listfiles.js";
import { insertArguments, mapArguments } from "../../emit/rewrite.js";
import { nameIndex, type Target } from "../targets.js";
import { hasVariable, unquote } from "../../../listfiles/variables.js";
import { modernise } from "../modernise.js";
import type { Migration } from "../migration.js";
import { cmakeArgument } from "../../../listfiles/syntax.js";
import { innerLibraries } from "./inner-projects.js";
import { findTarget, spell } from "./references.js";
import type { Rule, Rules, Site } from "./rule.js";
import { isAssigned, once, scopeOf } from "../lookups.js";

const SCOPE = /^(LINK_)?(PUBLIC|PRIVATE)$|^INTERFACE$|^LINK_INTERFACE_LIBRARIES$/;

/** The target that a statement starts with, when it is one that the package compiles. */
function subject({ statement, migration }: Site): Target | undefined {
  const target = findTarget(statement.args[nameIndex(statement)] ?? "", migration);
  return target?.kind === "other" ? undefined : target;
}

export function linkTo(name: string, items: readonly string[], site: Site): string[] {
  const scope = site.dialect.linkScope(subject(site)?.kind ?? "library");
  return callWith("target_link_libraries", [name, ...scope], [...items, ...postponedLinks(site)]);
}

export function commonLinks(site: Site): string[] {
  const { migration, dialect } = site;
  return [
    ...dialect.common,
    ...(subject(site)?.kind === "gtest" ? dialect.gtestLinks : []),
    ...(isAssigned("ROS_LINK_LIBS", migration) ? ["${ROS_LINK_LIBS}"] : []),
  ];
}

/** The declarations whose common links can join the next command that links the target and so save a line, and those commands. */
const joinedLinks = once(({ listfiles, targets, carried }: Migration) => {
  const declared = new Map(targets.filter(({ kind }) => kind !== "other").map((each) => [each.statement, each.text]));
  const next = new Map<unknown, Map<string | undefined, Statement>>();
  const joined = new Set<Statement>();
  for (const statement of listfiles.statements.toReversed()) {
    const { name, args } = statement;
    const scope = scopeOf(statement);
    const later = declared.has(statement) ? next.get(scope)?.get(declared.get(statement)) : undefined;
    if (later !== undefined) joined.add(statement).add(later);
    const canJoin =
      /^(target_link_libraries|rosbuild_link_boost)$/.test(name) &&
      !args.some((each) => SCOPE.test(each)) &&
      modernise(statement, carried) !== undefined;
    if (canJoin) next.set(scope, (next.get(scope) ?? new Map<string | undefined, Statement>()).set(args[0], statement));
  }
  return joined;
});

export function isLinkedLater({ statement }: Target, migration: Migration): boolean {
  return joinedLinks(migration).has(statement);
}

function postponedLinks(site: Site): string[] {
  return joinedLinks(site.migration).has(site.statement) ? commonLinks(site) : [];
}

/** rosbuild found libraries by file name in the lib/ folders, which a build no longer writes to. */
function linkItem(item: string, { migration, dialect }: Site): string | string[] {
  const trimmed = /^"\s|\s"$/.test(item) ? `"${unquote(item).trim()}"` : item;
  const written = unquote(trimmed);
  const file = /^(?:\$\{\w+(?:SOURCE_DIR|OUTPUT_DIRECTORY|PACKAGE_PATH)\}\/(?:lib\/)?)?lib([^/]+)\.(?:so|a)$/.exec(
    written,
  )?.[1];
  const name = file ?? written.replace(/^-l/, "");
  const own = findTarget(name, migration);
  if (own !== undefined) return name === written ? item : spell(own.rename(name), migration);
  const prebuilt = [`lib/lib${name}.so`, `lib/lib${name}.a`].find((each) => migration.contents.has(each));
  if (prebuilt !== undefined && file === undefined) return pathBelow(migration.sourceVariable, prebuilt);
  return dialect.foreignLink(name) ?? trimmed;
}

const linkLibraries: Rule = (site) => {
  const { command, args, migration, dialect } = site;
  const [name = ""] = args;
  const target = subject(site);
  const isOurs = target !== undefined || (hasVariable(name) && findTarget(name, migration) === undefined);
  // CMake refuses a target that is linked both with and without keywords.
  const scope = dialect.linkScope(target?.kind ?? "library");
  const items = mapArguments(command, (text, index) => {
    if (index === 0) return text;
    if (SCOPE.test(text)) return isOurs && scope.length === 0 ? [] : text;
    return text === name ? [] : linkItem(text, site);
  });
  const missing = postponedLinks(site).filter((link) => !items.args.some(({ text }) => text === link));
  const result = missing.length === 0 ? items : insertArguments(items, items.args.length - 1, missing);
  if (result.args.length === 1) return [];
  const linked = isOurs && !args.some((each) => SCOPE.test(each)) ? insertArguments(result, 0, scope) : result;
  const inner = innerLibrariesOf(migration).filter(({ statement }) => statement === site.statement);
  const paths = inner.map(({ project, library }) => [project, library].map((path) => cmakeArgument(path)));
  return [linked.text, ...paths.flatMap((each) => callWith("build_inner_library", [name], each))];
};

const innerLibrariesOf = once(({ listfiles, contents }: Migration) => innerLibraries(listfiles, contents.has));

export const linkRules: Rules = { target_link_libraries: linkLibraries };
