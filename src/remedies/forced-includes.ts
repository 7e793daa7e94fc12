// A header that is included first comes before all that the source says. This keeps it from changing what that means.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { CommandOutput, Compile } from "../compilers/build-output.js";
import { compilerMessages } from "../compilers/compiler-output.js";
import type { ToolMessage } from "../compilers/tool-message.js";
import { diagnostic, type Diagnostic } from "../system/diagnostic.js";
import { isFile, writeIfChanged } from "../system/files.js";
import { isSuccess } from "../system/process/process.js";
import { compilerAndFlags, isC, type FailureFacts } from "./failure-rule.js";
import type { Remedy } from "./remedy.js";
import { SUPPLIED_HEADERS } from "./supplied-headers.js";

/** A call in a template that only a lookup at its instantiation resolves. A header that declares the name comes first. */
const LATE_LOOKUPS = [
  /^'(\w+)' was not declared in this scope, and no declarations were found by argument-dependent lookup/,
  /^(?:explicit qualification required to )?use (?:of )?(?:member|identifier) '(\w+)' (?:from|found via)/,
  /^call to function '(\w+)' that is neither visible/,
];
export const C_FUNCTION: RegExp = /(?<=^extern [\w *]*[ *])[a-z]\w*(?= ?\()/gm;
export const OWN_FUNCTION: RegExp = /\b(?<=[\w>][ *&]+)(?<!\b(?:return|else|do) +)[a-z]\w*(?=\s*\()/g;
const LINE_MARKER = /^# \d+ "(.*)"/;
const SETTING = /^#(?:define|undef) (\w+)(?: |$)/;
const INCLUDE_GUARD = /^#define \w+_(?:H|HH|HPP|INCLUDED)_* ?$/i;
const CONDITION = /^[ \t]*#[ \t]*(?:el)?if(?:.*\\\r?\n)*.*/gm;

/** What the preprocessor keeps of the workspace's own files in one compile. */
interface OwnCode {
  readonly text: string;
  readonly isClang: boolean;
}

/** The remedies for one compile, each include with the settings that it must see; or why one of them cannot be had. */
export async function checkIncludes(
  remedies: readonly Remedy[],
  command: CommandOutput,
  facts: FailureFacts,
): Promise<{ remedies: Remedy[]; refusal?: Diagnostic }> {
  const { compile } = command;
  const headers = remedies.flatMap((remedy) => (remedy.kind === "include" ? remedy.header : []));
  if (compile === undefined || headers.length === 0) return { remedies: [...remedies] };
  const code = await ownCode(compile, facts);
  const lookups = await lateLookups(headers, command, compile, code, facts);
  const checked: Remedy[] = [];
  for (const remedy of remedies) {
    if (remedy.kind !== "include") {
      checked.push(remedy);
      continue;
    }
    for (const [name, { file, line }] of lookups) {
      if (!(await declares(remedy.header, name, compile, code, facts))) continue;
      const message = `this source needs <${remedy.header}>, whose ${name} would be called here in place of the code's own`;
      const hint = `write this->${name} for a member, or declare the function above the template`;
      return { remedies: [], refusal: diagnostic("error", message, { file, line, hint }) };
    }
    const settings = await settingsFor(remedy.header, compile, code, facts);
    checked.push(settings.length > 0 ? { ...remedy, settings } : remedy);
  }
  return { remedies: checked };
}

async function ownCode(compile: Compile, { ask, isOwn }: FailureFacts): Promise<OwnCode> {
  const { stdout } = await ask([...compilerAndFlags(compile), "-E", "-dD", compile.source], compile.cwd);
  const known = new Map<string, boolean>();
  let isKept = false;
  const lines = stdout.split("\n").filter((line) => {
    const file = LINE_MARKER.exec(line)?.[1];
    if (file === undefined) return isKept;
    if (!known.has(file)) known.set(file, !file.startsWith("<") && isOwn(resolve(compile.cwd, unescaped(file))));
    isKept = known.get(file) ?? false;
    return false;
  });
  return { text: lines.join("\n"), isClang: /^#define __clang__ /m.test(stdout) };
}

/** Clang writes bytes beyond ASCII in octal. */
function unescaped(path: string): string {
  const bytes = Buffer.from(path).toString("latin1");
  const plain = bytes.replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
    code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : code,
  );
  return Buffer.from(plain, "latin1").toString();
}

async function lateLookups(
  headers: readonly string[],
  { messages: printed }: CommandOutput,
  compile: Compile,
  code: OwnCode,
  facts: FailureFacts,
): Promise<Map<string, ToolMessage>> {
  if (!/\btemplate\b/.test(code.text)) return new Map();
  // Clang looks into a dependent base only when it imitates Microsoft's compiler, and -w hides what GCC finds.
  const imitation = code.isClang ? ["-fms-compatibility", "-fgnuc-version=4.2.1", "-ferror-limit=0"] : [];
  const flags = [...compilerAndFlags(compile).filter((flag) => flag !== "-w"), ...imitation];
  const parse = async (...more: string[]): Promise<ToolMessage[]> =>
    compilerMessages(
      (await facts.ask([...flags, ...more, "-fsyntax-only", compile.source], compile.cwd)).stderr,
      compile.cwd,
    );
  const messages = code.isClang || compile.argv.includes("-w") ? await parse() : [...printed];

  // An undeclared name can keep a template from being instantiated. So look again with the headers, less the namesakes.
  const namesakes = await namesakesIn(headers, compile, code, facts);
  if (namesakes.length > 0) {
    const lines = [
      ...namesakes.map((name) => `#define ${name} tsbuild_hidden_${name}`),
      ...headers.map((header) => `#include <${header}>`),
      ...namesakes.map((name) => `#undef ${name}`),
    ];
    const question = join(facts.scratch, "hiding.h");
    writeIfChanged(question, `${lines.join("\n")}\n`);
    messages.push(...(await parse("-idirafter", SUPPLIED_HEADERS, "-include", question)));
  }
  return new Map(
    messages.flatMap((message) =>
      LATE_LOOKUPS.flatMap((pattern) => pattern.exec(message.text)?.[1] ?? []).map((name) => [name, message] as const),
    ),
  );
}

/** The functions that the code declares, and the C library's part of these headers too. */
async function namesakesIn(
  headers: readonly string[],
  compile: Compile,
  code: OwnCode,
  { ask }: FailureFacts,
): Promise<string[]> {
  const { stdout } = await ask([...withHeaders(headers, compile), "-E", "-P", "-x", "c++", "/dev/null"], compile.cwd);
  const theirs = new Set(stdout.match(C_FUNCTION));
  return [...new Set(code.text.match(OWN_FUNCTION))].filter((name) => theirs.has(name));
}

function withHeaders(headers: readonly string[], compile: Compile): string[] {
  return [
    ...compilerAndFlags(compile),
    "-w",
    "-idirafter",
    SUPPLIED_HEADERS,
    ...headers.flatMap((header) => ["-include", header]),
  ];
}

async function declares(
  header: string,
  name: string,
  compile: Compile,
  code: OwnCode,
  { ask, scratch }: FailureFacts,
): Promise<boolean> {
  const opened = ["std", "boost"].filter((each) => new RegExp(`\\busing\\s+namespace\\s+${each}\\b`).test(code.text));
  const question = join(scratch, "declares.cpp");
  const lines = [
    ...opened.map((each) => `namespace ${each} {} using namespace ${each};`),
    ...[`#ifndef ${name}`, `namespace question { using ::${name}; }`, "#endif", ""],
  ];
  writeIfChanged(question, lines.join("\n"));
  return isSuccess((await ask([...withHeaders([header], compile), "-fsyntax-only", question], compile.cwd)).exit);
}

/** The source's own definitions of the macros that the header, or one that it includes, tests. */
async function settingsFor(header: string, compile: Compile, code: OwnCode, { ask }: FailureFacts): Promise<string[]> {
  const settings = new Map<string, string>();
  for (const line of code.text.split("\n")) {
    const name = INCLUDE_GUARD.test(line) ? undefined : SETTING.exec(line)?.[1];
    if (name !== undefined && !settings.get(name)?.startsWith("#define")) settings.set(name, line.trimEnd());
  }
  if (settings.size === 0) return [];
  const empty = ["-x", isC(compile) ? "c" : "c++", "/dev/null"];
  const { stdout } = await ask([...withHeaders([header], compile), "-M", "-MG", ...empty], compile.cwd);
  const files = (stdout.match(/(?:\\ |\S)+/g) ?? []).map((word) => resolve(compile.cwd, word.replace(/\\ /g, " ")));
  const conditions = files.filter(isFile).flatMap((file) => readFileSync(file, "latin1").match(CONDITION) ?? []);
  const tested = new Set(conditions.join(" ").match(/\w+/g));
  return [...settings].flatMap(([name, line]) => (tested.has(name) ? line : []));
}
