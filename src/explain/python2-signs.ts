// How Python 2 shows: in a script's text, and in the traceback with which Python 3 gives up on it.
import { dirname, extname, join } from "node:path";
import { PYTHON_COMMENT_OR_STRING } from "../generate/infer/code-mask.js";
import { isSystemPath } from "../installed/system-folders.js";
import { type Diagnostic, diagnostic } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { readText } from "../system/text.js";
import { scriptLanguage } from "../workspace/programs/scripts.js";

const RENAMED_MODULES =
  "BaseHTTPServer|ConfigParser|Queue|SimpleHTTPServer|SimpleXMLRPCServer|SocketServer|StringIO|Tkinter|__builtin__|" +
  "cPickle|cStringIO|commands|httplib|thread|urllib2|urlparse|xmlrpclib";

/** What Python 3 refuses, as it looks once strings are emptied and comments are gone. */
const PYTHON2_SYNTAX: readonly (readonly [RegExp, string])[] = [
  [/(?:^|[:;])[ \t]*print(?:[ \t]*"|[ \t]*>>|[ \t]+(?!(?:if|else|for|in|is|and|or)\b)[\w[{])/m, "a print statement"],
  [/^[ \t]*except[ \t]+(?:[\w.]+|\([^()\n]*\))[ \t]*,[ \t]*\w+[ \t]*:/m, '"except E, e"'],
  [/^[ \t]*raise[ \t]+[\w.]+[ \t]*,/m, '"raise E, message"'],
  [/^[ \t]*exec[ \t]+["\w]/m, "an exec statement"],
  [/`|<>/, "the operator <> or backquotes"],
  [/(?<![\w.])(?:\d+L\b|(?<![eE][+-])0+[1-7][0-7]*(?![\w.]))|\bur"/, "an old form of literal"],
  [/\bdef[ \t]+\w+[ \t]*\((?:[\w\s,]*,)?\s*\(|\blambda[ \t]*\(/, "a tuple as a parameter"],
  // An import that is indented is likely to be one of two alternatives.
  [new RegExp(`^(?:import|from)[ \\t]+(?:${RENAMED_MODULES})\\b`, "m"), "a module that Python 3 renamed"],
];

const OLD_CALL = /(?<![\w.])(xrange|raw_input|unichr|execfile)\(|\.(has_key)\(|\.(iter(?:items|keys|values))\(\)/;
const KNOWS_PYTHON3 = /\b(version_info|PY[23]|six|NameError|AttributeError|hasattr)\b/;

const PYTHON2_ERRORS = [
  /^TabError|^SyntaxError: Missing parentheses/,
  /^NameError: name '(xrange|raw_input|unicode|basestring|unichr|long|file|reduce|execfile|apply|cmp|StandardError)'/,
  /^AttributeError: .* no attribute '(has_key|iter(items|keys|values)|maxint|atoi|atof|isAlive|assert(_|Equals|ItemsEqual))'/,
  /^(Type|Attribute)Error: .*'(dict_(keys|values|items)|map|filter|zip|range)'/,
  /^TypeError: unsupported operand type\(s\) for >>: 'builtin_function_or_method'/,
  /^_csv\.Error: iterator should return strings/,
  new RegExp(`^ModuleNotFoundError: No module named '(${RENAMED_MODULES})'`),
];

/** The last frame of a traceback, its quoted code, and the error. */
const TRACEBACK_END = /^ *File "(.+)", line (\d+).*\n(?: {4}.*\n){0,6}([\w.]+Error\b.*)/gm;

export function isPythonFile(file: string): boolean {
  return ["", ".py", ".cfg"].includes(extname(file)) && isFile(file) && scriptLanguage(file) === "python";
}

/** The first sign that only Python 2 can run a script. */
export function python2Sign(file: string): { what: string; line: number } | undefined {
  let text: string;
  try {
    text = readText(file);
  } catch {
    return undefined; // Too large to be a script, or not ours to read.
  }
  const code = text.replace(PYTHON_COMMENT_OR_STRING, (found) =>
    found.startsWith("#") ? "" : `""${found.replace(/[^\n]+/g, "")}`,
  );
  const signs = [...PYTHON2_SYNTAX, ...oldCallIn(code)].flatMap(([pattern, what]) => {
    const index = code.search(pattern);
    return index === -1 ? [] : { what, line: code.slice(0, index).split("\n").length };
  });
  const asksForIt = /^#!.*\bpython2/.test(text) ? { what: "python2 in its #! line", line: 1 } : undefined;
  return signs.sort((a, b) => a.line - b.line)[0] ?? asksForIt;
}

function oldCallIn(code: string): (readonly [RegExp, string])[] {
  const name = OLD_CALL.exec(code)?.slice(1).find(Boolean);
  if (name === undefined || KNOWS_PYTHON3.test(code)) return [];
  const isOwn = new RegExp(`\\b(?:def|import|as)\\b.*\\b${name}\\b|\\b${name}[ \\t]*=`).test(code);
  return isOwn ? [] : [[OLD_CALL, `a call of ${name}`]];
}

/** The files that a program's output shows to have failed for being Python 2. */
export function python2Failures(output: string): Diagnostic[] {
  const lines = new Map<string, number>();
  for (const [, file = "", line, error = ""] of output.matchAll(TRACEBACK_END)) {
    if (!lines.has(file) && !isSystemPath(file) && isPython2Error(file, error)) lines.set(file, Number(line));
  }
  return [...lines].map(([file, line]) =>
    diagnostic("error", "this script is written for Python 2", { file, line, hint: 'convert it with "tsbuild fix"' }),
  );
}

function isPython2Error(file: string, error: string): boolean {
  if (PYTHON2_ERRORS.some((pattern) => pattern.test(error))) return true;
  if (/^(Syntax|Indentation)Error/.test(error)) return python2Sign(file) !== undefined;
  const missing = /^ModuleNotFoundError: No module named '(\w+)'/.exec(error)?.[1];
  return missing !== undefined && [".py", "/__init__.py"].some((end) => isFile(join(dirname(file), missing + end)));
}
