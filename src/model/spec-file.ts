// Reads a tsbuild.json, and says what is wrong with it by key and line.
import * as z from "zod";
import { diagnostic, DiagnosticError, fail, type Diagnostic } from "../system/diagnostic.js";
import { warnOfGuess } from "../system/encodings/guesses.js";
import { parseJson } from "../system/json.js";
import { didYouMean } from "../system/suggest.js";
import { readDecoded } from "../system/text.js";
import { SPEC_VERSION, specSchema, type Spec } from "./schema.js";

export type KeyPath = readonly PropertyKey[];

export interface SpecFile {
  readonly spec: Spec;
  /** An error about one key. The message completes a sentence that starts with the key. */
  readonly complain: (path: KeyPath, message: string, hint?: string) => Diagnostic;
}

const MAX_NESTING = 32;

export function readSpecFile(file: string): SpecFile {
  const { text, guess } = readDecoded(file);
  if (guess) warnOfGuess(guess, { file });
  const json = parseJson(text, file);
  const lines = keyLines(text, file);
  const complain: SpecFile["complain"] = (path, message, hint) => {
    const line = lines.get(keyName(path)) ?? lines.get(keyName(path.slice(0, -1)));
    return diagnostic("error", `${keyName(path)} ${message}`, { file, line, hint });
  };
  const result = specSchema.safeParse(json, { reportInput: true });
  if (result.success) return { spec: result.data, complain };
  throw new DiagnosticError(result.error.issues.flatMap((issue) => explain(issue, complain)));
}

function keyName(path: KeyPath): string {
  return path.length === 0 ? "the file" : z.core.toDotPath(path);
}

/** The line of each key and item in valid JSON. Refuses a repeated key, which JSON.parse would let pass. */
function keyLines(text: string, file: string): Map<string, number> {
  const lines = new Map<string, number>();
  const path: (string | number)[] = [];
  let line = 1;
  let previous = "";
  for (const [token] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[^\s"[\]{},:]+|[[\]{},:\n]/g)) {
    if (token === "\n") {
      line++;
      continue;
    }
    const last = path.at(-1);
    if (token === "}" || token === "]") path.pop();
    else if (["{", "[", ","].includes(previous)) {
      path[path.length - 1] = typeof last === "number" ? last + 1 : (JSON.parse(token) as string);
      const key = keyName(path);
      if (lines.has(key)) fail(`${key} is given twice`, { file, line, hint: "merge the two" });
      lines.set(key, line);
    }
    if (token === "{" || token === "[") path.push(token === "{" ? "" : -1);
    if (path.length > MAX_NESTING) fail(`this is nested over the limit of ${MAX_NESTING} levels`, { file, line });
    previous = token;
  }
  return lines;
}

function explain(issue: z.core.$ZodIssue, complain: SpecFile["complain"]): Diagnostic[] {
  const { path } = issue;
  if (keyName(path) === "version") {
    const newer = typeof issue.input === "number" && issue.input > SPEC_VERSION;
    const hint = newer ? "this file needs a newer tsbuild" : `write "version": ${SPEC_VERSION}`;
    return [complain(path, `must be ${SPEC_VERSION}`, hint)];
  }
  switch (issue.code) {
    case "unrecognized_keys": {
      const known = keysAt(path);
      const hint = (key: string): string => didYouMean(key, known) ?? `the keys here are ${known.join(", ")}`;
      return issue.keys.map((key) => complain([...path, key], "is not a known key", hint(key)));
    }
    case "invalid_type": {
      const expected = `${/^[aeiou]/.test(issue.expected) ? "an" : "a"} ${issue.expected}`;
      return [complain(path, issue.input === undefined ? `is missing: give ${expected}` : `must be ${expected}`)];
    }
    case "invalid_value":
      return [complain(path, `must be one of ${issue.values.join(", ")}`)];
    case "invalid_union": {
      const kinds = specSchema.shape.tests.unwrap().element.options.map((option) => option.shape.kind.value);
      return [complain(path, `must be one of ${kinds.join(", ")}`)];
    }
    default:
      return [complain(path, issue.message)];
  }
}

/** Objects occur only at the top, and as the items of its lists. */
function keysAt([list]: KeyPath): string[] {
  if (list === undefined) return Object.keys(specSchema.shape);
  const { element } = specSchema.shape[list as "libraries" | "tests"].unwrap();
  const objects = "options" in element ? element.options : [element];
  return [...new Set(objects.flatMap((object) => Object.keys(object.shape)))];
}
