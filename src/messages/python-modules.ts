import { join } from "node:path";
import { rosRoot } from "../system/places.js";
import { readText } from "../system/text.js";
import {
  fieldMessages,
  generatedNotice,
  hasHeader,
  HEADER_TYPE,
  memberName,
  type Constant,
  type Message,
  type Service,
} from "./definition.js";

/** Python 3's keywords and `self`, as genpy has it, and the methods that a field would hide. */
const reserved: ReadonlySet<string> = new Set(
  `False None True and as assert async await break class continue def del elif else except finally for from global if
   import in is lambda nonlocal not or pass raise return try while with yield self
   serialize deserialize serialize_numpy deserialize_numpy`.split(/\s+/),
);

/** Copied beside the classes, so that a package's `src` folder is all that Python needs. */
export const pythonRuntime: Readonly<Record<string, string>> = {
  "_tsbuild_wire.py": join(rosRoot, "messages", "wire.py"),
  "_tsbuild_genpy.py": join(rosRoot, "messages", "genpy.py"),
};

/** The modules of one `msg` or `srv` folder, by file name, apart from its `__init__.py`. */
export function pythonModules(definitions: readonly (Message | Service)[]): [string, string][] {
  return [
    ...definitions.map((each): [string, string] => [`_${each.name}.py`, moduleOf(each)]),
    ...Object.entries(pythonRuntime).map(([name, file]): [string, string] => [
      name,
      `# ${generatedNotice("its message runtime")}\n${readText(file)}`,
    ]),
  ];
}

function moduleOf(definition: Message | Service): string {
  const messages = "request" in definition ? [definition.request, definition.response] : [definition];
  const classes = [...messages.map(messageClass), ...("request" in definition ? [serviceClass(definition)] : [])];
  return `# -*- coding: utf-8 -*-
# ${generatedNotice(definition.type)}
${imports(definition.pkg, fieldMessages(...messages)).join("\n")}


${classes.join("\n\n")}`;
}

/** Scripts use what a star import of genpy's modules brings along, such as `sys` and `std_msgs`, so ours do too. */
function imports(pkg: string, used: readonly Message[]): string[] {
  const foreign = used.filter((message) => message.pkg !== pkg && /^\w+$/.test(message.pkg));
  const required = new Set(foreign.filter(({ type }) => type !== HEADER_TYPE).map((message) => message.pkg));
  const onlyHeader = !required.has("std_msgs") && foreign.some(({ type }) => type === HEADER_TYPE);
  return [
    "import struct",
    "import sys",
    "",
    ...[...required].sort().map((name) => `import ${name}.msg`),
    ...(onlyHeader ? ["try:", "    import std_msgs.msg", "except ImportError:", "    pass"] : []),
    "from ._tsbuild_wire import Message as _Message, genpy",
  ];
}

function messageClass(message: Message): string {
  const nameOf = ({ name }: { name: string }): string => memberName(message, name, reserved);
  const list = (items: readonly string[]): string => `[${items.map(stringLiteral).join(", ")}]`;
  const constants = message.constants.map((constant) => `    ${nameOf(constant)} = ${constantLiteral(constant)}\n`);
  return `class ${message.name}(_Message):
    _type = ${stringLiteral(message.type)}
    _md5sum = "${message.md5}"
    _has_header = ${hasHeader(message) ? "True" : "False"}
    _full_text = (
        ${message.fullText
          .split(/(?<=\n)/)
          .map(stringLiteral)
          .join("\n        ")}
    )
    __slots__ = ${list(message.fields.map(nameOf))}
    _slot_types = ${list(message.fields.map(({ type, brackets }) => type + brackets))}
${constants.join("")}`;
}

function serviceClass({ name, type, md5, request, response }: Service): string {
  return `class ${name}(object):
    _type = ${stringLiteral(type)}
    _md5sum = "${md5}"
    _request_class = ${request.name}
    _response_class = ${response.name}
`;
}

function constantLiteral({ value }: Constant): string {
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "bigint") return String(value);
  if (!Number.isFinite(value)) return `float("${value}")`;
  return Object.is(value, -0) ? "-0.0" : String(value).replace(/^-?\d+$/, "$&.0");
}

/** Every escape that JSON writes means the same in Python. */
function stringLiteral(text: string): string {
  return JSON.stringify(text);
}
