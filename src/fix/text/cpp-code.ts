// Finds one's way in C++ text: tokens, brackets and statements. Comments and string literals never count.
import { CPP_COMMENT_OR_STRING } from "../../generate/infer/code-mask.js";
import type { Source, Span, Spot } from "./source.js";

export interface Token extends Span {
  readonly text: string;
}

const codes = new WeakMap<Source, string>();
const tokenLists = new WeakMap<Source, Token[]>();

/** The text at the same length, with spaces for comments, and a `"` for each character of a string or character literal. */
export function codeOf(source: Source): string {
  let code = codes.get(source);
  if (code === undefined) {
    const blank = (text: string): string =>
      text.startsWith("/") ? text.replace(/[^\n]/g, " ") : '"'.repeat(text.length);
    code = source.text.replace(CPP_COMMENT_OR_STRING, (found) => (/^\s*#/.test(found) ? found : blank(found)));
    codes.set(source, code);
  }
  return code;
}

/** `>>` is two tokens, since it may close two templates. */
const TOKEN = /[A-Za-z_]\w*|\.?\d(?:[eEpP][+-]|[\w.])*|"+|::|->|\+\+|--|<<|&&|\|\||[-+*/%&|^<=!]=|\S/g;

export function tokensOf(source: Source): readonly Token[] {
  let tokens = tokenLists.get(source);
  if (tokens === undefined) {
    tokens = matchesIn(source, TOKEN).map(({ start, end }) => ({ start, end, text: source.text.slice(start, end) }));
    tokenLists.set(source, tokens);
  }
  return tokens;
}

/** The index in `tokensOf` of the token at a spot, or else of the next one. */
export function tokenIndex({ source, offset }: Spot): number {
  const tokens = tokensOf(source);
  const index = tokens.findIndex(({ end }) => end > offset);
  return index < 0 ? tokens.length : index;
}

export interface Match extends Span {
  readonly groups: Readonly<Partial<Record<string, string>>>;
}

/** Where a pattern matches the code, in all of it or within a span. */
export function matchesIn(source: Source, pattern: RegExp, within?: Span): Match[] {
  const from = within?.start ?? 0;
  const everywhere = new RegExp(pattern.source, `${pattern.flags.replace("g", "")}g`);
  return [...codeOf(source).slice(from, within?.end).matchAll(everywhere)].map((match) => ({
    start: from + match.index,
    end: from + match.index + match[0].length,
    groups: match.groups ?? {},
  }));
}

const PARTNERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "<": ">" };

/** The offset of the bracket that closes or opens the one at a spot. `<` and `>` are taken for a template's. */
export function matchingBracket(spot: Spot): number | undefined {
  const tokens = tokensOf(spot.source);
  const from = tokenIndex(spot);
  const own = tokens[from]?.text ?? "";
  const step = Object.hasOwn(PARTNERS, own) ? 1 : -1;
  const partner = step > 0 ? PARTNERS[own] : Object.keys(PARTNERS).find((open) => PARTNERS[open] === own);
  if (partner === undefined) return undefined;
  const isAngle = "<>".includes(own);
  let [depth, parentheses] = [0, 0];
  for (let index = from, token; (token = tokens[index]); index += step) {
    if (isAngle) {
      parentheses += step * (Number(token.text === "(") - Number(token.text === ")"));
      if (parentheses < 0 || [";", "{", "}"].includes(token.text)) return undefined;
      if (parentheses > 0) continue;
    }
    depth += Number(token.text === own) - Number(token.text === partner);
    if (depth === 0) return token.start;
  }
  return undefined;
}

/** The arguments, trimmed, between the bracket that opens at a spot and its partner. */
export function argumentsAt({ source, offset }: Spot): Span[] | undefined {
  const close = matchingBracket({ source, offset });
  if (close === undefined) return undefined;
  const tokens = tokensOf(source);
  const spans: Span[] = [];
  let current: Span | undefined;
  for (let index = tokenIndex({ source, offset }) + 1, token; (token = tokens[index]) && token.start < close; index++) {
    if (token.text === ",") {
      spans.push(current ?? { start: token.start, end: token.start });
      current = undefined;
      continue;
    }
    const partner = Object.hasOwn(PARTNERS, token.text) ? matchingBracket({ source, offset: token.start }) : undefined;
    if (partner !== undefined && partner < close) index = tokenIndex({ source, offset: partner });
    current = { start: current?.start ?? token.start, end: tokens[index]?.end ?? token.end };
  }
  return current ? [...spans, current] : spans;
}

/** From after the last `;`, brace or preprocessor line before a spot, up to and with the next `;` or brace. */
export function statementAround({ source, offset }: Spot): Span {
  const code = codeOf(source);
  const before = [...code.slice(0, offset).matchAll(/[;{}]|^[ \t]*#(?:.*\\\n)*.*\n/gm)].at(-1);
  const from = before ? before.index + before[0].length : 0;
  const length = code.slice(offset).search(/[;{}]/);
  return {
    start: from + Math.max(0, code.slice(from).search(/\S/)),
    end: length < 0 ? code.length : offset + length + 1,
  };
}

/** The innermost braces around a spot, themselves included. */
export function blockAround({ source, offset }: Spot): Span | undefined {
  const code = codeOf(source);
  for (let index = offset - 1, depth = 0; index >= 0; index--) {
    depth += Number(code[index] === "}") - Number(code[index] === "{");
    if (depth >= 0) continue;
    const close = matchingBracket({ source, offset: index });
    return close === undefined ? undefined : { start: index, end: close + 1 };
  }
  return undefined;
}
