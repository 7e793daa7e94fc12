import { FAILSAFE_SCHEMA, load, Type, type State, YAMLException } from "js-yaml";
import type { XmlRpcStruct, XmlRpcValue } from "../../ros/xmlrpc/value.js";
import { fail, type Place } from "../../system/diagnostic.js";
import { lineAt } from "../../system/json.js";
import { placed } from "../tags/placed.js";
import { correctScalar, findStrayCharacter, markedSpan, type Span } from "./yaml-dialect.js";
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
  const openings: number[] = [];
  const marked: Span[] = [];
  const listener = (event: string, state: State): void => {
    place.line = start.line + state.line;
    if (event === "open") {
      // The parser can open a node twice, while it finds out whether it is a key.
      if (openings.push(state.position) > 2 * MAX_NESTING) refuseNesting();
      return;
    }
    const node = { start: openings.pop() ?? 0, end: state.position };
    const span = state.kind === "scalar" ? markedSpan(text, node) : undefined;
    if (span === undefined || span.start === marked.at(-1)?.start) return;
    marked.push(span);
    if (typeof state.result === "string") state.result = correctScalar(text, span, state.result);
  };
  try {
    // With `json`, a repeated key replaces the earlier one, as in PyYAML.
    const document = placed(place, () => load(text, { schema, json: true, listener }));
    refuseStrayCharacter(text, marked, start);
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
  const found = lineAt(text, text.search(/^ *(-|[\w/]+:)?\u00a0[^\S\n]*\S/m));
  if (found === undefined) return;
  fail("this line has a no-break space (U+00A0)", { file, line: line + found - 1, hint: "retype its spaces" });
}

function refuseStrayCharacter(text: string, marked: readonly Span[], start: Required<Place>): void {
  const offset = findStrayCharacter(text, marked);
  if (offset === undefined) return;
  const place = { ...start, line: start.line + (lineAt(text, offset) ?? 1) - 1 };
  if (text[offset] === "\t") fail("rosparam allows no tab here", { ...place, hint: "use spaces, not tabs" });
  fail("this line has one of Unicode's own line breaks", { ...place, hint: "retype the line" });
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
    const struct: XmlRpcStruct = new Map();
    for (const key of Object.keys(node)) {
      characters += key.length;
      struct.set(key, copy((node as Record<string, unknown>)[key], depth + 1));
    }
    return struct;
  };
  return copy(document, 0);
}
