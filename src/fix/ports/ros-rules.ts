// What messages and roscpp had before Fuerte, and what the libraries around them have dropped since.
import { fix, review, type Finding, type FixRule, type Project } from "../fix-rule.js";
import { matchesIn } from "../text/cpp-code.js";
import { addInclude } from "../text/include-lines.js";
import { insert, replace, textOf, type Edit } from "../text/source.js";
import { cppSources, missingName, movedHeaders, renamed, retired, type Missing } from "./error-wording.js";
import { asFreeCall, bracketsAt, codeIn, leadOf, memberCall, operandBefore, startOf } from "./expressions.js";
import { statementAt, wrap } from "./expressions.js";

const MESSAGE = /\w::\w+_</;

/** A class that derives from a message has lost the accessors too, so only one without a base is ruled out. */
function mayBeMessage({ owner }: Missing, project: Project): boolean {
  if (MESSAGE.test(owner)) return true;
  const [, name] = /(\w+)(?:<.*)?'\}?$/.exec(owner) ?? [];
  const declares = (pattern: RegExp): boolean =>
    cppSources(project).some((each) => matchesIn(each, pattern).length > 0);
  if (name === undefined) return declares(/\b(?:class|struct)\s+\w+\s*:\s*(?:public\s+)?\w+::\w+/);
  return !/\b(?:std|boost)::/.test(owner) && !declares(new RegExp(`\\b(?:class|struct)\\s+${name}\\s*\\{`));
}

function accessorEdits({ name, piece }: Missing): Edit[] | undefined {
  const { source } = piece;
  const [, verb, field = "", what] = /^(get|set)_(\w+)_(size|vec)$/.exec(name) ?? [];
  const brackets = bracketsAt({ source, offset: piece.end });
  const [value] = brackets?.args ?? [];
  if (brackets?.args.length !== (verb === "get" && what === "size" ? 0 : 1)) return undefined;
  const object = memberCall(piece);
  const call = { source, start: object?.start ?? piece.start, end: brackets.end };
  // In a derived class, a parameter may have the field's name.
  const member = object ? field : `this->${field}`;
  if (value === undefined) {
    // It was a uint32_t, which formats, std::min and wrapping differences depend on.
    const statement = statementAt(startOf(piece));
    const isTyped = /%\d*[diux]|\b(?:min|max)\s*\(/.test(textOf(source, statement));
    return [...(isTyped ? wrap(call, "static_cast<uint32_t>(") : []), replace(source, piece, `${member}.size`)];
  }
  if (what === "size") return [replace(source, piece, `${member}.resize`)];
  if (verb === "set") {
    const opening = replace(source, { start: piece.start, end: value.start }, `${member} = `);
    return [opening, replace(source, { start: value.end, end: call.end }, "")];
  }
  const read = textOf(source, { start: call.start, end: piece.start }) + member;
  return [replace(source, call, `${textOf(source, value)} = ${read}`)];
}

const TRAITS: Readonly<Record<string, string>> = {
  MD5Sum: "md5sum",
  DataType: "datatype",
  MessageDefinition: "definition",
};

function trait({ name, owner, piece }: Missing): Finding[] {
  const { source } = piece;
  const reason = "messages give their type's facts through traits since Fuerte";
  const space = MESSAGE.test(owner) ? "message_traits" : "service_traits";
  const callee = `ros::${space}::${TRAITS[name.replace(/^__(?:s_)?get/, "")] ?? ""}`;
  const call = memberCall(piece);
  // The traits give a char*, which == would compare by address.
  if (call) return [fix(reason, asFreeCall(call, `std::string(${callee}`), insert(source, call.end, ")"))];
  const scope = /::\s*$/.exec(leadOf(piece))?.[0];
  const type = scope === undefined ? undefined : operandBefore({ source, offset: piece.start - scope.length });
  const brackets = bracketsAt({ source, offset: piece.end });
  if (!type || !brackets) return [];
  const typeName = textOf(source, type);
  return [
    fix(reason, replace(source, { start: type.start, end: brackets.end }, `std::string(${callee}<${typeName}>())`)),
  ];
}

const URDF_POINTER =
  /\bboost\s*::\s*shared_ptr\s*<\s*(?<before>const\s+)?urdf\s*::\s*(?<type>\w+)\s*(?<after>const\s*)?>/;

export const rosRules: readonly FixRule[] = [
  missingName("message-accessors", "[gs]et_\\w+_(?:size|vec)", (missing, project) => {
    const edits = mayBeMessage(missing, project) ? accessorEdits(missing) : undefined;
    return edits ? [fix("a message's arrays have had no accessors since Fuerte", edits)] : [];
  }),
  missingName("message-traits", `__(?:s_)?get(?:${Object.keys(TRAITS).join("|")})`, trait),
  missingName("message-traits", "serializationLength", ({ owner, piece }) => {
    const call = MESSAGE.test(owner) ? memberCall(piece) : undefined;
    const reason = "messages are serialized by free functions since Fuerte";
    return call ? [fix(reason, asFreeCall(call, "ros::serialization::serializationLength"))] : [];
  }),
  missingName("message-traits", "(?:de)?serialize", ({ name, owner, piece }) => {
    const advice = `${name}() is gone: call ros::serialization::${name} with a stream, which needs the buffer's size`;
    return MESSAGE.test(owner) ? [review(advice, startOf(piece))] : [];
  }),
  missingName("connection-header", "__connection_header", ({ piece }) => [
    review(
      "a message no longer carries its connection's header: have the callback take a ros::MessageEvent, and pass on " +
        "its getConnectionHeader() or getPublisherName()",
      startOf(piece),
    ),
  ]),
  retired(
    "roscpp-names",
    "ros",
    "Message",
    "messages have no base class; use a template, or topic_tools::ShapeShifter",
  ),
  renamed({
    rule: "roscpp-names",
    reason: "roscpp has renamed this",
    owner: "ros::SingleSubscriberPublisher",
    names: { getSubscriberCallerID: "getSubscriberName" },
  }),
  missingName("roscpp-names", "getName", ({ owner, piece }) => {
    const call = owner.includes("ros::NodeHandle'") ? memberCall(piece) : undefined;
    if (call === undefined || codeIn(call.object).includes("(")) return [];
    const edits = [
      replace(call.source, call, "ros::this_node::getName()"),
      ...addInclude(call.source, "ros/this_node.h"),
    ];
    return [fix("the node's name has moved to ros::this_node", edits)];
  }),
  {
    // Only the names of both generations work with both, and a half-changed package would build with neither.
    name: "urdf-pointers",
    pattern:
      /^(?=[^]*boost::shared_ptr<(?:const )?urdf::)(?=[^]*(?:urdf::\w+SharedPtr|(?<!boost::)shared_ptr<(?:const )?urdf::))/,
    mend(_, project) {
      const edits = cppSources(project).flatMap((source) => [
        ...matchesIn(source, URDF_POINTER).map((found) => {
          const { before, type = "", after } = found.groups;
          const gap = /\w/.test(source.text[found.end] ?? "") ? " " : "";
          const today = /^(?:Link|Joint|Geometry|Collision|Visual|Material|Inertial|Box|Sphere|Cylinder|Mesh)$/.test(
            type,
          )
            ? `urdf::${type}${(before ?? after) ? "Const" : ""}SharedPtr${gap}`
            : textOf(source, found).replace("boost", "std");
          return replace(source, found, today);
        }),
        ...matchesIn(source, /\bboost(?=\s*::\s*\w+_pointer_cast\s*<\s*(?:const\s+)?urdf\b)/).map((found) =>
          replace(source, found, "std"),
        ),
      ]);
      return edits.length > 0 ? [fix("since Melodic, urdf holds its parts in std::shared_ptr", edits)] : [];
    },
  },
  movedHeaders("roscpp-names", {
    "ros/node.h": "ros::Node has become ros::NodeHandle, whose callbacks take the message",
  }),
];
