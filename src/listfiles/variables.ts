// What an argument can stand for, as far as the text tells. No condition is tested and no command is run.
import type { Command } from "./syntax.js";

/** Every text that an argument can become. A variable that the package does not set stays as `${name}`. */
export type Values = (argument: string) => readonly string[];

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

export function possibleValues(commands: readonly Command[], projectName: string): Values {
  const assigned = assignments(commands);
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
    text.split(/\$\{([\w.+-]+)\}/).reduce<string[]>(
      (starts, part, index) => {
        const ends = index % 2 === 0 ? [part] : ofVariable(part, depth);
        return starts.flatMap((start) => ends.map((end) => start + end)).slice(0, MAX_VALUES);
      },
      [""],
    );
  return (argument) => ofText(unquote(argument), 0);
}

/** The arguments that each variable is given anywhere: by `set`, `list`, `foreach`, or a call to a macro. */
function assignments(commands: readonly Command[]): Map<string, string[]> {
  const assigned = new Map<string, string[]>();
  const parameters = new Map<string, string[]>();
  const assign = (variable: string | undefined, texts: readonly string[]): void => {
    if (variable === undefined || texts.length === 0) return;
    assigned.set(variable, [...(assigned.get(variable) ?? []), ...texts]);
  };
  for (const command of commands) {
    const name = command.name.toLowerCase();
    const args = argumentTexts(command);
    const [first = "", ...rest] = args;
    if (name === "set") assign(first, rest.includes("CACHE") ? rest.slice(0, rest.indexOf("CACHE")) : rest);
    else if (name === "list" && first === "APPEND") assign(rest[0], rest.slice(1));
    else if (name === "foreach" && rest[0] !== "RANGE" && rest[0] !== "IN") assign(first, rest);
    else if (name === "macro" || name === "function") parameters.set(first.toLowerCase(), rest);
    else parameters.get(name)?.forEach((parameter, index) => assign(parameter, args.slice(index, index + 1)));
  }
  return assigned;
}
