import { fail } from "../../system/diagnostic.js";
import { comparisons } from "./comparisons.js";
import { readNumber, readString } from "./literals.js";
import { applySign, calculate, type Arithmetic } from "./operators.js";
import { itemAt, slice } from "./subscripts.js";
import { Tokens } from "./tokens.js";
import { asCallable, Dictionary, isTruthy, joinTexts, Tuple, type Value } from "./values.js";

export interface Meanings {
  readonly name: (name: string, isCalled: boolean) => Value;
  readonly attribute: (owner: Value, name: string) => Value;
}

/** A parsed part of an expression. It is computed only when called, so `and`, `or` and `if` skip what they should. */
type Expression = () => Value;

const MAX_NESTING = 100;
const COMPARISONS = Object.keys(comparisons) as (keyof typeof comparisons)[];
/** Loosest first. */
const ARITHMETIC: readonly Arithmetic[][] = [["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "/", "//", "%"]];
const STRING = /^\w*['"]./s;

export function parseExpression(text: string, meanings: Meanings): Expression {
  return new Parser(new Tokens(text), meanings).tupleUntil(undefined);
}

/** A method for each level of Python's precedence, loosest first. */
class Parser {
  private nesting = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly meanings: Meanings,
  ) {}

  /** One expression, or several with commas. With no closer, it reads to the end. */
  tupleUntil(closer: string | undefined): Expression {
    const first = this.conditional();
    if (this.tokens.acceptCloser(closer)) return first;
    this.tokens.expect(",");
    const items = [first, ...this.listUntil(closer, () => this.conditional())];
    return () => Tuple.from(items, (item) => item());
  }

  private conditional(): Expression {
    if (++this.nesting > MAX_NESTING) fail(`the expression nests deeper than the limit of ${MAX_NESTING}`);
    let result = this.disjunction();
    if (this.tokens.accept("if")) {
      const [chosen, condition] = [result, this.disjunction()];
      this.tokens.expect("else");
      const otherwise = this.conditional();
      result = () => (isTruthy(condition()) ? chosen() : otherwise());
    }
    this.nesting--;
    return result;
  }

  private disjunction(): Expression {
    const left = this.conjunction();
    return this.tokens.accept("or") ? shortCircuit(left, true, this.disjunction()) : left;
  }

  private conjunction(): Expression {
    const left = this.negation();
    return this.tokens.accept("and") ? shortCircuit(left, false, this.conjunction()) : left;
  }

  private negation(): Expression {
    if (!this.tokens.accept("not")) return this.comparison(this.arithmetic());
    const operand = this.negation();
    return () => !isTruthy(operand());
  }

  /** `a < b < c` means `a < b and b < c`. */
  private comparison(left: Expression): Expression {
    const operator = this.tokens.accept(...COMPARISONS);
    if (operator === undefined) return left;
    const right = once(this.arithmetic());
    const rest = this.comparison(right);
    return () => comparisons[operator](left(), right()) && (rest === right || rest());
  }

  private arithmetic(level = 0): Expression {
    const operators = ARITHMETIC[level];
    if (operators === undefined) return this.signed();
    let result = this.arithmetic(level + 1);
    for (;;) {
      const operator = this.tokens.accept(...operators);
      if (operator === undefined) return result;
      const [left, right] = [result, this.arithmetic(level + 1)];
      result = () => calculate(operator, left(), right());
    }
  }

  private signed(): Expression {
    const sign = this.tokens.accept("-", "+", "~");
    if (sign === undefined) return this.power();
    const operand = this.signed();
    return () => applySign(sign, operand());
  }

  private power(): Expression {
    const base = this.trailers(this.atom());
    if (!this.tokens.accept("**")) return base;
    const exponent = this.signed();
    return () => calculate("**", base(), exponent());
  }

  private trailers(owner: Expression): Expression {
    if (this.tokens.accept("[")) return this.trailers(this.subscript(owner));
    if (this.tokens.accept("(")) return this.trailers(this.call(owner));
    if (!this.tokens.accept(".")) return owner;
    const name = this.tokens.name();
    return this.trailers(() => this.meanings.attribute(owner(), name));
  }

  private subscript(owner: Expression): Expression {
    const bound = (): Expression => (/^[:\]]$/.test(this.tokens.peek() ?? "") ? () => null : this.conditional());
    const first = this.tokens.peek() === ":" ? bound() : this.conditional();
    const bounds = [first];
    while (bounds.length < 3 && this.tokens.accept(":")) bounds.push(bound());
    this.tokens.expect("]");
    return () => (bounds.length === 1 ? itemAt(owner(), first()) : slice(owner(), valuesOf(bounds)));
  }

  private call(callee: Expression): Expression {
    const args: Expression[] = [];
    const keywords = new Map<string, Expression>();
    this.listUntil(")", () => {
      if (this.tokens.peek(1) !== "=" && keywords.size === 0) return args.push(this.conditional());
      const name = this.tokens.name();
      this.tokens.expect("=");
      return keywords.has(name) ? fail(`${name}=… is given twice`) : keywords.set(name, this.conditional());
    });
    return () => asCallable(callee())(valuesOf(args), new Map([...keywords].map(([name, value]) => [name, value()])));
  }

  private atom(): Expression {
    if (this.tokens.accept("(")) return this.tokens.accept(")") ? () => new Tuple() : this.tupleUntil(")");
    if (this.tokens.accept("{")) return this.dictionary();
    if (this.tokens.accept("[")) {
      const items = this.listUntil("]", () => this.conditional());
      return () => valuesOf(items);
    }
    if (STRING.test(this.tokens.peek() ?? "")) return this.strings();
    const digits = this.tokens.acceptMatch(/^\.?\d/);
    if (digits !== undefined) {
      const number = readNumber(digits);
      return () => number;
    }
    const [name, isCalled] = [this.tokens.name(), this.tokens.peek() === "("];
    return () => this.meanings.name(name, isCalled);
  }

  /** Strings that stand side by side are one. */
  private strings(): Expression {
    const parts: (() => string)[] = [];
    for (let token; (token = this.tokens.acceptMatch(STRING));) {
      parts.push(readString(token, (field) => parseExpression(field, this.meanings)));
    }
    return () => joinTexts(parts, (part) => part(), "");
  }

  private dictionary(): Expression {
    const entries = this.listUntil("}", () => {
      const key = this.conditional();
      this.tokens.expect(":");
      return { key, value: this.conditional() };
    });
    return () => new Dictionary(entries.map(({ key, value }) => [key(), value()]));
  }

  private listUntil<T>(closer: string | undefined, item: () => T): T[] {
    const items: T[] = [];
    while (!this.tokens.acceptCloser(closer)) {
      items.push(item());
      if (this.tokens.peek() !== closer) this.tokens.expect(",");
    }
    return items;
  }
}

function valuesOf(expressions: readonly Expression[]): Value[] {
  return expressions.map((expression) => expression());
}

function shortCircuit(left: Expression, decisive: boolean, right: Expression): Expression {
  return () => {
    const value = left();
    return isTruthy(value) === decisive ? value : right();
  };
}

function once(expression: Expression): Expression {
  let value: Value | undefined;
  return () => (value ??= expression());
}
