import { extname, relative } from "node:path";
import { PYTHON_COMMENT_OR_STRING } from "../generate/infer/code-mask.js";
import { type Diagnostic, diagnostic } from "../system/diagnostic.js";
import { filesBelow, isFile } from "../system/files.js";
import { readText } from "../system/text.js";
import type { Package } from "../workspace/package.js";
import { scriptLanguage } from "../workspace/programs/scripts.js";

/** Message modules that were committed are made again by the build. */
const GENERATED = /^build\/|^src\/[^/]+\/(msg|srv)\/_\w+\.py$/;

const RENAMED_MODULES =
  "BaseHTTPServer|ConfigParser|Queue|SimpleXMLRPCServer|SocketServer|StringIO|Tkinter|__builtin__|cPickle|cStringIO|" +
  "commands|httplib|thread|urllib2|urlparse|xmlrpclib";

/** What Python 3 refuses, as it looks once strings are emptied and comments are gone. */
const PYTHON2_SYNTAX: readonly (readonly [RegExp, string])[] = [
  [/(?:^|[:;])[ \t]*print(?:[ \t]*"|[ \t]*>>|[ \t]+(?!(?:if|else|for|in|is|and|or)\b)[\w[{])/m, "a print statement"],
  [/^[ \t]*except[ \t]+(?:[\w.]+|\([^()\n]*\))[ \t]*,[ \t]*\w+[ \t]*:/m, '"except E, e"'],
  [/^[ \t]*raise[ \t]+[\w.]+[ \t]*,/m, '"raise E, message"'],
  [/^[ \t]*exec[ \t]+["\w]/m, "an exec statement"],
  [/`|<>/, "the operator <> or backquotes"],
  [/(?<![\w.])(?:\d+L\b|(?<![eE][+-])0+[1-7][0-7]*(?![\w.]))|\bur"/, "an old form of literal"],
  // An import that is indented is likely to be one of two alternatives.
  [new RegExp(`^(?:import|from)[ \\t]+(?:${RENAMED_MODULES})\\b`, "m"), "a module that Python 3 renamed"],
];

/** The first sign in each of a package's scripts that only Python 2 can run it. */
export function python2Scripts(pkg: Package): Diagnostic[] {
  return pythonFiles(pkg).flatMap((file) => {
    const sign = python2Sign(file);
    if (sign === undefined) return [];
    const hint = `convert it, for example with "2to3 -w ${relative(pkg.dir, file)}"`;
    return diagnostic("warning", `this script is for Python 2 only: it has ${sign.what}`, {
      file,
      line: sign.line,
      hint,
    });
  });
}

function pythonFiles(pkg: Package): string[] {
  return filesBelow(pkg.dir)
    .filter((file) => !GENERATED.test(relative(pkg.dir, file)))
    .filter((file) => ["", ".py", ".cfg"].includes(extname(file)) && isFile(file) && scriptLanguage(file) === "python");
}

function python2Sign(file: string): { what: string; line: number } | undefined {
  let text: string;
  try {
    text = readText(file);
  } catch {
    return undefined; // Too large to be a script, or not ours to read.
  }
  const code = text.replace(PYTHON_COMMENT_OR_STRING, (found) =>
    found.startsWith("#") ? "" : `""${found.replace(/[^\n]+/g, "")}`,
  );
  const signs = PYTHON2_SYNTAX.flatMap(([pattern, what]) => {
    const index = code.search(pattern);
    return index === -1 ? [] : { what, line: code.slice(0, index).split("\n").length };
  });
  const asksForIt = /^#!.*\bpython2/.test(text) ? { what: "python2 in its #! line", line: 1 } : undefined;
  return signs.sort((a, b) => a.line - b.line)[0] ?? asksForIt;
}
