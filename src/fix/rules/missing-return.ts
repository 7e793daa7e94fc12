// A function that ends without its value once did no harm if nobody looked at that value. Today it crashes.
import { join } from "node:path";
import { listPackageFiles, textIfReadable } from "../../generate/package-files.js";
import { readSaved } from "../../generate/saved-text.js";
import { dependantsOf } from "../../workspace/dependency-graph.js";
import { rosPackageOf } from "../../workspace/package.js";
import { fix, review, type FixRule, type Project } from "../fix-rule.js";
import { cppSources } from "../ports/error-wording.js";
import { operandBefore } from "../ports/expressions.js";
import { codeOf, matchesIn, matchingBracket, statementAround } from "../text/cpp-code.js";
import { classesIn, functionAround, type FunctionBody } from "../text/cpp-scopes.js";
import { indentAt, insert, lineAround, type Edit, type Source, type Spot } from "../text/source.js";
import { nearest } from "./at-caret.js";

const CPP_FILE = /\.(?:[chti](?:pp|xx|\+\+)|cc?|hh?|inl|cu|i|[CH])$/;

/** A value for each return type that is sure to have one. */
const VALUES: readonly [RegExp, string][] = [
  [/\bbool$/, "true"],
  [/\*$|\b(?:int|long|short|char|unsigned|float|double|s?size_t|u?int\d+_t)$/, "0"],
  [/\bstring$/, '""'],
];

/** The files that mention a name, in the package and in all that could call into it. */
function sourcesWith(name: string, { workspace, pkg }: Project): Source[] {
  const user = rosPackageOf(pkg);
  return [...new Set([pkg, user, ...dependantsOf(workspace, [user]).filter(({ origin }) => origin === "source")])]
    .flatMap((each) => listPackageFiles(each).map((file) => join(each.dir, file)))
    .filter((file) => CPP_FILE.test(file))
    .map((file) => ({ file, text: textIfReadable(file, readSaved) }))
    .filter(({ text }) => text.includes(name));
}

type Mention = "declaration" | "call whose value is dropped" | "use";

function beginsStatement({ source, offset }: Spot): boolean {
  const before = codeOf(source)
    .slice(0, offset)
    .replace(/^[ \t]*#.*/gm, (line) => " ".repeat(line.length))
    .trimEnd();
  if (before.endsWith(")")) {
    const open = matchingBracket({ source, offset: before.length - 1 }) ?? 0;
    return before.slice(open) === "(void)" || /\b(?:if|while|for)\s*$/.test(before.slice(0, open).slice(-40));
  }
  const end = before.slice(-200);
  const isCondition = /\bfor\s*\([^;{}]*;$/.test(end);
  return !isCondition && /(?:[;{}]|\belse|\bdo|\b(?:case [\w:]+|default)\s*:)$/.test(end);
}

function mentionsIn(source: Source, name: string): Mention[] {
  const code = codeOf(source);
  return matchesIn(source, new RegExp(`\\b${name}\\b\\s*`)).map(({ start, end }) => {
    const close = code[end] === "(" ? matchingBracket({ source, offset: end }) : undefined;
    if (close === undefined) return "use";
    const callee = operandBefore({ source, offset: end });
    const lead = code.slice(statementAround({ source, offset: start }).start, callee?.start ?? start).trim();
    const rest = code.slice(close + 1, close + 200);
    if (/^\s*#/.test(code.slice(lineAround({ source, offset: start }).start, start))) return "use";
    if (functionAround({ source, offset: start }) === undefined) {
      return /[=(,]|\bvirtual\b/.test(lead) || /^[\s\w]*\b(?:override|final)\b/.test(rest) ? "use" : "declaration";
    }
    const isAlone = beginsStatement({ source, offset: callee?.start ?? start }) && /^\s*;/.test(rest);
    return isAlone ? "call whose value is dropped" : "use";
  });
}

/** A library may call an override, or any function that nothing here calls. */
function isValueUnused({ name, owner }: FunctionBody, project: Project): boolean {
  if (!/^\w+$/.test(name)) return false;
  const sources = sourcesWith(name, project);
  // A base of the package's own would show its virtual function among the mentions.
  const classes = [...sources, ...cppSources(project)].flatMap(classesIn);
  const line = new Set(owner === undefined ? [] : [owner]);
  for (const each of line) {
    for (const base of classes.flatMap((body) => (body.name === each ? body.bases : [])))
      line.add(base.replace("<>", ""));
  }
  const mayOverride = [...line].some((each) => each !== owner && !classes.some((body) => body.name === each));
  const mentions = sources.flatMap((source) => mentionsIn(source, name));
  return !mayOverride && !mentions.includes("use") && mentions.includes("call whose value is dropped");
}

function returnAtEnd(source: Source, { start, end }: FunctionBody, statement: string): Edit {
  const close = { source, offset: end - 1 };
  const line = lineAround(close);
  if (source.text.slice(line.start, close.offset).trim() !== "") {
    return insert(source, close.offset, /\s/.test(source.text[close.offset - 1] ?? "") ? `${statement} ` : statement);
  }
  const found = codeOf(source)
    .slice(start + 1)
    .search(/(?<!^[ \t]*#.*)[^\s#]/m);
  const first = start + 1 + found;
  const margin = first < close.offset ? indentAt({ source, offset: first }) : `${indentAt(close)}  `;
  return insert(source, line.start, `${margin}${statement}\n`);
}

export const missingReturnRule: FixRule = {
  name: "missing-return",
  pattern:
    /^(?:no return statement in function|control reaches end of non-void|non-void function .*(?:does not|should) return a value|return-statement with no value)/,
  mend({ at, message }, project) {
    const body = at && functionAround(at);
    if (at === undefined || body === undefined) return [];
    const { name, lead, start, end } = body;
    const value = VALUES.find(([type]) => type.test(lead))?.[1];
    const endsInReturn = /[;{}]\s*return\b[^;]*;\s*\}$/.test(codeOf(at.source).slice(start, end));
    const isBare = /^return-statement|should return/.test(message);
    const bare = isBare ? nearest(at, /\breturn(?=\s*;)/) : undefined;
    if (value === undefined || (isBare ? bare === undefined : endsInReturn) || !isValueUnused(body, project)) {
      return [review(`${name} can end without a return, and its value may be used: choose what it returns`, at)];
    }
    const reason = `${name} can end without a return, which now crashes; no caller uses its value`;
    const edit = bare ? insert(at.source, bare.end, ` ${value}`) : returnAtEnd(at.source, body, `return ${value};`);
    return [fix(reason, edit)];
  },
};
