import { fail } from "../../system/diagnostic.js";

const MAX_TOKENS = 2000;

const STRING = String.raw`[rfu]?(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")`;
const NUMBER = String.raw`0[xob][\da-f]+|(?:\d[\d_]*\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const TOKEN = new RegExp(String.raw`${STRING}|${NUMBER}|\w+|\*\*|//|[=!<>]=|\S`, "gis");

/** The tokens of an expression, read from the front. */
export class Tokens {
  private readonly tokens: readonly string[];
  private position = 0;

  constructor(text: string) {
    // "not in" and "is not" are single operators.
    this.tokens = (text.match(TOKEN) ?? []).flatMap((token, index, all) => {
      if (isPair(all[index - 1], token)) return [];
      return isPair(token, all[index + 1]) ? `${token} ${all[index + 1]}` : token;
    });
    if (this.tokens.length > MAX_TOKENS) fail(`the expression is over the limit of ${MAX_TOKENS} tokens`);
  }

  peek(): string | undefined {
    return this.tokens[this.position];
  }

  /** Takes the next token when it is one of these. */
  accept<T extends string>(...wanted: readonly T[]): T | undefined {
    const found = wanted.find((token) => token === this.peek());
    if (found !== undefined) this.position++;
    return found;
  }

  acceptMatch(pattern: RegExp): string | undefined {
    return pattern.test(this.peek() ?? "") ? this.tokens[this.position++] : undefined;
  }

  expect(token: string): void {
    if (this.accept(token) === undefined) this.refuse();
  }

  refuse(): never {
    const token = this.peek();
    return fail(token === undefined ? "the expression ends too early" : `"${token}" is not expected or not supported`);
  }
}

function isPair(first: string | undefined, second: string | undefined): boolean {
  return (first === "not" && second === "in") || (first === "is" && second === "not");
}
