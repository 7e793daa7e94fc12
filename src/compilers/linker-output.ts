// Reads the messages of GNU ld, gold and lld.
import { resolve } from "node:path";
import { NO_CONTEXT, type LinkProblem, type ToolMessage } from "./tool-message.js";

const PROBLEMS: readonly [LinkProblem["kind"], RegExp][] = [
  ["undefined", /undefined reference to (?:symbol )?[`'](?<name>.+?)'(?:, version '.*')?$/],
  ["undefined", /error: undefined (?:hidden |protected )?symbol: (?<name>.+)/],
  ["undefined", /undefined reference (?:to|due to --no-allow-shlib-undefined:) (?<name>[^`'].*?)(?: \[--no-.*)?$/],
  ["duplicate", /multiple definition of [`'](?<name>.+?)'(?:;|$)/],
  ["duplicate", /error: duplicate symbol: (?<name>.+)/],
  ["missing-library", /(?:cannot find|unable to find library) -l(?<name>:?[\w.+-]+)/],
];

const LINKER = /^\S*\b(?:ld|lld|mold)(?:\.\w+)?(?:-\d+)?: /;
/** Lines that go on with the message before them, and those that begin the one after. */
const SEQUEL = /^>>> |: (?:previous definition|first defined) here$|: error adding symbols: /;
const PRELUDE = /: [iI]n function [`'].*':$/;
const FILE = /[^\s:;(`']+\.(?:a\([^)]+\)|o\b|so\b[.\d]*)/g;
const PLACE = /(?:^|: |\()(?<file>\/[^:\n]+\.\w+):(?<line>\d+)(?=[:)])/;

/** The errors and warnings in what a link printed. Relative paths are taken from `cwd`. */
export function linkerMessages(output: string, cwd: string): ToolMessage[] {
  const entries: { text: string; prelude: string; sequels: string[] }[] = [];
  let prelude = "";
  for (const line of output.split(/\r?\n/)) {
    const last = entries.at(-1);
    if (PRELUDE.test(line)) prelude = line;
    else if (last !== undefined && SEQUEL.test(line) && problemIn(line) === undefined) last.sequels.push(line);
    else if (LINKER.test(line) || problemIn(line) !== undefined) entries.push({ text: line, prelude, sequels: [] });
  }
  return entries.map(({ text, prelude, sequels }) => {
    const problem = problemIn(text);
    const whole = [text, ...sequels].join("\n");
    const { file, line } = PLACE.exec(whole)?.groups ?? {};
    const named = `${problem?.kind === "missing-library" ? "" : prelude}\n${whole}`.match(FILE) ?? [];
    return {
      ...NO_CONTEXT,
      severity: /\bwarning: /.test(text) ? "warning" : "error",
      ...(file !== undefined && { file, line: Number(line) }),
      text: text.replace(LINKER, "").replace(/^(?:error|warning): /, ""),
      notes: sequels.map((sequel) => ({ text: sequel.replace(LINKER, "") })),
      link: problem && { ...problem, files: [...new Set(named.map((each) => resolve(cwd, each)))] },
    };
  });
}

function problemIn(line: string): Omit<LinkProblem, "files"> | undefined {
  for (const [kind, pattern] of PROBLEMS) {
    const name = pattern.exec(line)?.groups?.name;
    if (name !== undefined) return { kind, name };
  }
  return undefined;
}
