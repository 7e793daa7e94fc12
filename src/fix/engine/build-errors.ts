// Turns the messages of a build into errors with places in the text, and asks the rules about them.
import { NO_CONTEXT, type Remark, type ToolMessage } from "../../compilers/tool-message.js";
import { firstBytes } from "../../generate/package-files.js";
import { toBytes } from "../../generate/saved-text.js";
import type { PackageResult } from "../../make/events.js";
import type { BuildError, Finding, Project } from "../fix-rule.js";
import { fixRules } from "../fix-rules.js";
import { withFullTypes } from "../ports/bare-types.js";
import { findingsForRemedy } from "../rules/written-remedies.js";
import { lineAround, spotAtLine, textOf, type Spot } from "../text/source.js";
import { makefileErrors } from "./makefile-errors.js";

/** A finding, with the rule and the package that it came from. */
export type Found = Finding & {
  readonly rule: string;
  readonly project: Project;
  /** Whether its error also has a fix, and so will not come again. */
  readonly isBesideFix?: boolean;
};

/** GCC 11 and later count columns as a terminal shows them. Older ones count bytes, and Clang those of a BOM too. */
export type Columns = "display" | "bytes" | "bytes and BOM";

const BOM = "\xef\xbb\xbf";
const TAB_STOP = 8;
const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

/** The index in a line of the character at a compiler's column. */
export function indexOfColumn(line: string, column: number, columns: Columns): number {
  let [index, reached] = [0, 0];
  for (const character of line) {
    if (reached >= column - 1 && !/\p{Mn}/u.test(character)) break;
    if (columns !== "display") reached += toBytes(character).length;
    else if (character === "\t") reached += TAB_STOP - (reached % TAB_STOP);
    else if (!/[\p{Mn}\u200b-\u200f]/u.test(character)) reached += WIDE.test(character) ? 2 : 1;
    index += character.length;
  }
  return index;
}

function spotOf({ file, line, column }: Omit<Remark, "text">, project: Project, columns: Columns): Spot | undefined {
  const source = file === undefined || line === undefined ? undefined : project.read(file);
  if (source === undefined || line === undefined) return undefined;
  const start = spotAtLine(source, line);
  const text = textOf(source, lineAround(start));
  const mark = line === 1 && columns === "bytes and BOM" && firstBytes(source.file).startsWith(BOM) ? BOM.length : 0;
  const index = column === undefined ? Math.max(0, text.search(/\S/)) : indexOfColumn(text, column - mark, columns);
  return { source, offset: start.offset + index };
}

function isInDefinition({ source, offset }: Spot): boolean {
  const line = source.text
    .slice(0, offset)
    .split(/(?<!\\)\n/)
    .at(-1);
  return /^\s*#\s*define\b/.test(line ?? "");
}

function errorOf(message: ToolMessage, project: Project, columns: Columns): BuildError {
  const { file, notes, expandedFrom, instantiatedFrom, scope, option } = message;
  const [text = "", ...remarks] = [message, ...notes].map((each) => withFullTypes(each.text, project));
  const spots = [message, ...expandedFrom, ...instantiatedFrom, ...notes].flatMap(
    (place) => spotOf(place, project, columns) ?? [],
  );
  const at = spotOf(message, project, columns);
  return {
    message: text,
    text: [text, ...remarks, ...(scope === undefined ? [] : [`In '${scope}'`])].join("\n"),
    file,
    option,
    at,
    isGeneric: instantiatedFrom.length > 0 || (at !== undefined && isInDefinition(at)),
    spots: spots.filter(
      (spot, index) => spots.findIndex((each) => each.source === spot.source && each.offset === spot.offset) === index,
    ),
  };
}

/** What failed, what foretells a crash, and what a remedy has answered. */
function messagesOf({ failedCommands = [], hazards = [], applied = [] }: PackageResult): ToolMessage[] {
  const asError = (remark: Remark): ToolMessage => ({ ...NO_CONTEXT, ...remark, severity: "error" });
  const failures = failedCommands.flatMap(({ messages, text }) =>
    messages.length > 0 ? messages.filter(({ severity }) => severity === "error") : [asError({ text })],
  );
  return [...failures, ...hazards, ...applied.flatMap(({ causes }) => causes.map(asError))];
}

/** What the rules make of the errors of one package's build. */
export function findingsFor(result: PackageResult, project: Project, columns: Columns): Found[] {
  const seen = new Set<string>();
  const ofErrors = [...messagesOf(result), ...makefileErrors(result, project)].flatMap((message) => {
    // An error in a header comes once for each source that includes it.
    const key = JSON.stringify({ ...message, includedFrom: undefined });
    if (seen.has(key)) return [];
    seen.add(key);
    const error = errorOf(message, project, columns);
    for (const { name, pattern, mend } of fixRules) {
      pattern.lastIndex = 0;
      const match = pattern.exec(error.text);
      const findings = match === null ? [] : mend(error, project, match);
      const isBesideFix = findings.some(({ kind }) => kind === "fix");
      if (findings.length > 0) return findings.map((finding) => ({ ...finding, rule: name, project, isBesideFix }));
    }
    return [];
  });
  const ofRemedies = (result.applied ?? []).flatMap((remedy) =>
    findingsForRemedy(remedy, project, result.failure === undefined).map((finding) => ({
      ...finding,
      rule: "remedy",
      project,
    })),
  );
  // A rule may know a better cure than the remedy's, so the remedies wait until the rules are done.
  return ofErrors.some(({ kind }) => kind === "fix") ? ofErrors : [...ofErrors, ...ofRemedies];
}
