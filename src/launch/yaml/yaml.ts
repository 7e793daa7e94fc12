import { FAILSAFE_SCHEMA, load, Type, YAMLException } from "js-yaml";
import type { XmlRpcValue } from "../../ros/xmlrpc/value.js";
import { fail, type Place } from "../../system/diagnostic.js";
import { placed } from "../tags/placed.js";
import { scalarTypes } from "./yaml-scalars.js";

const MAX_NESTING = 64;
const MAX_VALUES = 1_000_000;
const MAX_CHARACTERS = 64 * 1024 * 1024;

/** A typed scalar that is still its own text when it is used as a key, so `on:` and `010:` name what they say. */
class Scalar extends String {
  constructor(
    text: string,
    readonly value: XmlRpcValue,
  ) {
    super(text);
  }
}

function scalarType({ tag, read }: (typeof scalarTypes)[number], resolve: (text: string) => boolean): Type {
  const construct = (source: string | null): Scalar => {
    const text = source ?? "";
    const value = read(text);
    return value === undefined ? fail(`"${text}" is not a valid ${/\w+$/.exec(tag)?.[0]}`) : new Scalar(text, value);
  };
  return new Type(tag, { kind: "scalar", resolve, construct });
}

const schema = FAILSAFE_SCHEMA.extend({
  implicit: [
    new Type("tag:yaml.org,2002:merge", { kind: "scalar", resolve: (text) => text === "<<" }),
    ...scalarTypes.map((type) => scalarType(type, (text) => type.implicit?.test(text) ?? false)),
  ],
  explicit: scalarTypes.map((type) => scalarType(type, () => true)),
});

/** Reads one YAML document as rosparam does. `start` is where its first line stands. */
export function parseYaml(text: string, start: Required<Place>): XmlRpcValue {
  refuseNoBreakSpace(text, start);
  const place = { ...start };
  let nesting = 0;
  const listener = (event: string, state: { line: number }): void => {
    place.line = start.line + state.line;
    nesting += event === "open" ? 1 : -1;
    // The parser can open a node twice, while it finds out whether it is a key.
    if (nesting > 2 * MAX_NESTING) refuseNesting();
  };
  try {
    // With `json`, a repeated key replaces the earlier one, as in PyYAML.
    const document = placed(place, () => load(text, { schema, json: true, listener }));
    return placed(start, () => expand(document));
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const line = start.line + ((error.mark as YAMLException["mark"] | undefined)?.line ?? 0);
    const hint = /^ *\t/m.test(text) ? "indent with spaces, not tabs" : "check the indentation, brackets and quotes";
    return fail(`the YAML is not valid: ${error.reason}`, { file: start.file, line, hint });
  }
}

/** Text pasted from a web page has these where YAML needs spaces, and they would silently become part of a key. */
function refuseNoBreakSpace(text: string, { file, line }: Required<Place>): void {
  const index = text.split("\n").findIndex((each) => /^ *(-|[\w/]+:)?\u00a0\s*\S/.test(each));
  if (index >= 0)
    fail("this line has a no-break space (U+00A0)", { file, line: line + index, hint: "retype its spaces" });
}

function refuseNesting(): never {
  return fail(`the YAML nests deeper than the limit of ${MAX_NESTING}`, { hint: "does an alias refer to itself?" });
}

/** Copies out what aliases share, within limits, since a few lines of aliases can stand for billions of values. */
function expand(document: unknown): XmlRpcValue {
  let [values, characters] = [0, 0];
  const copy = (node: unknown, depth: number): XmlRpcValue => {
    if (depth > MAX_NESTING) refuseNesting();
    if (typeof node === "string" || node instanceof Scalar) characters += node.length;
    if (++values > MAX_VALUES || characters > MAX_CHARACTERS) {
      fail(`the YAML expands past the limit of ${MAX_VALUES} values or ${MAX_CHARACTERS / 2 ** 20} MiB`, {
        hint: "look for aliases that repeat other aliases",
      });
    }
    if (node === null || node === undefined) return null;
    if (typeof node === "string") return node;
    if (node instanceof Scalar) return node.value;
    if (Array.isArray(node)) return node.map((item) => copy(item, depth + 1));
    // What the parser makes of a template's {{name}} that was never filled in.
    if (Object.hasOwn(node, String({}))) fail("a dictionary is used as a key", { hint: "put the value in quotes" });
    const entries = Object.entries(node);
    for (const [key] of entries) characters += key.length;
    return new Map(entries.map(([key, item]) => [key, copy(item, depth + 1)]));
  };
  return copy(document, 0);
}
