import { Argument, type Command, Option } from "commander";
import { fail } from "../../system/diagnostic.js";
import { defineCommand, suggesting } from "../command.js";
import type { Query, QueryOptions } from "./query.js";

/** What sets `pack` and `stack` apart. */
export interface Tool {
  readonly name: string;
  readonly kind: "package" | "stack";
  readonly examples: readonly string[];
  readonly queries: readonly Query[];
}

export interface Arguments extends QueryOptions {
  readonly command?: string;
  readonly package?: string;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

const queryOptions: Readonly<Record<keyof QueryOptions, readonly [flags: string, description: string]>> = {
  depsOnly: ["--deps-only", "leave out the package's own exports"],
  lang: ["--lang <tag>", "export: the element to read"],
  attrib: ["--attrib <name>", "export, plugins: the attribute to read"],
  top: ["--top <package>", "plugins: only this package and what it depends on"],
  target: ["--target <name>", "depends-why: where the chains end"],
  length: ["--length <count>", "profile: how many folders to show"],
  zombieOnly: ["--zombie-only", "profile: only folders that hold no manifest"],
};

export function defineTool({ name, kind, examples, queries }: Tool): Command {
  const description = `Answers as ros${name} does. With no name, a question is about the ${kind} around this folder.`;
  const rows = queries.map((query) => `  ${query.names.join(", ").padEnd(36)}${query.summary}`);
  const names = queries.flatMap((query) => query.names);
  const command = defineCommand(name, description, examples)
    .addHelpText("after", `\nCommands:\n${rows.join("\n")}`)
    .addArgument(suggesting(new Argument("[command]"), names))
    .argument(`[${kind}]`)
    .addOption(new Option("--command <command>").hideHelp())
    .addOption(new Option("--package <name>").hideHelp());
  for (const [flags, text] of Object.values(queryOptions)) {
    if (kind === "package" || /target|length|zombie/.test(flags)) command.option(flags, text);
  }
  return command.option("--json", "print the answer as JSON").option("-q, --quiet", "print no errors or warnings");
}

export function readArguments(parser: Command, args: readonly string[]): Arguments {
  const known = [...parser.options.flatMap(({ long }) => long ?? []), "--help"];
  const spelledOut = args.map((word) => spellOut(word, known));
  const given = spelledOut.flatMap((word) => (word === "-q" ? "--quiet" : (/^--[^=]+/.exec(word) ?? [])));
  const repeated = given.find((option, index) => given.indexOf(option) !== index);
  if (repeated !== undefined) parser.error(`error: option '${repeated}' is given more than once`);

  const [command, name] = parser.parse(spelledOut, { from: "user" }).args;
  return { command, package: name, ...parser.opts<Arguments>() };
}

/** Fails unless the command takes what it was given, and was given what it needs. */
export function checkArguments(query: Query, given: Arguments): void {
  const { names, takesName, required = [], optional = [], ignored = [] } = query;
  const hint = `usage: ${[
    names[0],
    ...required.map((key) => queryOptions[key][0]),
    ...optional.map((key) => `[${queryOptions[key][0]}]`),
    ...(takesName ? ["[name]"] : []),
  ].join(" ")}`;
  if (!takesName && given.package !== undefined) fail(`${names[0]} takes no name`, { hint });
  for (const key of Object.keys(queryOptions) as (keyof QueryOptions)[]) {
    const flag = queryOptions[key][0].split(" ")[0];
    if (!given[key] && required.includes(key)) fail(`${names[0]} needs ${flag}`, { hint });
    if (given[key] && ![...required, ...optional, ...ignored].includes(key))
      fail(`${names[0]} does not take ${flag}`, { hint });
  }
}

/** The stock tools accept any start of an option's name that fits only one. */
function spellOut(word: string, known: readonly string[]): string {
  return word.replace(/^--[^=]+/, (start) => {
    const [only, ...others] = known.filter((option) => option.startsWith(start));
    return only !== undefined && others.length === 0 ? only : start;
  });
}
