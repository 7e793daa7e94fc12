import { fail } from "../../system/diagnostic.js";
import { didYouMean } from "../../system/suggest.js";
import { constants, functions, methodOf, type Callable } from "./builtins.js";
import { formatWithBraces } from "./format.js";
import { calculate, compare, itemAt, slice, type Arithmetic, type Comparison } from "./operators.js";
import { Tokens } from "./tokens.js";
import { isTruthy, readFloat, Tuple, type Value } from "./values.js";

/** What an expression can reach beyond Python's built-ins. */
export interface Names {
  readonly functions: ReadonlyMap<string, Callable>;
  readonly variable: (name: string) => Value;
}

/** A parsed part of an expression. It is computed only when called, so `and`, `or` and `if` skip what they should. */
type Expression = () => Value;

const MAX_NESTING = 100;
const COMPARISONS: readonly Comparison[] = ["==", "!=", "<", "<=", ">", ">=", "in", "not in", "is", "is not"];
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", "\\": "\\", "'": "'", '"': '"' };

/** Computes a Python expression by interpreting it. Nothing in it runs as code. */
export function evaluate(text: string, names: Names): Value {
  return new Parser(new Tokens(text), names).whole()();
}

/** A method for each level of Python's precedence, loosest first. */
class Parser {
  private nesting = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly names: Names,
  ) {}

  whole(): Expression {
    const expression = this.conditional();
    return this.tokens.peek() === undefined ? expression : this.tokens.refuse();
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
    if (!this.tokens.accept("not")) return this.comparison(this.sum());
    const operand = this.negation();
    return () => !isTruthy(operand());
  }

  /** `a < b < c` means `a < b and b < c`. */
  private comparison(left: Expression): Expression {
    const operator = this.tokens.accept(...COMPARISONS);
    if (operator === undefined) return left;
    const right = once(this.sum());
    const rest = this.comparison(right);
    return () => compare(operator, left(), right()) && (rest === right || rest());
  }

  private sum(): Expression {
    return this.leftToRight(["+", "-"], () => this.leftToRight(["*", "/", "//", "%"], () => this.signed()));
  }

  private leftToRight(operators: readonly Arithmetic[], operand: () => Expression): Expression {
    let result = operand();
    for (;;) {
      const operator = this.tokens.accept(...operators);
      if (operator === undefined) return result;
      const [left, right] = [result, operand()];
      result = () => calculate(operator, left(), right());
    }
  }

  private signed(): Expression {
    const sign = this.tokens.accept("-", "+");
    if (sign === undefined) return this.power();
    const operand = this.signed();
    // Subtracting zero refuses a string, which multiplying would repeat.
    return () => calculate("*", calculate("-", operand(), 0n), sign === "-" ? -1n : 1n);
  }

  private power(): Expression {
    const base = this.trailers(this.atom());
    if (!this.tokens.accept("**")) return base;
    const exponent = this.signed();
    return () => calculate("**", base(), exponent());
  }

  private trailers(owner: Expression): Expression {
    if (this.tokens.accept("[")) return this.trailers(this.subscript(owner));
    if (!this.tokens.accept(".")) return owner;
    const name = this.name();
    this.tokens.expect("(");
    return this.trailers(this.call(name, () => methodOf(owner(), name)));
  }

  private subscript(owner: Expression): Expression {
    const start = this.tokens.peek() === ":" ? () => null : this.conditional();
    let result: Expression = () => itemAt(owner(), start());
    if (this.tokens.accept(":")) {
      const end = this.tokens.peek() === "]" ? () => null : this.conditional();
      result = () => slice(owner(), start(), end());
    }
    this.tokens.expect("]");
    return result;
  }

  private call(name: string, callee: () => Callable): Expression {
    const args = this.listUntil(")", () => this.conditional());
    return () => {
      const callable = callee();
      if (args.length < callable.length) fail(`${name}() is given too few arguments`);
      return callable(...args.map((arg) => arg()));
    };
  }

  private atom(): Expression {
    if (this.tokens.accept("(")) return this.parenthesised();
    if (this.tokens.accept("{")) return this.dictionary();
    if (this.tokens.accept("[")) {
      const items = this.listUntil("]", () => this.conditional());
      return () => items.map((item) => item());
    }
    const number = this.tokens.acceptMatch(/^\.?\d/);
    if (number !== undefined) return () => readNumber(number);
    const string = this.tokens.acceptMatch(/^[rfu]?['"]./is);
    if (string !== undefined) return () => readString(string, this.names);

    const name = this.name();
    if (this.tokens.accept("(")) return this.call(name, () => this.functionNamed(name));
    return () => (constants.has(name) ? (constants.get(name) ?? null) : this.names.variable(name));
  }

  private parenthesised(): Expression {
    if (this.tokens.accept(")")) return () => new Tuple();
    const first = this.conditional();
    if (this.tokens.accept(")")) return first;
    this.tokens.expect(",");
    const items = [first, ...this.listUntil(")", () => this.conditional())];
    return () => Tuple.from(items, (item) => item());
  }

  private dictionary(): Expression {
    const entries = this.listUntil("}", () => {
      const key = this.conditional();
      this.tokens.expect(":");
      return { key, value: this.conditional() };
    });
    return () => new Map(entries.map(({ key, value }) => [key(), value()]));
  }

  private listUntil<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.tokens.accept(closer)) {
      items.push(item());
      if (this.tokens.peek() !== closer) this.tokens.expect(",");
    }
    return items;
  }

  private name(): string {
    return this.tokens.acceptMatch(/^[a-z_]\w*$/i) ?? this.tokens.refuse();
  }

  private functionNamed(name: string): Callable {
    const known = new Map([...functions, ...this.names.functions]);
    return known.get(name) ?? fail(`the function "${name}" is not supported`, { hint: didYouMean(name, known.keys()) });
  }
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

function readNumber(token: string): Value {
  if (/^(0x[\da-f]+|0o[0-7]+|0b[01]+|[\d_]+)$/i.test(token)) return BigInt(token.replaceAll("_", ""));
  return readFloat(token) ?? fail(`"${token}" is not a number`);
}

function readString(token: string, names: Names): string {
  const prefix = /^\w?/.exec(token)?.[0].toLowerCase() ?? "";
  const body = token.slice(prefix.length + 1, -1);
  const text = prefix === "r" ? body : body.replace(/\\(.)/g, (whole, letter: string) => ESCAPES[letter] ?? whole);
  return prefix === "f" ? formatWithBraces(text, (field) => evaluate(field, names)) : text;
}
