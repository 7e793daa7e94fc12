import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { canonicalName, joinNames } from "../../ros/names.js";
import type { XmlRpcValue } from "../../ros/xmlrpc/value.js";
import { displayPath, fail, type Place } from "../../system/diagnostic.js";
import { dependsOnEncoding, warnOfGuess } from "../../system/encodings/guesses.js";
import { isFile, statOf } from "../../system/files.js";
import { readDecoded } from "../../system/text.js";
import { readXmlText } from "../../system/xml/xml.js";
import { commandOutput } from "./param-command.js";
import { guessType, readBool } from "./param-types.js";
import { readFloat, readInt, strip } from "../python/numbers/conversions.js";
import { checkLength } from "../python/values.js";
import { splitWords, substitute } from "./substitute.js";
import type { Tag, TagReader } from "./tag.js";

const SOURCES = ["value", "textfile", "binfile", "command"] as const;
const TYPES = ["auto", "str", "string", "int", "double", "bool", "boolean", "yaml"] as const;

/** Inside a node, every `<param>` is private to it. */
export function paramTag(insideNode: boolean): TagReader {
  return {
    attributes: ["name", "type", ...SOURCES],
    async read(tag) {
      const { namespace, privateParams } = tag.scope;
      const written = tag.element.attributes.name ?? tag.present("name");
      tag.useText(written);
      const name = substitute(strip(written), tag.scope);
      const value = await readValue(tag);
      if (!insideNode && !name.startsWith("~")) return setParam(tag, joinNames(namespace, name), value);
      privateParams.set(canonicalName(`/${name.replace(/^~/, "")}`), { place: tag.place, value });
    },
  };
}

async function readValue(tag: Tag): Promise<XmlRpcValue> {
  const [source, ...others] = SOURCES.filter((each) => tag.element.attributes[each] !== undefined);
  if (source === undefined || others.length > 0) fail(`<param> needs exactly one of ${SOURCES.join(", ")}`);
  switch (source) {
    case "value":
      return convert(tag, strip(tag.present(source)));
    case "textfile":
      return convert(tag, readTextFile(existingFile(tag, source)));
    case "command":
      return convert(tag, await commandOutput(splitWords(tag.required(source), tag.scope), tag.scope));
    case "binfile": {
      const file = existingFile(tag, source);
      checkLength(statOf(file)?.size ?? 0);
      return readFileSync(file);
    }
  }
}

async function convert(tag: Tag, text: string): Promise<XmlRpcValue> {
  if (tag.element.attributes.type?.includes("$("))
    fail("roslaunch substitutes nothing in a type", { hint: "write it out" });
  const type = tag.choice("type", TYPES, (name) => (name || "auto").trim().toLowerCase()) ?? "auto";
  const refuse = (): never =>
    fail(`"${text.slice(0, 80)}" is not a valid ${type}`, { hint: "correct it, or its type" });
  switch (type) {
    case "auto":
      return guessType(text);
    case "str":
    case "string":
      return text;
    case "int":
      return readInt(text) ?? refuse();
    case "double":
      return readFloat(text) ?? refuse();
    case "bool":
    case "boolean":
      return readBool(text);
    case "yaml":
      return readYaml(text, tag.place);
  }
}

export const rosparamTag: TagReader = {
  attributes: ["command", "file", "ns", "param", "subst_value"],
  async read(tag) {
    const name = joinNames(tag.optional("ns") ?? "", tag.optional("param") ?? "");
    const command = tag.choice("command", ["load", "delete", "dump"], (text) => text || "load") ?? "load";
    const hasFile = tag.optional("file") !== undefined;
    const substitutes = tag.flag("subst_value");
    // roslaunch deletes and dumps before it sets any parameter of the file, and at that time our master is empty.
    if (command === "delete" && hasFile) fail(`command="delete" takes no file`, { hint: `name a param="…"` });
    if (command === "dump") tag.note(`command="dump" writes nothing, since a test's master starts empty`);
    if (command !== "load") return;

    const start = hasFile ? { file: existingFile(tag, "file"), line: 1 } : tag.place;
    const { text, guess } = hasFile ? readDecoded(start.file) : { text: tag.element.text, guess: undefined };
    const value = await readYaml(substitutes ? substitute(text, tag.scope) : text, start).catch((error: unknown) => {
      // A wrong guess can turn half of a character into a bracket or a backslash.
      if (guess) warnOfGuess(guess, { file: start.file });
      throw error;
    });
    // The YAML's comments do not count.
    if (guess && dependsOnEncoding(textsIn(value))) warnOfGuess(guess, { file: start.file });
    if (!hasFile) tag.useText(textsIn(value));
    if (value === null) return;
    const fullName = joinNames(tag.scope.namespace, name);
    if (!(value instanceof Map) && (name === "" || fullName === "/")) {
      fail("YAML that is not a dictionary needs a name", { hint: `add param="…", or a space after each key's colon` });
    }
    setLeaves(tag, fullName, value);
  },
};

/** A dictionary is merged into its namespace key by key. */
function setLeaves(tag: Tag, name: string, value: XmlRpcValue): void {
  if (value instanceof Map) for (const [key, item] of value) setLeaves(tag, joinNames(name, key), item);
  else setParam(tag, name, value);
}

function setParam({ scope, place }: Tag, name: string, value: XmlRpcValue): void {
  const key = canonicalName(name);
  if (key === "/" && !(value instanceof Map)) fail("the name of a parameter is empty", { hint: "give it one" });
  scope.loading.config.params.set(key, { place, value });
}

function textsIn(value: XmlRpcValue): string {
  if (value instanceof Map) return [...value].map(textsIn).join("");
  if (Array.isArray(value)) return value.map(textsIn).join("");
  return typeof value === "string" ? value : "";
}

/** roslaunch reads UTF-8, whatever the file declares. For other bytes, a robot description may name its encoding. */
function readTextFile(file: string): string {
  const plain = readDecoded(file);
  const { text, guess } = plain.guess ? readXmlText(file) : plain;
  if (guess && dependsOnEncoding(text)) warnOfGuess(guess, { file });
  return text;
}

async function readYaml(text: string, start: Required<Place>): Promise<XmlRpcValue> {
  const { parseYaml } = await import("../yaml/yaml.js");
  return parseYaml(text, start);
}

function existingFile(tag: Tag, attribute: string): string {
  const file = resolve(tag.scope.loading.cwd, tag.required(attribute));
  const hint = "start the path with $(find PKG) or $(dirname)";
  return isFile(file) ? file : fail(`the file ${displayPath(file)} does not exist`, { hint });
}
