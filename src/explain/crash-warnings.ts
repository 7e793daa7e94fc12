// Warnings that foretell a crash, and likely bugs that a remedy lets through.
import type { CommandOutput } from "../compilers/build-output.js";
import { compilerMessages } from "../compilers/compiler-output.js";
import { linkerMessages } from "../compilers/linker-output.js";
import { NO_CONTEXT, type ToolMessage } from "../compilers/tool-message.js";
import { OBJECT_AS_INTEGER } from "../remedies/language-rules.js";
import type { Remedy } from "../remedies/remedy.js";
import { diagnostic, type Diagnostic } from "../system/diagnostic.js";

interface Hazard {
  readonly option?: RegExp;
  readonly text?: RegExp;
  /** Left out where the compiler's own words say it best. */
  readonly message?: string;
  readonly hint: string;
}

const INTEGER = String.raw`'(?:(?:un)?signed |short |long )*(?:int|char|short|long)'`;
const POINTER = String.raw`\*[^']*'`;

/** The first that matches counts. */
const hazards: readonly Hazard[] = [
  {
    text: /needed by .+, may conflict with/,
    hint: "two versions of a library in one program often crash: build everything against one",
  },
  {
    text: /^(?:no return statement in function|control reaches end of non-void|non-void function .*(?:does not|should) return a value|return-statement with no value|'return' with no value)/,
    message: "a function can end without its return value, and today's optimisers turn that into a crash",
    hint: "add the return statement, or build with --build-type Debug",
  },
  ...[
    { option: /^-W(?:void-)?pointer-to-(?:int|enum)-cast$|^-Wint-conversion$/ },
    { option: /^-fpermissive$/, text: /loses precision|comparison between pointer and integer/ },
    {
      option: /^-fpermissive$/,
      text: new RegExp(`^invalid conversion from (?:.*${POINTER}.* to .*${INTEGER}|.*${INTEGER}.* to .*${POINTER})`),
    },
  ].map((match) => ({
    ...match,
    hint: "a pointer does not fit in an int on a 64-bit machine: use a pointer or intptr_t",
  })),
  { text: OBJECT_AS_INTEGER, hint: "this gives an address, and not the object's value: ask the object for its value" },
  {
    option: /^-Wimplicit-function-declaration$/,
    hint: "the call is compiled as if it gave an int, which cuts a pointer short: include the function's header",
  },
  {
    option: /^-Wformat(?:-insufficient-args)?$/,
    text: /^format '%[^']*[sn]' expects|expects a matching|specifies type '[^']*\*'|more '%' conversions than/,
    hint: "make the format agree with its arguments",
  },
  ...[
    { option: /^-W(?:return-local-addr|return-stack-address|address-of-temporary)$/ },
    { option: /^-fpermissive$/, text: /^taking address of (?:temporary|rvalue)/ },
  ].map((match) => ({ ...match, hint: "the object is gone when the address is used: give it a longer life" })),
  {
    option: /^-fpermissive$/,
    text: /^jump to (?:case )?label/,
    hint: "the jump skips a variable's initialisation: put the variable in a block of its own",
  },
  {
    option: /^-fpermissive$/,
    text: /^invalid conversion from '(?!const |void\*)[^']*\*[^']*'.* to '(?!(?:const )?void\*)[^']*\*/,
    hint: "the object may not be of that type: correct the type, or cast it if it is",
  },
  {
    option: /^-W(?:free-nonheap-object|non-pod-varargs|infinite-recursion|div-by-zero|division-by-zero)$/,
    hint: "the program is likely to crash when it gets here",
  },
];

/** What a plain -Werror, or a compiler's default, stops at though the program works. */
const HARMLESS =
  /unused|deprecated|narrowing|sign-compare|reorder|comment|pedantic|pragma|register|literal|write-strings|writable-strings|ignored-|extra-|shadow|indentation|parentheses|missing-(?:braces|field)|catch-value|implicit-(?:int$|fallthrough)|static-float-init|exception-spec|increment-bool|changes-meaning|extension|^-Wcpp$|#/;

function hazardOf({ option = "", text }: ToolMessage): Hazard | undefined {
  return hazards.find((each) => (each.option?.test(option) ?? true) && (each.text?.test(text) ?? true));
}

/** Whether it would have stopped the build but for a remedy, and the package asked for that or it is no mere matter of style. */
function isLetThrough({ option }: ToolMessage, argv: readonly string[]): boolean {
  const name = option?.slice("-W".length) ?? "";
  const isLifted = argv.includes("-Werror") && argv.includes("-Wno-error") && option?.startsWith("-W");
  if (!isLifted && !argv.includes(`-Wno-error=${name}`)) return false;
  const asked = argv.flatMap((word) => /^-Werror=([\w+-]+)/.exec(word)?.[1] ?? []);
  return asked.some((each) => name === each || name.startsWith(`${each}-`)) || !HARMLESS.test(option ?? "");
}

/** A message in a library's macro is placed at the macro's use. What led to it is left out, since it is stored. */
function brief(message: ToolMessage): ToolMessage {
  const { severity, text, option, scope } = message;
  const { file, line, column } = message.expandedFrom.at(-1) ?? message;
  return { ...NO_CONTEXT, severity, file, line, column, text, option, scope };
}

export function hazardsIn({ messages, compile }: Pick<CommandOutput, "messages" | "compile">): ToolMessage[] {
  return messages
    .filter(({ severity }) => severity === "warning")
    .filter((message) => hazardOf(message) !== undefined || isLetThrough(message, compile?.argv ?? []))
    .map(brief);
}

/** A package's -w hides the warning that a remedy makes of an error, so the errors themselves count too. */
export function hazardsBehind(remedies: readonly Remedy[]): ToolMessage[] {
  return remedies
    .flatMap(({ kind, causes }) => (kind === "flag" ? causes : []))
    .map((cause): ToolMessage => ({ ...NO_CONTEXT, ...cause, severity: "warning" }))
    .filter(hazardOf);
}

/** One for each place and kind, in the order of their places. */
export function describeHazards(messages: readonly ToolMessage[]): Diagnostic[] {
  const all = new Map<string, Diagnostic>();
  for (const each of messages) {
    const { file, line, text, option } = each;
    const {
      message = option ? `${text} [${option}]` : text,
      hint = "a remedy lets this through, though it is an error without one: mend it",
    } = hazardOf(each) ?? {};
    const key = [file ?? text, line, hint].join();
    if (!all.has(key)) all.set(key, diagnostic("warning", message, { file, line, hint }));
  }
  return [...all.values()].sort((a, b) => (a.file ?? "").localeCompare(b.file ?? "") || (a.line ?? 0) - (b.line ?? 0));
}

/** For what a Makefile of the package's own printed, in which commands cannot be told apart. */
export function crashWarningsIn(output: string, cwd: string): Diagnostic[] {
  return describeHazards(hazardsIn({ messages: [...compilerMessages(output, cwd), ...linkerMessages(output, cwd)] }));
}
