// Writes CMake commands as a person lays them out.
import { cmakeArgument } from "../../listfiles/syntax.js";

const WIDTH = 100;

/** A command on one line if it fits. Otherwise `head` stays on the first line, and each of `rest` gets its own. */
export function call(name: string, head: readonly string[] = [], rest: readonly string[] = []): string {
  const line = `${name}(${[...head, ...rest].join(" ")})`;
  return line.length <= WIDTH || rest.length === 0 ? line : tallCall(name, head, rest);
}

export function tallCall(name: string, head: readonly string[], rest: readonly string[]): string {
  return [`${name}(${head.join(" ")}`, ...rest.map((each) => indent(each)), ")"].join("\n");
}

/** The command, or nothing when it would have nothing to act on. */
export function callWith(name: string, head: readonly string[], rest: readonly string[]): string[] {
  return rest.length === 0 ? [] : [call(name, head, rest)];
}

/** A keyword with its values, as one of a command's `rest`; nothing when there are no values. */
export function section(keyword: string, values: readonly string[]): string[] {
  if (values.length === 0) return [];
  const line = [keyword, ...values].join(" ");
  return [line.length <= WIDTH - 2 ? line : [keyword, ...values.map((value) => indent(value))].join("\n")];
}

export function indent(text: string, by = "  "): string {
  return text.replace(/^(?=.)/gm, by);
}

export function ifBlock(condition: string, body: readonly string[], otherwise: readonly string[] = []): string[] {
  const inside = (lines: readonly string[]): string[] => lines.map((line) => indent(line));
  return [
    `if(${condition})`,
    ...inside(body),
    ...(otherwise.length > 0 ? ["else()", ...inside(otherwise)] : []),
    "endif()",
  ];
}

/** Joins groups of lines with one empty line between them, leaving out the empty groups. */
export function paragraphs(...groups: readonly (readonly string[])[]): string[] {
  return groups.filter((group) => group.length > 0).flatMap((group, index) => (index === 0 ? group : ["", ...group]));
}

export function fileText(lines: readonly string[]): string {
  return `${lines.join("\n")}\n`;
}

/** Quotes text for a target's property, where `;` would split it and `$<` would start an expression. */
export function propertyItem(text: string): string {
  return cmakeArgument(text.replaceAll("$<", () => "$<1:$><").replaceAll(";", "\\;"));
}

/** Quotes a path below the folder that a CMake variable holds. An absolute path stands for itself. */
export function pathBelow(variable: string, path: string, quote = cmakeArgument): string {
  if (path.startsWith("/")) return quote(path);
  if (path === ".") return `\${${variable}}`;
  return quote(path).replace(/^"?/, (opening) => `${opening}\${${variable}}/`);
}

/** Arguments for `target_compile_options` and its kind, which would drop a repeated word such as `-include`. */
export function optionItems(words: readonly string[]): string[] {
  const groups: string[][] = [];
  for (const word of words) {
    const previous = groups.at(-1);
    if (previous !== undefined && (!word.startsWith("-") || /^-X\w+$/.test(previous.join(" ")))) previous.push(word);
    else groups.push([word]);
  }
  const shellWord = (word: string): string => (/[\s"'\\]/.test(word) ? `"${word.replace(/["\\]/g, "\\$&")}"` : word);
  return groups.map((group) =>
    propertyItem(group.length > 1 ? `SHELL:${group.map(shellWord).join(" ")}` : group.join("")),
  );
}

/** Puts an argument inside a generator expression, which a `>` of its own must not end. */
export function inExpression(head: string, argument: string): string {
  return `"$<${head}:${argument.replace(/^"(.*)"$/s, "$1").replace(/(?<!\$<1:\$)>/g, () => "$<ANGLE-R>")}>"`;
}
