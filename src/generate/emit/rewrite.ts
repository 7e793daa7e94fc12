// Replaces commands in a CMake file, and keeps the comments and the layout around them.
import type { Argument, Command, Script } from "../../listfiles/syntax.js";
import { indent } from "./cmake-layout.js";

export interface Replacement {
  /** What stands in the command's place, an item for each command. None removes it. */
  readonly lines: readonly string[];
  /** A condition to put it under. Neighbours with the same one share an `if`. */
  readonly guard?: string;
}

interface Piece extends Replacement {
  /** The whole lines of comments and space above the command. */
  readonly above: string;
  readonly margin: string;
  /** The rest of the command's last line. */
  readonly after: string;
}

function isChanged({ commands }: Script, replace: (command: Command) => Replacement): boolean {
  return commands.some((command) => {
    const { lines, guard } = replace(command);
    return guard !== undefined || lines.join("\n") !== command.text;
  });
}

function scriptText({ commands, tail }: Script): string {
  return commands.map(({ lead, text }) => lead + text).join("") + tail;
}

/** `tidy` may change each stretch of comments between two commands. */
export function rewrite(
  script: Script,
  replace: (command: Command) => Replacement,
  tidy: (comments: string) => string = String,
): string {
  if (!isChanged(script, replace)) return scriptText(script);
  const gaps = [`\n${script.commands[0]?.lead ?? script.tail}`, ...script.commands.slice(1).map(({ lead }) => lead)];
  if (script.commands.length > 0) gaps.push(script.tail);
  const pieces: Piece[] = [];
  let carried = "";
  let hasGap = false;
  const settled = (comments: string): string => {
    const tidied = tidy(comments);
    return hasGap || tidied !== comments ? tidied.replace(/^([ \t]*\n){2,}/gm, "\n") : comments;
  };
  script.commands.forEach((command, index) => {
    const { lines, guard } = replace(command);
    const { above, margin } = splitGap(gaps[index] ?? "");
    const { after } = splitGap(gaps[index + 1] ?? "");
    const orphans = lostComments(command, lines).concat(lines.length === 0 && after.trim() ? [after.trim()] : []);
    carried += above + orphans.map((comment) => `${margin}${comment}\n`).join("");
    hasGap ||= lines.length === 0;
    if (lines.length === 0) return;
    const isSpaced = pieces.at(-1)?.lines.at(-1) === "";
    pieces.push({
      lines,
      guard,
      above: isSpaced ? settled(carried).replace(/^\n/, "") : settled(carried),
      margin,
      after,
    });
    [carried, hasGap] = ["", false];
  });
  const { above, margin } = splitGap(gaps.at(-1) ?? "");
  const end = settled(carried + above + margin);
  return (
    pieces.map((piece, index) => render(piece, pieces[index - 1], pieces[index + 1])).join("") +
    (hasGap ? end.replace(/(^|\n)\s*$/, "$1") : end)
  );
}

/** A gap holds the end of one command's line, then whole lines, then the next command's margin. */
function splitGap(gap: string): Pick<Piece, "after" | "above" | "margin"> {
  const [after = ""] = /^(?:#\[(=*)\[.*?\]\1\]|[^\n])*/s.exec(gap) ?? [];
  const rest = gap.slice(after.length + 1);
  const margin = /[ \t]*$/.exec(rest.slice(rest.lastIndexOf("\n") + 1))?.[0] ?? "";
  return { after, above: rest.slice(0, rest.length - margin.length), margin };
}

/** The comments between a command's arguments that its replacement does not hold. */
function lostComments({ args, tail }: Command, lines: readonly string[]): string[] {
  const comments = [...args.map(({ lead }) => lead), tail].map((blank) => blank.trim());
  return comments.filter((comment) => comment !== "" && !lines.some((line) => line.includes(comment)));
}

function render({ lines, guard, above, margin, after }: Piece, previous?: Piece, next?: Piece): string {
  const opens = guard !== undefined && previous?.guard !== guard;
  const closes = guard !== undefined && next?.guard !== guard;
  const inset = guard === undefined ? "" : "  ";
  // A line break between quotes is part of the text, and must not gain a margin.
  const shift = (text: string): string => (/["[]/.test(text) ? inset + text : indent(text, inset));
  const body = lines.map((line) => (line === "" ? "" : margin + shift(line)));
  body[0] += after;
  return [
    opens ? `${above}${margin}if(${guard})\n` : indent(above, inset),
    `${body.join("\n")}\n`,
    closes ? `${margin}endif()\n` : "",
  ].join("");
}

/** The command under another name or with other arguments, laid out as it was. */
export function respell(command: Command, name: string, args: readonly Argument[] = command.args): Command {
  // Arguments that were aligned after the old name would now hang in the air.
  const realign = (blank: string): string => (name === command.name ? blank : blank.replace(/\n[ \t]{9,}$/, "\n  "));
  const placed = args.map(({ lead, text }, index) => ({
    lead: index === 0 && lead === " " && command.args[0]?.lead !== " " ? "" : realign(lead),
    text,
  }));
  const tail = realign(command.tail);
  return {
    ...command,
    name,
    args: placed,
    tail,
    text: `${name}${/^\w+([ \t]*)/.exec(command.text)?.[1] ?? ""}(${placed.map(({ lead, text }) => lead + text).join("")}${tail})`,
  };
}

/** Replaces each argument with any number of others. The command is returned as it is when nothing changes. */
export function mapArguments(
  command: Command,
  change: (text: string, index: number) => string | readonly string[],
): Command {
  let carried = "";
  const args = command.args.flatMap(({ lead, text }, index) => {
    const texts = [change(text, index)].flat();
    const kept = texts.map((each, position) => ({ lead: position === 0 ? carried + lead : " ", text: each }));
    carried = texts.length > 0 ? "" : carried + (lead.includes("#") ? lead : "");
    return kept;
  });
  const same =
    args.length === command.args.length && args.every(({ text }, index) => text === command.args[index]?.text);
  return same ? command : respell({ ...command, tail: carried + command.tail }, command.name, args);
}

/** Adds arguments after the one at `index`. */
export function insertArguments(command: Command, index: number, texts: readonly string[]): Command {
  const last = command.args.length - 1;
  const lineBreak = index === last ? /\n[ \t]*$/.exec(command.args[last]?.lead ?? "")?.[0] : undefined;
  const added = texts.map((text) => ({ lead: lineBreak ?? " ", text }));
  return respell(command, command.name, command.args.toSpliced(index + 1, 0, ...added));
}
