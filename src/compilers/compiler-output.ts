// Reads the messages of GCC and Clang. Both keep to one layout, and only the text of a message is their own.
import { resolve } from "node:path";
import type { FixIt, Remark, SourcePlace, ToolMessage } from "./tool-message.js";

type Writable<T> = { -readonly [Key in keyof T]: T[Key] extends readonly (infer Item)[] ? Item[] : T[Key] };

const PLACE = String.raw`(?<file>\S.*?)(?::(?<line>\d+)(?::(?<column>\d+))?)?`;
const MESSAGE = new RegExp(`^${PLACE}: (?:fatal )?(?<severity>error|warning|note): (?<text>.*)`);
const INCLUDED = new RegExp(`^(?:In file included| +) from ${PLACE}[:,]$`);
const REQUIRED = new RegExp(`^${PLACE}: {2,}(?:recursively )?(?:required|in 'constexpr' expansion)`);
const SCOPE = /^\S.*?: (?:In [\w ]+? '(?<scope>.*)'|In lambda function|At global scope|At top level):$/;
const INSTANTIATION = /^(?:in instantiation of|while substituting|in implicit) /;
const OPTION = / \[(?<options>-[Wf][^\]\s]*)\]$/;
const FIX_IT = /^fix-it:"(?<file>.*)":\{(\d+):(\d+)-(\d+):(\d+)\}:"(?<text>.*)"$/;
const NUMBERED_CODE = /^ *\d+ \| ?(.*)/;
const CARETS = /^[ ~]*\^[ ~]*$/;

/** The errors and warnings in what a compiler printed. Relative paths are taken from `cwd`. */
export function compilerMessages(output: string, cwd: string): ToolMessage[] {
  const messages: Writable<ToolMessage>[] = [];
  const chains = new Map<string, SourcePlace[]>();
  let included: SourcePlace[] = [];
  let required: SourcePlace[] = [];
  let scope: string | undefined;

  const lines = output.split(/\r?\n/);
  for (const [index, line] of lines.entries()) {
    if (NUMBERED_CODE.test(line) || CARETS.test(lines[index + 1] ?? "")) continue;
    const last = messages.at(-1);
    let found: RegExpExecArray | null;
    if ((found = INCLUDED.exec(line))) {
      // GCC goes outwards, in one sentence. Clang goes inwards, with a sentence for each.
      const place = placeIn(found, cwd);
      included = line.startsWith(" ") ? [...included, ...place] : [...place, ...included];
    } else if ((found = FIX_IT.exec(line))) {
      last?.fixIts.push(fixItIn(found, cwd));
    } else if ((found = SCOPE.exec(line))) {
      [scope, required] = [found.groups?.scope, []];
    } else if ((found = REQUIRED.exec(line))) {
      required.push(...placeIn(found, cwd));
    } else if ((found = MESSAGE.exec(line))) {
      const { severity, text = "" } = found.groups ?? {};
      const [place] = placeIn(found, cwd);
      const remark = { ...place, text, code: quotedCode(lines[index + 1], lines[index + 2]) };
      if (place !== undefined && included.length > 0) chains.set(place.file, included);
      included = [];
      if (severity === "note") {
        if (last !== undefined) addNote(last, remark, place);
        continue;
      }
      messages.push({
        ...remark,
        ...optionIn(text),
        severity: severity === "error" ? "error" : "warning",
        scope,
        notes: [],
        includedFrom: chains.get(place?.file ?? "") ?? [],
        instantiatedFrom: [...required],
        expandedFrom: [],
        fixIts: [],
      });
    }
  }
  return messages;
}

function addNote(message: Writable<ToolMessage>, note: Remark, place: SourcePlace | undefined): void {
  // After another kind of note, a chain belongs to that note.
  const isOwn = message.notes.every(({ text }) => INSTANTIATION.test(text) || / macro '/.test(text));
  message.notes.push(note);
  if (place === undefined || !isOwn) return;
  if (INSTANTIATION.test(note.text)) message.instantiatedFrom.push(place);
  else if (note.text.startsWith("in expansion of macro")) message.expandedFrom.push(place);
  else if (note.text.startsWith("expanded from macro")) {
    // Clang puts the message itself at the macro's use, and then goes inwards.
    const { file, line, column, expandedFrom } = message;
    if (expandedFrom.length === 0 && file !== undefined && line !== undefined)
      expandedFrom.push({ file, line, column });
    expandedFrom.unshift(place);
  }
}

/** A name such as `<command-line>` or `cc1plus` is no place. */
function placeIn({ groups: { file = "", line, column } = {} }: RegExpExecArray, cwd: string): SourcePlace[] {
  if (line === undefined || file.startsWith("<")) return [];
  return [{ file: resolve(cwd, file), line: Number(line), column: column === undefined ? undefined : Number(column) }];
}

function quotedCode(next = "", afterNext = ""): string | undefined {
  return NUMBERED_CODE.exec(next)?.[1] ?? (CARETS.test(afterNext) ? next : undefined);
}

/** GCC writes [-Werror=format=], and Clang [-Werror,-Wformat]. */
function optionIn(text: string): Pick<ToolMessage, "text" | "option" | "promoted"> {
  const options = OPTION.exec(text)?.groups?.options;
  if (options === undefined) return { text };
  const option = options
    .replace(/^-Werror(=|,-W)/, "-W")
    .replace(/=.*/, "")
    .replace("-Wpermissive", "-fpermissive");
  return {
    text: text.replace(OPTION, ""),
    option: option === "-Werror" ? undefined : option,
    promoted: options.startsWith("-Werror"),
  };
}

function fixItIn(found: RegExpExecArray, cwd: string): FixIt {
  const file = resolve(cwd, unescaped(found.groups?.file ?? ""));
  const at = (index: number): SourcePlace => ({ file, line: Number(found[index]), column: Number(found[index + 1]) });
  return { start: at(2), end: at(4), text: unescaped(found.groups?.text ?? "") };
}

function unescaped(text: string): string {
  const bytes = text.replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
    code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : ({ n: "\n", t: "\t" }[code] ?? code),
  );
  return Buffer.from(bytes, "latin1").toString();
}
