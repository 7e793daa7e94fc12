// Classes and functions in C++ text, as far as they can be told without a compiler.
import { argumentsAt, blockAround, codeOf, matchesIn, matchingBracket, statementAround } from "./cpp-code.js";
import type { Source, Span, Spot } from "./source.js";

export interface ClassBody extends Span {
  readonly source: Source;
  readonly name: string;
  /** Each without its access and namespace, and with `<>` for any template arguments. */
  readonly bases: readonly string[];
}

export interface FunctionBody extends Span {
  readonly name: string;
  /** What comes before its name and class, such as `static int`. */
  readonly lead: string;
  /** The class or namespace that qualifies its name, or else the class that it is defined in. */
  readonly owner?: string;
}

const CLASS_HEAD =
  /\b(?:class|struct)\s+(?:[A-Z_\d]+\s+)?(?<name>\w+)\s*(?:<[^;{}()]*>\s*)?(?:final\s*)?(?::(?<bases>[^;{}()]*))?\{/;
const FUNCTION_HEAD =
  /^(?<lead>[^]*?)(?:(?<owner>\w+)\s*(?:<(?:[^()<>]|<(?:[^()<>]|<[^()<>]*>)*>)*>)?\s*::\s*)?(?<name>~?\b\w+|operator\s*(?:\(\)|[^\w\s(]+))\s*\(/;
const NO_FUNCTION = /^(?:if|for|while|switch|catch|[A-Z_]*FOREACH|foreach)$/;

const known = new WeakMap<Source, ClassBody[]>();

export function classesIn(source: Source): ClassBody[] {
  const classes =
    known.get(source) ??
    matchesIn(source, CLASS_HEAD).flatMap(({ end, groups: { name = "", bases = "" } }) => {
      const close = matchingBracket({ source, offset: end - 1 });
      let flat = bases;
      while (/<[^<>]*>/.test(flat)) flat = flat.replace(/<[^<>]*>/g, "@");
      const each = flat
        .split(",")
        .flatMap((base) => /\w+\s*@?\s*$/.exec(base)?.[0].replace(/\s/g, "").replace("@", "<>") ?? []);
      return close === undefined ? [] : { source, name, bases: each, start: end - 1, end: close + 1 };
    });
  known.set(source, classes);
  return classes;
}

/** The code of a class's own declarations, with blanks for the bodies within it. */
export function membersOf({ source, start, end }: ClassBody): string {
  let code = codeOf(source).slice(start + 1, end - 1);
  while (/\{[^{}]*\}/.test(code)) code = code.replace(/\{[^{}]*\}/g, (body) => ";".padEnd(body.length));
  return code;
}

/** The braces of the innermost named function around a spot. */
export function functionAround(spot: Spot): FunctionBody | undefined {
  const { source } = spot;
  for (let block = blockAround(spot); block; block = blockAround({ source, offset: block.start })) {
    const { start } = block;
    const from = statementAround({ source, offset: start }).start;
    const head = codeOf(source).slice(from, start);
    const { lead = "", name, owner } = FUNCTION_HEAD.exec(head)?.groups ?? {};
    const isBalanced = head.split("(").length === head.split(")").length;
    if (name === undefined || NO_FUNCTION.test(name) || !isBalanced || /\]\s*\(/.test(head)) continue;
    const around = classesIn(source).findLast((each) => each.start < start && start < each.end);
    return {
      ...block,
      name,
      lead: lead.replace(/\b(?:public|protected|private)\s*:/g, "").trim(),
      owner: owner ?? around?.name,
    };
  }
  return undefined;
}

/** The arguments between the `<` or `(` that ends a match and its partner. */
export function argumentsAfter(source: Source, { end }: Span): Span[] {
  return argumentsAt({ source, offset: end - 1 }) ?? [];
}
