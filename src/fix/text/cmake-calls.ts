// The commands of a package's CMake files, with their places in the text.
import { join } from "node:path";
import { readListfiles, type Statement } from "../../listfiles/listfiles.js";
import type { Values } from "../../listfiles/variables.js";
import type { Project } from "../fix-rule.js";
import { indentAt, insert, lineAround, replace, textOf, type Edit, type Source, type Span } from "./source.js";

export interface Word extends Span {
  readonly text: string;
}

export interface CMakeCall extends Span, Statement {
  readonly source: Source;
  readonly words: readonly Word[];
}

export function cmakeCalls({ pkg, read }: Project): { calls: CMakeCall[]; values: Values } {
  const { scripts, statements, values } = readListfiles({
    name: pkg.name,
    dir: pkg.dir,
    read: (file) => read(join(pkg.dir, file))?.text,
    onProblems: () => undefined,
  });
  const starts = new Map(
    [...scripts.values()].flatMap(({ commands }) => {
      let end = 0;
      return commands.map((command) => [
        command,
        (end += command.lead.length + command.text.length) - command.text.length,
      ]);
    }),
  );
  const calls = statements.flatMap((statement) => {
    const { command, file } = statement;
    const [source, start = 0] = [read(join(pkg.dir, file)), starts.get(command)];
    let end = start + command.text.indexOf("(") + 1;
    const words = command.args.map(({ lead, text }) => ({
      text,
      start: end + lead.length,
      end: (end += lead.length + text.length),
    }));
    return source === undefined ? [] : { ...statement, source, start, end: start + command.text.length, words };
  });
  return { calls, values };
}

/** Takes a span out with the space before it, or with its line if nothing else is on that. */
export function removal(source: Source, { start, end }: Span): Edit {
  const [first, last] = [lineAround({ source, offset: start }), lineAround({ source, offset: end })];
  const [before, after] = [textOf(source, { ...first, end: start }), textOf(source, { ...last, start: end })];
  if (`${before}${after}`.trim() === "")
    return replace(source, { start: first.start, end: Math.min(last.end + 1, source.text.length) }, "");
  if (/^\s*$|["'(]$/.test(before))
    return replace(source, { start, end: end + after.length - after.trimStart().length }, "");
  return replace(source, { start: first.start + before.trimEnd().length, end }, "");
}

/** Puts commands below a call, with its margin. They are in capitals if it is. */
export function addBelow({ source, start, end, command }: CMakeCall, lines: readonly string[]): Edit {
  const margin = indentAt({ source, offset: start });
  const styled = (line: string): string =>
    /[a-z]/.test(command.name) ? line : line.replace(/^\w+/, (name) => name.toUpperCase());
  const rest = { start: end, end: lineAround({ source, offset: end }).end };
  const offset = /^\s*(?:#(?!\[).*)?$/.test(textOf(source, rest)) ? rest.end : end;
  return insert(source, offset, lines.map((line) => `\n${margin}${styled(line)}`).join(""));
}
