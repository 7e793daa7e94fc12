// Follows CMake code through its branches, loops, macros and files, without doing anything that it says.
import { dirname } from "node:path";

import { parseCMake, type Command } from "../../listfiles/syntax.js";
import { diagnostic, diagnosticsOf, type Place } from "../../system/diagnostic.js";
import { readText } from "../../system/text.js";
import { isKnown, UNKNOWN, type Lack, type Outline } from "../outline.js";
import { evaluate } from "./conditions.js";
import type { Scope, Variables } from "./cmake-scope.js";

type Jump = "return" | "break" | "continue" | undefined;

interface Code {
  readonly commands: readonly Command[];
  readonly file: string;
}

export interface Guide {
  /** Takes note of a command that is no part of the control flow, by its name in lower case. */
  readonly follow: (name: string, words: readonly string[]) => Promise<void> | void;
  readonly mayAppear: (path: string) => boolean;
  /** Findings in an installed file are placed at the line that led there. */
  readonly isInstalled: (file: string) => boolean;
}

const MOST_COMMANDS = 100_000;
const MOST_DEPTH = 40;
const MOST_ROUNDS = 2000;
const OPENS = /^(if|foreach|while|macro|function)$/;
const CLOSES = /^end(if|foreach|while|macro|function)$/;

export class Reader {
  /** The line that is being read. */
  place: Place;
  /** How many undecided conditions the line is under. */
  doubts = 0;
  /** The variables of the callers, innermost last. */
  readonly parents: Variables[] = [];
  readonly #definitions = new Map<string, Code & { parameters: readonly string[]; isMacro: boolean }>();
  /** The states in which the current file, function or loop may have been left already. */
  #exits: Variables[] = [];
  #depth = 0;
  #steps = 0;

  constructor(
    readonly outline: Outline,
    readonly scope: Scope,
    private readonly guide: Guide,
  ) {
    this.place = { file: outline.pkg.dir };
  }

  get isCertain(): boolean {
    return this.doubts === 0 && this.#exits.length === 0;
  }

  /** CMake would stop here. The reading goes on, so that one run finds all. */
  stop(message: string, { hint, ...kind }: Pick<Lack, "hint" | "wanted" | "isOfVersion">, isSure = true): void {
    const severity = this.isCertain && isSure ? "error" : "warning";
    this.outline.problems.push({ ...diagnostic(severity, message, { ...this.place, hint }), ...kind });
  }

  /** Some code cannot be followed, and may do anything. */
  passOver(what: string): void {
    this.scope.isOpaque = true;
    this.outline.isComplete = false;
    this.outline.unchecked.push(what);
  }

  async readFile(file: string, text?: string): Promise<void> {
    let commands;
    try {
      ({ commands } = parseCMake(text ?? readText(file), file));
    } catch (error) {
      const severity = this.isCertain ? "error" : "warning";
      this.outline.problems.push(...diagnosticsOf(error).map((each) => ({ ...each, severity }) as const));
      return this.passOver("a CMake file that cannot be read");
    }
    const own = { CMAKE_CURRENT_LIST_FILE: file, CMAKE_CURRENT_LIST_DIR: dirname(file) };
    await this.#with(own, () => this.#unit(() => this.#run({ commands, file })));
  }

  /** As for a function or a subdirectory: only the cache, the environment and PARENT_SCOPE reach the caller. */
  async inOwnScope(work: () => Promise<unknown>): Promise<void> {
    this.parents.push(new Map(this.scope.variables));
    await work();
    const outer = this.parents.pop() as Variables;
    for (const [name, value] of this.scope.variables) if (name.includes("{")) outer.set(name, value);
    this.scope.variables = outer;
  }

  async #with<T>(values: Readonly<Record<string, string>>, work: () => Promise<T>): Promise<T> {
    const before = Object.keys(values).map((name) => [name, this.scope.variables.get(name)] as const);
    for (const [name, value] of Object.entries(values)) this.scope.set(name, value);
    const result = await work();
    for (const [name, value] of before) this.scope.set(name, value);
    return result;
  }

  /** A file, a function or a loop, which a jump leaves. */
  async #unit<T>(work: () => Promise<T>): Promise<T | undefined> {
    if (this.#depth >= MOST_DEPTH) return void this.passOver("CMake code that is nested too deeply");
    const { doubts, place } = this;
    const exits = this.#exits;
    this.doubts += exits.length;
    this.#exits = [];
    this.#depth++;
    const result = await work();
    this.#depth--;
    if (this.#exits.length > 0) this.scope.merge([this.scope.variables, ...this.#exits]);
    [this.#exits, this.doubts, this.place] = [exits, doubts, place];
    return result;
  }

  async #run({ commands, file }: Code): Promise<Jump> {
    for (let at = 0; at < commands.length; at++) {
      if (++this.#steps > MOST_COMMANDS) return void this.passOver("CMake code that goes on too long");
      const command = commands[at] as Command;
      const name = command.name.toLowerCase();
      if (!this.guide.isInstalled(file)) this.place = { file, line: command.line };
      if (name === "return" || name === "break" || name === "continue") return name;
      let jump: Jump;
      if (OPENS.test(name)) {
        const marks = marksOf(commands, at);
        const parts = marks.slice(0, -1).map((mark, index) => ({
          head: commands[mark] as Command,
          commands: commands.slice(mark + 1, marks[index + 1]),
          file,
        }));
        jump = await (name === "if" ? this.#branch(parts) : this.#block(name, parts[0] as Code & { head: Command }));
        at = marks.at(-1) as number;
      } else jump = await this.#call(name, this.#words(command));
      if (jump !== undefined) return jump;
    }
    return undefined;
  }

  #words({ args }: Command): string[] {
    return this.scope.expand(args).map(({ text }) => text);
  }

  async #branch([first, ...others]: readonly (Code & { head: Command })[]): Promise<Jump> {
    if (first === undefined) return undefined;
    const { scope, guide } = this;
    const truth = /^else$/i.test(first.head.name) || evaluate(scope.expand(first.head.args), { ...guide, scope });
    if (truth !== undefined) return truth ? this.#run(first) : this.#branch(others);
    await this.#either(
      () => this.#run(first),
      () => this.#branch(others),
    );
    return undefined;
  }

  async #either(...ways: (() => Promise<Jump>)[]): Promise<void> {
    const start = this.scope.variables;
    const ends: Variables[] = [];
    this.doubts++;
    for (const way of ways) {
      this.scope.variables = new Map(start);
      const jump = await way();
      (jump === undefined ? ends : this.#exits).push(this.scope.variables);
    }
    this.doubts--;
    this.scope.merge(ends.length > 0 ? ends : [start]);
  }

  async #block(name: string, body: Code & { head: Command }): Promise<Jump> {
    const [variable = "", ...words] = this.#words(body.head);
    if (name === "macro" || name === "function") {
      this.#definitions.set(variable.toLowerCase(), { ...body, parameters: words, isMacro: name === "macro" });
      return undefined;
    }
    const items = name === "while" ? [UNKNOWN] : loopItems(words, this.scope);
    const round = (item: string): Promise<Jump> =>
      this.#with(name === "while" ? {} : { [variable]: item }, () => this.#run(body));
    return this.#unit(async () => {
      for (const item of items) {
        if (item === UNKNOWN)
          await this.#either(
            () => round(item),
            () => Promise.resolve(undefined),
          );
        const jump = item === UNKNOWN ? undefined : await round(item);
        if (jump === "break" || jump === "return") return jump === "return" ? jump : undefined;
      }
      return undefined;
    });
  }

  async #call(name: string, words: readonly string[]): Promise<Jump> {
    const definition = this.#definitions.get(name);
    if (definition === undefined) return void (await this.guide.follow(name, words));
    const { parameters, isMacro } = definition;
    const values = {
      ...Object.fromEntries(words.map((word, index) => [`ARGV${index}`, word])),
      ...Object.fromEntries(parameters.map((parameter, index) => [parameter, words[index] ?? ""])),
      ARGV: words.join(";"),
      ARGN: words.slice(parameters.length).join(";"),
      ARGC: words.every(isKnown) ? String(words.length) : UNKNOWN,
    };
    const run = (): Promise<Jump> => this.#with(values, () => this.#unit(() => this.#run(definition)));
    return isMacro ? run() : void (await this.inOwnScope(run));
  }
}

/** The positions of a block's opening command, of its `else` and `elseif`, and of its end. */
function marksOf(commands: readonly Command[], start: number): number[] {
  const marks = [start];
  for (let at = start + 1, depth = 0; at < commands.length; at++) {
    const name = commands[at]?.name.toLowerCase() ?? "";
    if (CLOSES.test(name) && depth-- === 0) return [...marks, at];
    if (OPENS.test(name)) depth++;
    if (depth === 0 && /^else(if)?$/.test(name)) marks.push(at);
  }
  return [...marks, commands.length];
}

function loopItems(words: readonly string[], scope: Scope): readonly string[] {
  const [first, second, ...rest] = words;
  let items = words;
  if (first === "RANGE") items = [UNKNOWN];
  if (first === "IN" && second === "ITEMS") items = rest;
  else if (first === "IN") {
    items = second === "LISTS" && !rest.includes("ITEMS") ? rest.flatMap((name) => scope.list(name)) : [UNKNOWN];
  }
  return items.length > MOST_ROUNDS ? [...items.slice(0, MOST_ROUNDS), UNKNOWN] : items;
}
