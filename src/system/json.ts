import { fail } from "./diagnostic.js";

/** Parses JSON that a person wrote, and fails with the line of a mistake. */
export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [reason = "", position] = (error as SyntaxError).message.split(/(?: in JSON)? at position (\d+)/);
    const offset = position === undefined ? text.search(/,\s*\]/) : Number(position);
    const line = lineAt(text, offset);
    const hint = "JSON has double quotes, no comments, and no comma before a closing bracket";
    return fail(`this is not valid JSON: ${reason.replace(/\s+/g, " ")}`, { file, line, hint });
  }
}

export function lineAt(text: string, offset: number): number | undefined {
  return offset < 0 ? undefined : text.slice(0, offset).split("\n").length;
}
