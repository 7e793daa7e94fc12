import { fail } from "../../system/diagnostic.js";

const PIECE = /([ \t\r\n]+)|'([^']*)'|"((?:[^"\\]+(?=["\\])|\\.)*)"|\\(.)|([^ \t\r\n'"\\]+)|./gs;

/** Python's `shlex.split`. Unlike a shell, it keeps the backslash of `\$` inside double quotes. */
export function shlexSplit(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  for (const [piece, space, single, double, escaped, plain] of text.matchAll(PIECE)) {
    if (space === undefined) {
      word = (word ?? "") + (single ?? double?.replace(/\\(["\\])/g, "$1") ?? escaped ?? plain ?? refuse(piece));
    } else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}

function refuse(character: string): never {
  const problem = character === "\\" ? "ends in a backslash" : `has a ${character} that is never closed`;
  return fail(`the command line ${problem}`, { hint: `write \\${character} for the character itself` });
}
