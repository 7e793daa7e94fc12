import { fail } from "../../system/diagnostic.js";

const MAX_TOKENS = 2000;

const quoted = (mark: string): string => String.raw`${mark}(?:\\.|(?!${mark})[^\\])*${mark}`;
const QUOTED = ["'", '"'].map((mark) => `${quoted(mark.repeat(3))}|(?!${mark}{3})${quoted(mark)}`);
const STRING = `(?:rf|fr|[rfu])?(?:${QUOTED.join("|")})`;
const NUMBER = String.raw`0[xob][\da-f_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[-+]?\d[\d_]*)?`;
const TOKEN = new RegExp(String.raw`${STRING}|${NUMBER}|\w+|\*\*|//|<<|>>|[=!<>]=|[^ \t\n\r\f]`, "gis");
const KEYWORD = /^(and|as|class|def|del|elif|else|for|from|global|if|import|in|is|lambda|not|or|pass|try|while|with)$/;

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

  peek(ahead = 0): string | undefined {
    return this.tokens[this.position + ahead];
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

  /** With no closer, tells whether this is the end. */
  acceptCloser(closer: string | undefined): boolean {
    return closer === undefined ? this.peek() === undefined : this.accept(closer) !== undefined;
  }

  name(): string {
    return KEYWORD.test(this.peek() ?? "") ? this.refuse() : (this.acceptMatch(/^[a-z_]\w*$/i) ?? this.refuse());
  }

  expect(token: string): void {
    if (this.accept(token) === undefined) this.refuse();
  }

  private refuse(): never {
    const token = this.peek();
    return fail(token === undefined ? "the expression ends too early" : `"${token}" is not expected or not supported`);
  }
}

function isPair(first: string | undefined, second: string | undefined): boolean {
  return (first === "not" && second === "in") || (first === "is" && second === "not");
}
