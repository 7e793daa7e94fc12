// Finds the expression that an error is about. Compilers put their carets on different parts of it.
import type { BuildError } from "../fix-rule.js";
import { argumentsAt, codeOf, matchingBracket, statementAround, tokenIndex, tokensOf } from "../text/cpp-code.js";
import { insert, type Edit, type Source, type Span, type Spot } from "../text/source.js";

export interface Piece extends Span {
  readonly source: Source;
}

export const startOf = ({ source, start }: Piece): Spot => ({ source, offset: start });

/** Without comments, and with the content of literals blanked. */
export const codeIn = ({ source, start, end }: Piece): string => codeOf(source).slice(start, end);

export const statementAt = (spot: Spot): Piece => ({ source: spot.source, ...statementAround(spot) });

/** The code of its statement that comes before a piece. */
export const leadOf = (piece: Piece): string => codeIn({ ...statementAt(startOf(piece)), end: piece.start });

export const codeAfter = ({ source, end }: Piece): string => codeOf(source).slice(end);

export function wrap({ source, start, end }: Piece, before: string, after = ")"): Edit[] {
  return [insert(source, start, before), insert(source, end, after)].filter(({ text }) => text !== "");
}

const KEYWORD = /^(?:return|if|else|while|for|do|switch|case|throw|new|delete|const|typename|define)$/;
const isWord = (text = ""): boolean => /^[\w"]|^\.\d/.test(text) && !KEYWORD.test(text);
const JOINS = [".", "->", "::"];

/** Whether angle brackets hold what may be template arguments, and are not two comparisons. */
const holdsTypes = (source: Source, start: number, end: number): boolean =>
  !/&&|\|\||[.?=]|->/.test(codeIn({ source, start, end }));

/** The names, calls, members and subscripts that end just before a spot, as in `a.b(c)[1]`. */
export function operandBefore({ source, offset }: Spot): Piece | undefined {
  const tokens = tokensOf(source);
  const last = tokenIndex({ source, offset }) - 1;
  let first: number | undefined;
  for (let index = last, token; (token = tokens[index]);) {
    if ([")", "]", ">"].includes(token.text)) {
      const open = matchingBracket({ source, offset: token.start });
      if (open === undefined) break;
      const opener = tokenIndex({ source, offset: open });
      if (token.text === ">" && !holdsTypes(source, open, token.start)) break;
      if (/^(?:if|while|for|switch)$/.test(tokens[opener - 1]?.text ?? "")) break;
      // What stands before a cast's or a macro's brackets is no part of a later operand.
      if (token.text === ")" && /#\s*define\s+\w+$/.test(codeOf(source).slice(Math.max(0, open - 80), open))) break;
      [first, index] = [opener, opener - 1];
    } else if (isWord(token.text)) {
      const join = tokens[index - 1]?.text ?? "";
      first = join === "::" ? index - 1 : index;
      if (!JOINS.includes(join)) break;
      index -= 2;
    } else break;
  }
  const [from, to] = [tokens[first ?? -1], tokens[last]];
  return from && to && { source, start: from.start, end: to.end };
}

/** The same, beginning at a spot. */
export function operandAfter(spot: Spot): Piece | undefined {
  const { source } = spot;
  const tokens = tokensOf(source);
  const first = tokenIndex(spot);
  let end: number | undefined;
  for (let index = first, token; (token = tokens[index]); index++) {
    if (["(", "[", "<"].includes(token.text)) {
      const close = matchingBracket({ source, offset: token.start });
      if (close === undefined) break;
      index = tokenIndex({ source, offset: close });
      if (token.text === "<" && !["(", "::"].includes(tokens[index + 1]?.text ?? "")) break;
      if (token.text === "<" && !holdsTypes(source, token.start, close)) break;
      end = close + 1;
    } else if (isWord(token.text) && (index === first || JOINS.includes(tokens[index - 1]?.text ?? "")))
      end = token.end;
    else if (!JOINS.includes(token.text)) break;
  }
  return end === undefined ? undefined : { source, start: tokens[first]?.start ?? spot.offset, end };
}

/** The whole of such an operand, from any of its names, joins or brackets. */
export function operandAround(spot: Spot): Piece | undefined {
  const { source } = spot;
  const tokens = tokensOf(source);
  const index = tokenIndex(spot);
  const token = tokens[index];
  if (token === undefined) return undefined;
  const closed = "([".includes(token.text) ? matchingBracket(spot) : undefined;
  const end = JOINS.includes(token.text) ? token.start : closed === undefined ? token.end : closed + 1;
  const head = operandBefore({ source, offset: end });
  return head && operandAfter(startOf(head));
}

/** From a spot up to the `;`, `,` or closing bracket that ends the expression. */
export function expressionFrom(spot: Spot): Piece | undefined {
  const { source } = spot;
  const tokens = tokensOf(source);
  const first = tokenIndex(spot);
  let end: number | undefined;
  for (let index = first, token; (token = tokens[index]) && !/^[;,)\]{}]$/.test(token.text);) {
    end = Math.max(token.end, operandAfter({ source, offset: token.start })?.end ?? 0);
    index = tokenIndex({ source, offset: end });
  }
  return end === undefined ? undefined : { source, start: tokens[first]?.start ?? spot.offset, end };
}

export interface Call extends Piece {
  readonly args: readonly Piece[];
}

/** The round brackets that open at or just after a spot. */
export function bracketsAt(spot: Spot): Call | undefined {
  const { source } = spot;
  const open = tokensOf(source)[tokenIndex(spot)];
  const close = open?.text === "(" ? matchingBracket(spot) : undefined;
  if (open === undefined || close === undefined) return undefined;
  const args = (argumentsAt({ source, offset: open.start }) ?? []).map((span) => ({ source, ...span }));
  return { source, start: open.start, end: close + 1, args };
}

/** The brackets of a call that fails. GCC points at one of them, and Clang at the name before them. */
export function callAt(spot: Spot): Call | undefined {
  const { source } = spot;
  const tokens = tokensOf(source);
  let index = tokenIndex(spot);
  if (tokens[index]?.text === ")") return bracketsAt({ source, offset: matchingBracket(spot) ?? spot.offset });
  for (let token; (token = tokens[index]) && token.text !== "("; index++) {
    const close = token.text === "<" ? matchingBracket({ source, offset: token.start }) : undefined;
    if (close !== undefined) index = tokenIndex({ source, offset: close });
    else if (!isWord(token.text) && !JOINS.includes(token.text)) return undefined;
  }
  return bracketsAt({ source, offset: tokens[index]?.start ?? source.text.length });
}

/** The name that an error speaks of: under one of its carets, or else the next in that statement. */
export function nameIn({ spots }: BuildError, name: string): Piece | undefined {
  const search = (spot: Spot, end: number): Piece[] =>
    tokensOf(spot.source)
      .filter((token) => token.text === name && token.end > spot.offset && token.start < end)
      .map((token) => ({ source: spot.source, start: token.start, end: token.end }));
  return [
    ...spots.flatMap((spot) => search(spot, spot.offset + 1)),
    ...spots.slice(0, 1).flatMap((spot) => search(spot, statementAround(spot).end)),
  ][0];
}

/** A name with the `a::b::` before it. */
export function qualified(name: Piece): Piece {
  const scopes = /(?:\b\w+\s*::\s*)*$/.exec(leadOf(name))?.[0] ?? "";
  return { ...name, start: name.start - scopes.length };
}

/** From the object to the end of the call, as in `object->name(args)`. */
export interface MemberCall extends Call {
  readonly object: Piece;
  readonly join: Piece;
  readonly brackets: Call;
}

export function memberCall(name: Piece): MemberCall | undefined {
  const { source } = name;
  const join = tokensOf(source)[tokenIndex(startOf(name)) - 1];
  const object = join && [".", "->"].includes(join.text) ? operandBefore({ source, offset: join.start }) : undefined;
  const brackets = bracketsAt({ source, offset: name.end });
  if (!join || !object || !brackets) return undefined;
  return { ...brackets, start: object.start, object, join: { source, start: join.start, end: join.end }, brackets };
}

/** Turns `object.name(args)` into `callee(object, args)`. */
export function asFreeCall({ source, object, join, brackets, args }: MemberCall, callee: string): Edit[] {
  return [
    insert(source, object.start, `${callee}(${codeIn(join) === "->" ? "*" : ""}`),
    { source, start: object.end, end: args[0]?.start ?? brackets.start + 1, text: args.length > 0 ? ", " : "" },
  ];
}

/** Appends a member's call to an expression, with brackets if it needs them. */
export function withMember(value: Piece, member: string): Edit[] {
  const isOperand = operandBefore({ source: value.source, offset: value.end })?.start === value.start;
  return isOperand ? wrap(value, "", member) : wrap(value, "(", `)${member}`);
}
