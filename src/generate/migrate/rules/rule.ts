import type { Command } from "../../../listfiles/syntax.js";
import type { Statement } from "../../../listfiles/listfiles.js";
import type { Dialect, Migration } from "../migration.js";

/** One command on its way to another format. */
export interface Site {
  /** As the package has it. */
  readonly statement: Statement;
  /** Brought up to date, with its references to targets and variables already replaced. */
  readonly command: Command;
  readonly args: readonly string[];
  readonly migration: Migration;
  readonly dialect: Dialect;
}

/** Gives the commands that take one command's place. */
export type Rule = (site: Site) => readonly string[];

/** By the command's name in lower case. */
export type Rules = Readonly<Record<string, Rule>>;

export const keep: Rule = ({ command }) => [command.text];
export const drop: Rule = () => [];

/** Leaves the command as a comment, and says so. */
export function giveUp({ statement, migration }: Site, reason: string, hint?: string): string[] {
  migration.report("warning", statement, `${statement.command.name}() is not translated: ${reason}`, hint);
  return [`# TODO: not translated: ${reason}`, ...statement.command.text.split("\n").map((line) => `# ${line}`)];
}
