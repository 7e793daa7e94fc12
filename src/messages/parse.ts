import { fail, type Place } from "../system/diagnostic.js";
import { dependsOnEncoding, warnOfGuess } from "../system/encodings/guesses.js";
import { didYouMean } from "../system/suggest.js";
import { readDecoded } from "../system/text.js";
import {
  builtinTypes,
  constantTypes,
  HEADER_TYPE,
  integerTypes,
  type Constant,
  type Field,
  type Source,
} from "./definition.js";

export interface Declarations {
  readonly constants: readonly Constant[];
  readonly fields: readonly Field[];
}

/** The wire format counts bytes in 32 bits. */
const MAX_ARRAY_LENGTH = 2 ** 32 - 1;

const NAME = /^[A-Za-z]\w*$/;
const FIELD_TYPE = /^((?:[\w-]+\/)?[A-Za-z]\w*)(\[(\d*)\])?$/;
const FLOAT = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|inf|infinity|nan)$/i;

/** Only a string constant carries text into the MD5 and the code, so only there does a guessed encoding matter. */
export function readSource(file: string): Source {
  const { text, guess } = readDecoded(file);
  if (guess !== undefined) {
    const index = text.split("\n").findIndex((line) => /^\s*string\s+\w+\s*=/.test(line) && dependsOnEncoding(line));
    if (index >= 0) warnOfGuess(guess, { file, line: index + 1 });
  }
  return { file, text };
}

/** Reads the fields and constants of one message of the package `pkg`. */
export function parseMessage(source: Source, pkg: string): Declarations {
  const constants: Constant[] = [];
  const fields: Field[] = [];
  const names = new Set<string>();
  for (const [index, text] of source.text.split("\n").entries()) {
    const code = (text.split("#", 1)[0] ?? "").trim();
    if (code === "") continue;
    const place = { file: source.file, line: source.lines ? source.lines[index] : index + 1 };
    const member = code.includes("=") ? parseConstant(code, text, place) : parseField(code, pkg, place);
    if (names.has(member.name)) fail(`"${member.name}" is declared twice`, { ...place, hint: "rename one of them" });
    names.add(member.name);
    if ("value" in member) constants.push(member);
    else fields.push(member);
  }
  return { constants, fields };
}

/** Cuts a `.srv` or `.action` file at each line of three or more dashes. */
export function splitSections({ file, text }: Source): Required<Source>[] {
  let section = { file, text: "", lines: [] as number[] };
  const sections = [section];
  for (const [index, line] of text.split("\n").entries()) {
    if (line.trimStart().startsWith("---")) {
      section = { file, text: "", lines: [] };
      sections.push(section);
    } else {
      section.text += `${line}\n`;
      section.lines.push(index + 1);
    }
  }
  return sections;
}

/** Fails unless a type can have this name, which comes from the name of its file. */
export function checkTypeName(name: string, file: string): void {
  if (NAME.test(name)) return;
  fail(`"${name}" cannot be the name of a type`, {
    file,
    hint: "rename the file: start with a letter, and use only letters, digits and underscores",
  });
}

function parseField(code: string, pkg: string, place: Place): Field {
  const [written = "", name, ...extra] = code.split(/\s+/);
  if (name === undefined || extra.length > 0) {
    const hint = code.startsWith("---")
      ? "dashes divide .srv and .action files only"
      : `write "TYPE name" or "TYPE NAME=value", and start a comment with #`;
    fail(`cannot read ${quote(code)} as a field`, { ...place, hint });
  }
  const [, type, brackets = "", digits] = FIELD_TYPE.exec(written) ?? [];
  if (type === undefined) {
    fail(`${quote(written)} is not a valid type`, {
      ...place,
      hint: "types look like int32, Pose, geometry_msgs/Pose, float64[] or float64[9]; arrays have one dimension",
    });
  }
  if (!NAME.test(name)) failOnName(name, place);
  const length = digits ? Number(digits) : undefined;
  if (length !== undefined && length > MAX_ARRAY_LENGTH) {
    fail(`an array holds at most ${MAX_ARRAY_LENGTH} items`, { ...place, hint: "write [] for any length" });
  }
  return { name, type: qualify(type, pkg), brackets, length, line: place.line };
}

function qualify(type: string, pkg: string): string {
  // Header lived in roslib until ROS Diamondback.
  if (type === "Header" || type === "roslib/Header") return HEADER_TYPE;
  return type.includes("/") || builtinTypes.includes(type) ? type : `${pkg}/${type}`;
}

function parseConstant(code: string, wholeLine: string, place: Place): Constant {
  const [type = "", ...words] = code.slice(0, code.indexOf("=")).trim().split(/\s+/);
  if (!constantTypes.includes(type)) {
    fail(`a constant cannot have the type ${quote(type)}`, {
      ...place,
      hint: didYouMean(type, constantTypes) ?? "constants are single numbers, bools or strings",
    });
  }
  const name = words.join(" ");
  if (!/^[A-Za-z_]\w*$/.test(name)) failOnName(name, place);
  // A string constant runs to the end of its line: there, # starts no comment.
  const line = type === "string" ? wholeLine : code;
  const text = line.slice(line.indexOf("=") + 1).trim();
  return { name, type, text, value: constantValue(type, text, place) };
}

function constantValue(type: string, text: string, place: Place): Constant["value"] {
  const refuse = (hint: string): never => fail(`${quote(text)} is not a valid ${type}`, { ...place, hint });
  if (type === "string") return text;
  if (type === "bool") {
    if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
    return FLOAT.test(text) ? Number(text) !== 0 : refuse("write True, False, 1 or 0");
  }
  const integer = integerTypes[type];
  if (integer === undefined) {
    if (!FLOAT.test(text)) refuse("write a number such as 2, -0.5 or 1e-3");
    return Number(text.replace(/inf.*/i, "Infinity"));
  }
  const least = integer.signed ? -(2n ** BigInt(integer.bits - 1)) : 0n;
  const most = least + 2n ** BigInt(integer.bits) - 1n;
  const value = /^[+-]?\d{1,100}$/.test(text) ? BigInt(text) : undefined;
  if (value !== undefined && value >= least && value <= most) return value;
  return refuse(`write a whole decimal number from ${least} to ${most}`);
}

function failOnName(name: string, place: Place): never {
  const hint = name.includes("[")
    ? `brackets follow the type, as in "float64[3] position"`
    : "start with a letter, and use only letters, digits and underscores";
  return fail(`${quote(name)} is not a valid name`, { ...place, hint });
}

/** Keeps a line of a binary or minified file from flooding the terminal. */
function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}
