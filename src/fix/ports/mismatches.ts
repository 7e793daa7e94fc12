// Reads an error as "this expression has one type, and another is wanted", however the compiler words that.
import type { BuildError, Finding, FixRule } from "../fix-rule.js";
import { codeOf, matchesIn, matchingBracket, tokenIndex, tokensOf } from "../text/cpp-code.js";
import type { Spot } from "../text/source.js";
import { callAt, expressionFrom, leadOf, operandAfter, operandAround, operandBefore } from "./expressions.js";
import { statementAt, type Piece } from "./expressions.js";

/** Types are given with all that the compiler says of them: `'Cloud::Ptr' {aka 'std::shared_ptr<…>'}`. */
export interface Mismatch {
  readonly from: string;
  readonly to: string;
  readonly value: Piece;
}

const TYPE = String.raw`'[^']*'(?: [{(]aka '[^']*'[})])?`;
const form = (text: string): RegExp =>
  new RegExp(text.replace("FROM", `(?<from>${TYPE})`).replace("TO", `(?<to>${TYPE})`), "g");

const IN_PLACE = [
  "^(?:(?:invalid user-defined )?conversion from|no viable conversion from(?: returned value of type)?) FROM to (?:non-scalar type |function return type )?TO",
  "^(?:could not|cannot) convert (?:'.*' from )?FROM to TO",
  "^invalid initialization of (?:non-const )?reference of type TO from (?:expression|an rvalue) of type FROM",
  "^reference to type TO could not bind to an [lr]value of type FROM",
  "^assigning to TO from incompatible type FROM",
  String.raw`^no match for 'operator\+?=' \(operand types are TO and FROM`,
].map(form);
const ARGUMENT = [
  String.raw`no known conversion for argument (?<index>\d+) from FROM to TO`,
  String.raw`no known conversion from FROM to TO for (?<index>\d+)\w\w argument`,
].map(form);
const OPERANDS = form(
  String.raw`^(?:no match for 'operator\S+' \(operand types are|invalid operands to binary expression \() ?FROM and TO`,
);

/** Each name that the compiler gives a type, without const and reference. Clang's second name may lack its namespace. */
export function namesOf(type: string): string[] {
  return [...type.matchAll(/'([^']*)'/g)].map(([, name = ""]) =>
    name.replace(/^(?:const )?(?:class |struct )?| ?&+$/g, ""),
  );
}

export const isType = (type: string, pattern: RegExp): boolean => namesOf(type).some((name) => pattern.test(name));

/** What is assigned, returned or passed at a caret. */
function valueAt(spot: Spot, message: string): Piece | undefined {
  const { source } = spot;
  const tokens = tokensOf(source);
  const index = tokenIndex(spot);
  // Clang points at the `=`, or at the variable that is declared.
  const sign = [tokens[index], tokens[index + 1]].find((token) => /^\+?=$/.test(token?.text ?? ""));
  if (sign) return expressionFrom({ source, offset: sign.end });
  const statement = statementAt(spot);
  if (/'operator\+?='|in assignment$/.test(message)) {
    const last = matchesIn(source, /(?<![=!<>])=(?!=)/, { start: statement.start, end: spot.offset }).at(-1);
    return last && expressionFrom({ source, offset: last.end });
  }
  // The caret may be on an operator in the value's middle.
  let first = operandAround(spot) ?? { source, start: spot.offset, end: spot.offset };
  for (;;) {
    const operator = /[-+*/&]\s*$/.exec(leadOf(first))?.[0] ?? "";
    const offset = first.start - operator.length;
    const before = operator !== "" || first.start === first.end ? operandBefore({ source, offset }) : undefined;
    if (before === undefined) return expressionFrom({ source, offset });
    first = before;
  }
}

/** The operand of a cast in C's style, whose constructor has no brackets of its own. */
function castOperand(spot: Spot): Piece | undefined {
  const tokens = tokensOf(spot.source);
  const index = tokenIndex(spot);
  // Clang points at the cast, and GCC into the operand.
  const close = tokens[index]?.text === "(" ? matchingBracket(spot) : undefined;
  if (close !== undefined && /^\s*\w/.test(codeOf(spot.source).slice(close + 1))) {
    return operandAfter({ source: spot.source, offset: close + 1 });
  }
  const operand = operandAround(spot);
  return operand && /[=(,]\s*\(\s*[\w:]+\s*\)\s*$/.test(leadOf(operand)) ? operand : undefined;
}

/** The arguments of the call or the cast that has no match. */
export function argumentsOf(spot: Spot): readonly Piece[] {
  const operand = castOperand(spot);
  return operand ? [operand] : (callAt(spot)?.args ?? []);
}

/** Both sides of a binary operator that has no match. */
export function operandsOf({ at, message }: BuildError): { type: string; value: Piece }[] {
  const { from = "", to = "" } = [...message.matchAll(OPERANDS)][0]?.groups ?? {};
  const operator = at && tokensOf(at.source)[tokenIndex(at)];
  if (!at || !operator || from === "" || !/^[-+<>=!]=?$/.test(operator.text)) return [];
  const end = operator.end + Number(at.source.text[operator.end] === "=");
  const [left, right] = [operandBefore(at), operandAfter({ source: at.source, offset: end })];
  return [...(left ? [{ type: from, value: left }] : []), ...(right ? [{ type: to, value: right }] : [])];
}

/** One for each overload that the compiler has tried. */
export function mismatchesOf({ at, message, text }: BuildError): Mismatch[] {
  if (at === undefined) return [];
  const found = (forms: RegExp[], within: string): Partial<Record<string, string>>[] =>
    forms.flatMap((each) => [...within.matchAll(each)].map(({ groups }) => groups ?? {}));
  const isAssignment = /^no viable overloaded '\+?='/.test(message);
  const isCall = message.startsWith("no matching");
  const said = isAssignment || isCall ? found(ARGUMENT, text) : found(IN_PLACE, message);
  return said.flatMap(({ from = "", to = "", index }) => {
    const value = isCall ? argumentsOf(at)[Number(index) - 1] : valueAt(at, message);
    return value ? [{ from, to, value }] : [];
  });
}

/** A rule for values of a type that no longer converts to another. The patterns are for `namesOf`. */
export function conversion(
  name: string,
  from: RegExp,
  to: RegExp,
  mend: (mismatch: Mismatch, error: BuildError) => readonly Finding[],
): FixRule {
  const anywhere = ({ source }: RegExp): string => `(?=[^]*?(?:${source.replace(/(?<!\[)\^|\$/g, "")}))`;
  return {
    name,
    pattern: new RegExp(`^(?=[^]*?(?:conver|operator\\+?=|reference|assigning))${anywhere(from)}${anywhere(to)}`),
    mend(error) {
      const mismatch = mismatchesOf(error).find((each) => isType(each.from, from) && isType(each.to, to));
      return mismatch ? mend(mismatch, error) : [];
    },
  };
}
