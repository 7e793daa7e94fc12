// What can be told of a C or C++ file without compiling it.
import { readText } from "../../system/text.js";
import { CPP_COMMENT_OR_STRING } from "./code-mask.js";

export interface CppSource {
  readonly includes: readonly { readonly path: string; readonly quoted: boolean }[];
  /** The text without comments, string literals and `#if 0` blocks. */
  readonly code: string;
}

export function isCppSource(file: string): boolean {
  return /\.(c|cc|cpp|cxx|c\+\+|C)$/.test(file);
}

export function isCppHeader(file: string): boolean {
  return /\.(h|hh|hpp|hxx|inl|ipp|tpp|tcc)$/.test(file);
}

export function readCppSource(file: string): CppSource {
  return parseCppSource(readText(file));
}

export function parseCppSource(text: string): CppSource {
  const code = withoutDeadBlocks(text.replace(CPP_COMMENT_OR_STRING, (found) => (/^\s*#/.test(found) ? found : " ")));
  const includes = [...code.matchAll(/^[ \t]*#[ \t]*include[ \t]*(["<])([^">\n]+)/gm)];
  return { includes: includes.map(([, opening, path = ""]) => ({ path, quoted: opening === '"' })), code };
}

function withoutDeadBlocks(code: string): string {
  let depth = 0;
  const isLive = (line: string): boolean => {
    const directive = /^\s*#\s*(if\s+0\s*$|if|else|elif|endif)/.exec(line)?.[1];
    if (depth === 0) depth = directive?.includes("0") ? 1 : 0;
    else if (directive?.startsWith("if")) depth++;
    else if (directive === "endif" || (directive !== undefined && depth === 1)) depth--;
    return depth === 0;
  };
  return code.split("\n").filter(isLive).join("\n");
}

export function definesMain({ code }: CppSource): boolean {
  return /(?:\b(?:int|auto|void)\s+|^)main\s*\([^;{}]*\{/m.test(code);
}

export function definesGtests({ code }: CppSource): boolean {
  return /^\s*(TYPED_)?TEST(_[FP])?\s*\(/m.test(code);
}
