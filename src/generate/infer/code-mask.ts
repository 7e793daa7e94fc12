// Tells a program's code from its comments and string literals.
const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join("|"), "gm");

/** An `#include` is matched too, so that its file name is not taken for a string or a comment. */
export const CPP_COMMENT_OR_STRING: RegExp = anyOf(
  /^[ \t]*#[ \t]*include[ \t]*(?:"[^"\n]*"|<[^>\n]*>)/,
  /\/\/(?:[^\n]*\\\n)*[^\n]*/,
  /\/\*[^]*?(?:\*\/|(?![^]))/,
  /R"([^\s()\\]{0,16})\([^]*?\)\1"/,
  /"[^"\\\n]*(?:\\[^][^"\\\n]*)*"/,
  /'(?:\\.|[^'\\\n])'/,
);

export const PYTHON_COMMENT_OR_STRING: RegExp =
  /#.*|"""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'/g;

function blot(text: string): string {
  return "\0".repeat(text.length);
}

/** The text at the same length, with a NUL for each character that is not code. */
export function maskCpp(text: string): string {
  return text.replace(CPP_COMMENT_OR_STRING, (found) => (/^\s*#/.test(found) ? found : blot(found)));
}

export function maskPython(text: string): string {
  return text.replace(PYTHON_COMMENT_OR_STRING, blot);
}

/** As `replace`, but the pattern is matched against the mask. */
export function replaceInCode(
  text: string,
  mask: (text: string) => string,
  pattern: RegExp,
  replacement: (match: RegExpMatchArray) => string,
): string {
  let [result, offset] = ["", 0];
  for (const match of mask(text).matchAll(pattern)) {
    result += text.slice(offset, match.index) + replacement(match);
    offset = match.index + match[0].length;
  }
  return result + text.slice(offset);
}
