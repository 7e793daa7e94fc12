// From yaml-cpp 0.3 to the interface that came with 0.5.
import { fix, review, type Finding, type FixRule, type Project } from "../fix-rule.js";
import { blockAround, matchesIn, type Match } from "../text/cpp-code.js";
import { insert, lineAround, replace, textOf, type Edit, type Source, type Span } from "../text/source.js";
import { conversion, isType, namesOf, operandsOf } from "./mismatches.js";
import { cppSources, isFrom, missingName, renamed, retired, type Missing } from "./error-wording.js";
import { asFreeCall, codeAfter, codeIn, leadOf, memberCall, startOf, statementAt } from "./expressions.js";
import { withMember, type MemberCall, type Piece } from "./expressions.js";
import { supply } from "./yaml-additions.js";

const RULE = "yaml-cpp-0.3";
const NODE = /^YAML::(?:Node|detail::iterator_value)$/;
const SCALAR = /^(?:(?:(?:un)?signed|short|long|int|float|double) ?)+$|^std::string$/;
const dropped = (what: string): string => `yaml-cpp 0.5 has dropped ${what}`;

/** A rule for the calls of a member that YAML's classes have lost. */
const lostMember = (
  names: string,
  mend: (call: MemberCall, project: Project, missing: Missing) => Finding[],
): FixRule =>
  missingName(RULE, names, (missing, project) => {
    const call = missing.owner.includes("YAML::") ? memberCall(missing.piece) : undefined;
    return call ? mend(call, project, missing) : [];
  });

/** The nearest declaration before a use, or else a member's anywhere in the package. */
function declarationOf(pattern: RegExp, use: Piece, project: Project): (Match & Piece) | undefined {
  const within = (source: Source, span?: Span): (Match & Piece)[] =>
    matchesIn(source, pattern, span).map((found) => ({ source, ...found }));
  const near = within(use.source, { start: 0, end: use.start }).at(-1);
  const far = near ? [] : cppSources(project).flatMap((source) => within(source));
  return near ?? (far.length === 1 ? far[0] : undefined);
}

/** With its line, if it has that to itself. */
function removal({ source, start, end }: Piece): Edit {
  const line = lineAround({ source, offset: start });
  const isAlone = textOf(source, line).trim() === textOf(source, { start, end });
  return replace(source, isAlone ? { start: line.start, end: line.end + 1 } : { start, end }, "");
}

function nextDocument(call: MemberCall, project: Project): Finding[] {
  const { source, object, args } = call;
  const reason = dropped("Parser::GetNextDocument");
  const name = /\w+$/.exec(codeIn(object))?.[0] ?? "";
  const type = declarationOf(new RegExp(`\\bParser(?=[\\s&*>]+${name}\\b)`), call, project);
  if (!type || !args[0]) return [review(`${reason}: read with YAML::Load or LoadAll`, startOf(call))];

  const declaration = statementAt(startOf(type));
  const [, stream] = /^(?:YAML\s*::\s*)?Parser\s+\w+\s*\(\s*([\w.*]+)\s*\)\s*;$/.exec(codeIn(declaration)) ?? [];
  const scope = type.source === source ? blockAround(startOf(type)) : undefined;
  const readsOne =
    scope !== undefined &&
    matchesIn(source, new RegExp(`\\b${name}\\b`), { start: declaration.end, end: scope.end }).length === 1 &&
    !/\b(?:for|while|do|goto)\b/.test(codeIn({ source, start: declaration.end, end: call.start })) &&
    codeIn(statementAt(startOf(call))).replace(/\s*;$/, "") === codeIn(call);
  if (readsOne && stream !== undefined) {
    return [
      fix(reason, removal(declaration), replace(source, call, `${textOf(source, args[0])} = YAML::Load(${stream})`)),
    ];
  }
  // Parsers are passed around, so all in the file change together.
  const types = matchesIn(type.source, /(?<=\bYAML\s*::\s*)Parser\b/).filter(({ start }) => start !== type.start);
  const edits = [type, ...types].map(({ start }) => insert(type.source, start, "Document"));
  return [fix(reason, supply("DOCUMENTS", type.source, project), edits)];
}

const POINTER = String.raw`(?:const\s+)?(?:YAML\s*::\s*)?\bNode\s*(?:const\s*)?\*\s*`;
const SHARED = "std::shared_ptr<const YAML::Node> ";

function findValue(call: MemberCall, project: Project): Finding[] {
  const { source } = call;
  const reason = dropped("Node::FindValue");
  const lead = leadOf(call);
  const edits = [...supply("FIND_VALUE", source, project), ...asFreeCall(call, "YAML::FindValue")];
  const doubt = [review(`${reason}, and what node[key] gives cannot outlive its statement`, startOf(call))];
  const [, variable] = /(\w+)\s*=\s*$/.exec(lead) ?? [];
  const enclosing = blockAround(startOf(call));
  const givesBool = enclosing && /\bbool\b/.test(leadOf({ source, ...enclosing }));
  const isWhole = /^\s*;/.test(codeAfter(call));
  if (isWhole && (/\bbool\s+\w+\s*=\s*$/.test(lead) || (/\breturn\s*$/.test(lead) && givesBool))) {
    return [fix(reason, edits, insert(source, call.end, " != nullptr"))];
  }
  if (
    (isWhole && /\breturn\s*$/.test(lead)) ||
    (!/^\s*->/.test(codeAfter(call)) && /&\s*\w+\s*=\s*\*\s*$/.test(lead))
  ) {
    return doubt;
  }
  if (variable === undefined || !/^\s*[;)]/.test(codeAfter(call))) return [fix(reason, edits)];
  const type = declarationOf(new RegExp(`${POINTER}(?=${variable}\\s*[=;])`), call, project);
  const isMended = declarationOf(new RegExp(`(?:\\bauto|Node>)\\s+${variable}\\b`), call, project) !== undefined;
  if (type === undefined) return isMended ? [fix(reason, edits)] : doubt;
  const isInitialised = type.source === source && type.start >= call.start - lead.length;
  return [fix(reason, replace(type.source, type, isInitialised ? "auto " : SHARED), edits)];
}

function entry(call: MemberCall, _: Project, { name }: Missing): Finding[] {
  const { source, join } = call;
  const lead = leadOf(call);
  // An iterator now gives a temporary, to which no reference may be kept.
  const reference = /^\s*;/.test(codeAfter(call)) ? /\s*&\s*(?=\w+\s*=\s*$)/.exec(lead) : null;
  const start = call.start - lead.length + (reference?.index ?? 0);
  const edits = [
    ...(reference ? [replace(source, { start, end: start + reference[0].length }, " ")] : []),
    replace(source, { start: join.start, end: call.end }, `->${name}`),
  ];
  const order = review("a map's entries now come in the document's order, and no longer sorted by key", startOf(call));
  return [fix(dropped("Iterator::first and second"), edits), ...(name === "first" ? [order] : [])];
}

const QUOTED = String.raw`'[^']*'(?: [{(]aka '[^']*'[})])?`;
const SHIFT = new RegExp(
  String.raw`^(?:no match for 'operator>>' \(operand types are |invalid operands to binary expression \()` +
    `(?=[^ ]*(?:const )?YAML::)(?<left>${QUOTED}) and (?<right>${QUOTED})`,
);

export const yamlRules: readonly FixRule[] = [
  {
    name: RULE,
    pattern: SHIFT,
    mend({ spots }, project, { groups: { left = "", right = "" } = {} }) {
      const at = spots.find(({ source, offset }) => source.text.startsWith(">>", offset));
      if (at === undefined || !isType(left, NODE)) return [];
      // Today's as<T>() reads containers too, but not through the package's own operators.
      const [, container, items = ""] = /\b(vector|map)<(.*)>/.exec(namesOf(right).at(-1) ?? "") ?? [];
      const isPlain =
        items.replace(
          /std::|__cxx11::|basic_string|\b(?:vector|map|string|char|bool|unsigned|short|long|int|float|double)\b|\W/g,
          "",
        ) === "";
      const more = isPlain ? [] : supply(container === "map" ? "READ_MAP" : "READ_VECTOR", at.source, project);
      const edits = [...supply("READ", at.source, project), ...more];
      return edits.length > 0 ? [fix(dropped("operator>>"), edits)] : [];
    },
  },
  lostMember("GetNextDocument", nextDocument),
  lostMember("FindValue", findValue),
  lostMember("first|second", entry),
  missingName(RULE, "to|Read", ({ owner, piece }) =>
    isType(owner, NODE) && /^\s*<[^()]*>\s*\(\s*\)/.test(codeAfter(piece))
      ? [fix("yaml-cpp 0.5 has renamed this", replace(piece.source, piece, "as"))]
      : [],
  ),
  lostMember("Read|GetScalar", (call, project, { name }) => [
    fix(dropped(`Node::${name}`), supply("TRY_READ", call.source, project), asFreeCall(call, "YAML::Read")),
  ]),
  missingName(RULE, "Iterator", (missing, project) => {
    const { source } = missing.piece;
    return isFrom("YAML", missing, project)
      ? [fix(dropped("Iterator"), replace(source, missing.piece, "const_iterator"))]
      : [];
  }),
  renamed({
    rule: RULE,
    reason: "yaml-cpp 0.5 has renamed this",
    owner: "YAML",
    names: {
      GetType: "Type",
      GetMark: "Mark",
      GetTag: "Tag",
      Clear: "reset",
      CT_NONE: "YAML::NodeType::Null",
      CT_SCALAR: "YAML::NodeType::Scalar",
      CT_SEQUENCE: "YAML::NodeType::Sequence",
      CT_MAP: "YAML::NodeType::Map",
    },
  }),
  retired(RULE, "YAML", "Clone", "YAML::Clone(node) gives a node, not an auto_ptr"),
  conversion(RULE, NODE, SCALAR, ({ to, value }, { isGeneric }) => {
    // One type's as<>() would quietly cut the values of another.
    if (isGeneric) return [review(`${dropped("a node's implicit conversions")}: call as<T>()`, startOf(value))];
    const type = namesOf(to).find((name) => SCALAR.test(name)) ?? "";
    return [fix(dropped("a node's implicit conversions"), withMember(value, `.as<${type}>()`))];
  }),
  {
    name: RULE,
    pattern: /^(?:no match for 'operator[=!]='|invalid operands to binary).*YAML::Node'/,
    mend(error) {
      const operands = operandsOf(error);
      const node = operands.find(({ type }) => isType(type, NODE));
      const other = operands.find((each) => each !== node);
      const isText = isType(other?.type ?? "", /^std::string$|^char ?[[*]/);
      return node && isText ? [fix(dropped("a node's comparisons"), withMember(node.value, ".Scalar()"))] : [];
    },
  },
];
