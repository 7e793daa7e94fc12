// Headers that are gone, and names that other headers no longer bring with them.
import { basename, join } from "node:path";
import { textIfReadable } from "../../generate/package-files.js";
import { SYSTEM_INCLUDE } from "../../installed/system-folders.js";
import { headerDeclaring, inLanguage } from "../../remedies/declarations.js";
import { C_FUNCTION, OWN_FUNCTION } from "../../remedies/forced-includes.js";
import { MISSING_HEADER, UNDECLARED } from "../../remedies/header-rules.js";
import { suppliedText, suppliedWith } from "../../remedies/supplied-headers.js";
import { fix, type Fix, type FixRule, type Project } from "../fix-rule.js";
import { cppSources } from "../ports/error-wording.js";
import { removal } from "../text/cmake-calls.js";
import { blockAround, codeOf, statementAround } from "../text/cpp-code.js";
import { addInclude, includesOf } from "../text/include-lines.js";
import { lineAround, replace, textOf, type Source, type Spot } from "../text/source.js";

const IN_TEMPLATE = /^there are no arguments to '(?<name>\w+)' that depend on a template parameter/;
const wordings = [...UNDECLARED, IN_TEMPLATE];

/** A file that is included within a namespace or a class can include no header. The file around it does. */
function outermost(at: Spot, project: Project): Spot {
  const { file } = at.source;
  const [includer] = cppSources(project).flatMap((source) =>
    source === at.source || !source.text.includes(basename(file))
      ? []
      : includesOf(source)
          .filter(({ header }) => file.endsWith(`/${header.replace(/^(?:\.\.?\/)+/, "")}`))
          .map(({ start }) => ({ source, offset: start }))
          .filter((spot) => blockAround(spot) !== undefined && !file.endsWith(".h")),
  );
  return includer ?? at;
}

/** Includes a header above a spot. */
export function includeFixes(at: Spot, header: string, reason: string, project: Project): Fix[] {
  const { source, offset } = outermost(at, project);
  const edits = addInclude(source, header, offset);
  return edits.length === 0 ? [] : [fix(reason, edits)];
}

/** Whether a template below a new include could call one of the header's functions in place of the code's own. */
function mayHideCalls({ source }: Spot, header: string, project: Project): boolean {
  const sources = [source, ...cppSources(project)];
  const below = /\.(?:c|cc|cpp|cxx|C)$/.test(source.file) ? [source] : sources;
  if (!below.some((each) => /\btemplate\b/.test(codeOf(each)))) return false;
  const theirs = new Set(textIfReadable(join(SYSTEM_INCLUDE, header)).match(C_FUNCTION));
  const isTheirs = (name: string): boolean => theirs.has(name) || headerDeclaring(name, project.hasHeader) === header;
  return sources.some((each) => codeOf(each).match(OWN_FUNCTION)?.some(isTheirs));
}

function mayBeC({ file }: Source, project: Project): boolean {
  return file.endsWith(".c") || (file.endsWith(".h") && project.files().some((each) => each.endsWith(".c")));
}

/** Takes the cases that allow one reading. The others wait for a remedy, which asks the compiler, and is written down. */
export const missingIncludeRule: FixRule = {
  name: "missing-include",
  pattern: new RegExp(wordings.map(({ source }) => source.replace(/\?<\w+>/g, "?:")).join("|")),
  mend({ at, message, text }, project) {
    const { name, scope } = wordings.map((wording) => wording.exec(message)?.groups).find(Boolean) ?? {};
    if (at === undefined || name === undefined || /^no declarations were found|declared here, later/m.test(text))
      return [];
    const symbol = scope ? `${scope}::${name}` : name;
    const header = headerDeclaring(symbol, project.hasHeader);
    const code = codeOf(at.source);
    if (header === undefined || (at.source.file.endsWith(".c") && !header.endsWith(".h"))) return [];
    if (mayHideCalls(at, header, project)) return [];
    if (!symbol.includes("::")) {
      const { start, end } = statementAround(at);
      const mayBeVariable = /^[a-z]+$/.test(name) && !new RegExp(`\\b${name}\\s*[(<]`).test(code.slice(start, end));
      const mayBeBoosts = !header.endsWith(".h") && /\bnamespace\s+boost\b/.test(code);
      const mayBeOwn = new RegExp(`^\\w[\\w \\t*&:<>]*[ *&]${name}\\s*\\(`, "m").test(code);
      if (mayBeVariable || mayBeBoosts || mayBeOwn || /\bdid you mean 'std::/.test(message)) return [];
    }
    const own = inLanguage(header, mayBeC(at.source, project));
    return includeFixes(at, own, `${symbol} is no longer declared by other headers: including <${own}>`, project);
  },
};

/** One line does for OpenCV 1's headers. A source that uses a name of the C interface gets its header by that error. */
const IN_CPP: Readonly<Partial<Record<string, string>>> = {
  "cv.h": "opencv2/opencv.hpp",
  "cxcore.h": "opencv2/core.hpp",
  "highgui.h": "opencv2/highgui.hpp",
};

export const retiredHeaderRule: FixRule = {
  name: "retired-header",
  pattern: new RegExp(MISSING_HEADER.source),
  mend({ at }, project, { groups: { name = "" } = {} }) {
    const { hasHeader } = project;
    if (at === undefined || suppliedWith(name, hasHeader).length === 0) return [];
    const { source } = at;
    const line = lineAround(at);
    const includes = includesOf(source);
    const old = includes.find(({ header, start }) => header === name && start >= line.start && start < line.end);
    if (old === undefined) return [];
    const successorsOf = (header: string): string[] =>
      [...suppliedText(header).matchAll(/^#include <(.+)>/gm)].flatMap(([, each = ""]) =>
        hasHeader(each) || suppliedWith(each, hasHeader).length === 0 ? each : successorsOf(each),
      );
    const inCpp = IN_CPP[basename(name)];
    const successors = mayBeC(source, project)
      ? successorsOf(name).filter((header) => !(source.file.endsWith(".c") && header.endsWith(".hpp")))
      : inCpp === undefined
        ? successorsOf(name)
        : [inCpp];
    const isIncluded = (header: string): boolean => addInclude(source, header, line.start).length === 0;
    const [open, close] = [source.text[old.start], source.text[old.end - 1]];
    const lines = successors.filter((header) => !isIncluded(header)).map((header) => `${open}${header}${close}`);
    const directive = textOf(source, { start: line.start, end: old.start });
    const edit =
      lines.length === 0
        ? removal(source, { start: line.start, end: old.end })
        : replace(source, old, lines.join(`\n${directive}`));
    const what = successors.length === 1 ? `<${successors.join()}>` : "the headers that it stood for";
    return [fix(`<${name}> is gone: including ${what}`, edit)];
  },
};
