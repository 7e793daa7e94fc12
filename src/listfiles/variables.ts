// What an argument can stand for, as far as the text tells. No condition is tested and no command is run.
import { memoised } from "../system/memo.js";
import type { Command } from "./syntax.js";

/** Every text that an argument can become. A variable that the package does not set stays as `${name}`. */
export type Values = (argument: string) => readonly string[];

/** A command by its name in lower case, with its arguments as written. */
interface Call {
  readonly name: string;
  readonly args: readonly string[];
}

interface Assignment {
  readonly variable: string;
  readonly texts: readonly string[];
  readonly appends: boolean;
}

const REFERENCE = /\$\{([\w.+-]+)\}/g;

const MAX_VALUES = 500;
const MAX_DEPTH = 32;

/** An argument without its quotes or brackets, and with its escapes replaced. */
export function unquote(argument: string): string {
  const bracketed = /^\[(=*)\[\n?(.*)\]\1\]$/s.exec(argument)?.[2];
  return bracketed ?? argument.replace(/^"(.*)"$/s, "$1").replace(/\\([^\w;])/g, "$1");
}

export function hasVariable(text: string): boolean {
  return /\$\w*[{<]/.test(text);
}

export function argumentTexts(command: Command): string[] {
  return command.args.map(({ text }) => text);
}

export function possibleValues(calls: readonly Call[], projectName: string): Values {
  const assigned = assignments(calls);
  const known = new Map<string, readonly string[]>([["PROJECT_NAME", [projectName]]]);

  const ofVariable = (name: string, depth: number): readonly string[] => {
    const texts = assigned.get(name);
    if (!known.has(name) && texts !== undefined && depth < MAX_DEPTH) {
      known.set(name, []); // A variable that is added to itself gains nothing by that.
      known.set(name, [...new Set(texts.flatMap((text) => ofText(unquote(text), depth + 1)))].slice(0, MAX_VALUES));
    }
    return known.get(name) ?? [`\${${name}}`];
  };
  const ofText = (text: string, depth: number): string[] =>
    text.split(REFERENCE).reduce<string[]>(
      (starts, part, index) => {
        const ends = index % 2 === 0 ? [part] : ofVariable(part, depth);
        return starts.flatMap((start) => ends.map((end) => start + end)).slice(0, MAX_VALUES);
      },
      [""],
    );
  const cached = memoised((_: object, argument: string) => ofText(unquote(argument), 0));
  return (argument) => cached(known, argument);
}

/** The items that arguments stand for once these calls have run, if every one runs, and in this order. */
export function valuesAfter(calls: readonly Call[]): (args: readonly string[]) => string[] {
  const variables = new Map<string, readonly string[]>();
  const expand = (args: readonly string[]): string[] =>
    args
      .map((text) => unquote(text).replace(REFERENCE, (whole, name: string) => variables.get(name)?.join(";") ?? whole))
      .flatMap((list) => list.split(/\\?;/))
      .filter(Boolean);
  for (const { variable, texts, appends } of calls.flatMap((call) => assignmentIn(call) ?? [])) {
    const [name = ""] = expand([variable]);
    variables.set(name, [...(appends ? (variables.get(name) ?? []) : []), ...expand(texts)]);
  }
  return expand;
}

function assignmentIn({ name, args: [first = "", ...rest] }: Call): Assignment | undefined {
  if (name === "list" && first === "APPEND") return { variable: rest[0] ?? "", texts: rest.slice(1), appends: true };
  if (name !== "set") return undefined;
  return {
    variable: first,
    texts: rest.includes("CACHE") ? rest.slice(0, rest.indexOf("CACHE")) : rest,
    appends: false,
  };
}

/** The arguments that each variable is given anywhere: by `set`, `list`, `foreach`, or a call to a macro. */
function assignments(calls: readonly Call[]): Map<string, string[]> {
  const assigned = new Map<string, string[]>();
  const parameters = new Map<string, string[]>();
  const assign = (variable: string | undefined, texts: readonly string[]): void => {
    if (variable === undefined || texts.length === 0) return;
    const all = assigned.get(variable) ?? [];
    for (const text of texts) all.push(text);
    assigned.set(variable, all);
  };
  for (const { name, args } of calls) {
    const [first = "", ...rest] = args;
    const assignment = assignmentIn({ name, args });
    if (assignment !== undefined) assign(assignment.variable, assignment.texts);
    else if (name === "foreach" && rest[0] !== "RANGE" && rest[0] !== "IN") assign(first, rest);
    else if (name === "macro" || name === "function") parameters.set(first.toLowerCase(), rest);
    else parameters.get(name)?.forEach((parameter, index) => assign(parameter, args.slice(index, index + 1)));
  }
  return assigned;
}
