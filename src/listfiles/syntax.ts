// CMake's syntax, and none of its meaning: a parser that loses nothing, and quoting.
import { fail } from "../system/diagnostic.js";

export interface Argument {
  /** The white space and comments before it. */
  readonly lead: string;
  /** As written, with its quotes or brackets. A nested parenthesis is an argument of its own. */
  readonly text: string;
}

export interface Command {
  /** The white space and comments since the previous command. */
  readonly lead: string;
  /** As written. CMake ignores its case. */
  readonly name: string;
  readonly args: readonly Argument[];
  /** The white space and comments before the closing parenthesis. */
  readonly tail: string;
  /** The whole command as written, from its name to its closing parenthesis. */
  readonly text: string;
  readonly line: number;
}

/** Each command's `lead` and `text`, and then `tail`, add up to the file. */
export interface Script {
  readonly commands: readonly Command[];
  readonly tail: string;
}

const BLANK = /\s+|#(?!\[=*\[)[^\n]*|#\[(=*)\[.*?\]\1\]/sy;
const COMMAND_START = /([A-Za-z_]\w*)[ \t]*\(/y;
const BRACKETED = /\[(=*)\[.*?\]\1\]/sy;
const QUOTED = /"[^"\\]*(?:\\.[^"\\]*)*"/sy;
// Old CMake lets a bare argument hold `$(MAKE_VARIABLE)` and, after its start, "quoted text".
const BARE_PIECE = /\$\(\w*\)|\$|[^\s()#"\\$]+|\\.|"(?:\$\(\w*\)|[^\n()#"\\]|\\.)*"/sy;

class Scanner {
  offset = 0;
  line = 1;

  constructor(
    readonly text: string,
    private readonly file: string,
  ) {}

  get next(): string | undefined {
    return this.text[this.offset];
  }

  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const taken = pattern.exec(this.text)?.[0];
    if (taken === undefined) return undefined;
    this.offset += taken.length;
    this.line += taken.split("\n").length - 1;
    return taken;
  }

  takeAll(pattern: RegExp): string {
    const start = this.offset;
    while (this.take(pattern) !== undefined);
    return this.text.slice(start, this.offset);
  }

  blank(): string {
    const blank = this.takeAll(BLANK);
    return this.next === "#" ? this.fail("this bracket comment is never closed", "end it with ]]") : blank;
  }

  fail(message: string, hint: string, line = this.line): never {
    return fail(message, { file: this.file, line, hint });
  }
}

export function parseCMake(text: string, file: string): Script {
  const scanner = new Scanner(text, file);
  const commands: Command[] = [];
  for (;;) {
    const lead = scanner.blank();
    if (scanner.next === undefined) return { commands, tail: lead };
    commands.push(parseCommand(scanner, lead));
  }
}

function parseCommand(scanner: Scanner, lead: string): Command {
  const { offset, line } = scanner;
  const name = scanner.take(COMMAND_START)?.slice(0, -1).trimEnd();
  if (name === undefined) {
    const found = JSON.stringify(scanner.take(/\S{1,40}/y));
    scanner.fail(`expected a command, and found ${found}`, "a command is written name(arguments); # starts a comment");
  }
  const args: Argument[] = [];
  for (let depth = 1; ;) {
    const blank = scanner.blank();
    if (scanner.next === undefined) scanner.fail(`${name}( is never closed`, "add the missing )", line);
    const text = scanner.take(/[()]/y) ?? parseArgument(scanner);
    if (text === "(") depth++;
    if (text === ")" && --depth === 0) {
      return { lead, name, args, tail: blank, text: scanner.text.slice(offset, scanner.offset), line };
    }
    args.push({ lead: blank, text });
  }
}

function parseArgument(scanner: Scanner): string {
  if (scanner.next === '"') return scanner.take(QUOTED) ?? scanner.fail("this quote is never closed", 'add a "');
  if (scanner.take(/(?=\[=*\[)/y) !== undefined) {
    return scanner.take(BRACKETED) ?? scanner.fail("this bracket argument is never closed", "end it with ]]");
  }
  return scanner.takeAll(BARE_PIECE) || scanner.fail("the file ends with a backslash", "remove it");
}

/** Quotes any text as one literal argument, and leaves it bare when that is safe. */
export function cmakeArgument(text: string): string {
  return /^[\w+=:,./%-]+$/.test(text) ? text : `"${escapeCMake(text)}"`;
}

/** Escapes text for a place between double quotes. */
function escapeCMake(text: string): string {
  // Under old policies, @name@ refers to a variable.
  return text.replace(/[\\"$@]/g, "\\$&").replace(/[\n\r]/g, (end) => (end === "\n" ? "\\n" : "\\r"));
}
