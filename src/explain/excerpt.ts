// Picks the few lines of a failed step's output that hold its reason.

const ERROR_LINE =
  /\berror: |^CMake Error|undefined reference to|multiple definition of|cannot find -l|^Traceback |\*\*\* /;
const CONTEXT_LINE =
  /^In file included from|^\s+from |: In (member |static member )?(function|constructor|instantiation)|: in function |required from/;
const END_OF_ERROR = /^(\[ *\d|ninja: build stopped|FAILED: |-- |Call Stack|CMake Error|Not searching for unused)/;
/** Make and the compiler's driver report a failure after the words of the program that failed. */
const AFTERWORD = /\*\*\* |^collect2: error: |error: linker command failed/;
/** The line of the user's own that set a chain of templates off, as GCC marks it. */
const TEMPLATE_USE = /required from here$/;
/** Clang lists that chain after the error, with the user's line last. */
const CLANG_INSTANTIATION = /: note: in instantiation of .* requested here$/;
const ASSERTION = /error: static.assert(ion)? failed/;
const OUR_DIAGNOSTIC = /(^|: )(error|warning|note): /;
const PLACED = /^\S+:\d+:\d+: /;

const EXCERPT_LINES = 14;
const LEADING_LINES = 6;
const LINE_WIDTH = 400;

/** The first error and the lines that explain it, or the end of the output when no line looks like one. */
export function firstError(output: string): string {
  const all = output.trimEnd().split("\n");
  // Ninja prints the whole failed command after FAILED, which would bury the error.
  const lines = all.filter((line, index) => !line.startsWith("FAILED: ") && !all[index - 1]?.startsWith("FAILED: "));
  const at = lines.findIndex((line) => ERROR_LINE.test(line));
  return (at < 0 ? lines.slice(-EXCERPT_LINES) : around(lines, at))
    .map((line) => (line.length > LINE_WIDTH ? `${line.slice(0, LINE_WIDTH)}…` : line))
    .join("\n")
    .trimEnd();
}

function around(lines: readonly string[], at: number): string[] {
  // A tsbuild that a Makefile started has added its own explanation, which this one will give again.
  const isOurs = (index: number): boolean =>
    /^ {2}(log|repeat): /.test(lines[index] ?? "") ||
    (OUR_DIAGNOSTIC.test(lines[index] ?? "") && /^ {2}hint: /.test(lines[index + 1] ?? ""));
  const end = lines.findIndex((line, index) => index > at && (END_OF_ERROR.test(line) || isOurs(index)));
  const rest = lines.slice(at, end < 0 ? undefined : end);
  const start = lines.findLastIndex((line, index) => index < at && END_OF_ERROR.test(line)) + 1;
  const [before, error = ""] = [lines.slice(start, at), rest[0]];

  if (error.startsWith("Traceback ")) return traceback(rest);
  const context = AFTERWORD.test(error) ? before : before.slice(before.findLastIndex(isNoContext) + 1);
  return templateError(before, rest) ?? [...context.slice(-LEADING_LINES), ...rest.slice(0, EXCERPT_LINES)];
}

function isNoContext(line: string): boolean {
  return !CONTEXT_LINE.test(line);
}

/** Python ends with the reason, after the innermost frames. */
function traceback(lines: readonly string[]): string[] {
  const last = lines.slice(lines.findLastIndex((line) => line.startsWith("Traceback ")));
  const reason = last.findIndex((line, index) => index > 0 && /^\S/.test(line));
  const skipped = reason - (EXCERPT_LINES - LEADING_LINES);
  const kept = skipped > 1 ? [last[0] ?? "", "  …", ...last.slice(skipped)] : last;
  return kept.slice(0, EXCERPT_LINES);
}

/** The user's own line, the error, and a failed assertion if that comes later, without the instantiations between. */
function templateError(before: readonly string[], rest: readonly string[]): string[] | undefined {
  const messages = rest.filter((line) => PLACED.test(line));
  const next = messages.findIndex((line, index) => index > 0 && /\b(error|warning): /.test(line));
  const sinceWarning = before.slice(before.findLastIndex((line) => /\bwarning: /.test(line)) + 1);
  const use =
    sinceWarning.findLast((line) => TEMPLATE_USE.test(line)) ??
    messages.slice(0, next < 0 ? undefined : next).findLast((line) => CLANG_INSTANTIATION.test(line));
  if (use === undefined) return undefined;

  const quoteEnd = rest.findIndex((line, index) => index > 0 && (PLACED.test(line) || CONTEXT_LINE.test(line)));
  const error = rest.slice(0, Math.min(quoteEnd < 0 ? Infinity : quoteEnd, LEADING_LINES));
  const assertion = messages.find((line) => ASSERTION.test(line));
  return [use, ...error, ...(assertion === undefined || assertion === rest[0] ? [] : [assertion])];
}
