// Headers that are gone, and names that other headers no longer bring with them.
import { headerDeclaring } from "../../remedies/declarations.js";
import { MISSING_HEADER, UNDECLARED } from "../../remedies/header-rules.js";
import { suppliedText, suppliedWith } from "../../remedies/supplied-headers.js";
import { fix, type Fix, type FixRule, type Project } from "../fix-rule.js";
import { removal } from "../text/cmake-calls.js";
import { codeOf, matchesIn, statementAround } from "../text/cpp-code.js";
import { addInclude, includesOf } from "../text/include-lines.js";
import { insert, lineAround, replace, textOf, type Spot } from "../text/source.js";
import { bareName, inherits, thisReason } from "./dependent-members.js";

const IN_TEMPLATE = /^there are no arguments to '(?<name>\w+)' that depend on a template parameter/;
const wordings = [...UNDECLARED, IN_TEMPLATE];

/** Includes a header above a spot. A member that it would hide from a template is qualified with it. */
export function includeFixes(at: Spot, header: string, reason: string, project: Project): Fix[] {
  const { source } = at;
  const edits = addInclude(source, header, at.offset);
  if (edits.length === 0) return [];
  const hidden = matchesIn(source, bareName("(?<name>\\w+)(?=\\s*\\()")).flatMap(({ start, groups: { name = "" } }) =>
    headerDeclaring(name, project.hasHeader) === header && inherits({ source, offset: start }, name, project)
      ? fix(thisReason(name), insert(source, start, "this->"))
      : [],
  );
  return [...hidden, fix(reason, edits)];
}

/** Takes the cases that allow one reading. The others wait for a remedy, whose choice is then written down. */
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
    if (!symbol.includes("::")) {
      const { start, end } = statementAround(at);
      const mayBeVariable = /^[a-z]+$/.test(name) && !new RegExp(`\\b${name}\\s*[(<]`).test(code.slice(start, end));
      const mayBeBoosts = !header.endsWith(".h") && /\bnamespace\s+boost\b/.test(code);
      const mayBeOwn = new RegExp(`^\\w[\\w \\t*&:<>]*[ *&]${name}\\s*\\(`, "m").test(code);
      if (mayBeVariable || mayBeBoosts || mayBeOwn || /\bdid you mean 'std::/.test(message)) return [];
    }
    return includeFixes(at, header, `${symbol} is no longer declared by other headers: including <${header}>`, project);
  },
};

export const retiredHeaderRule: FixRule = {
  name: "retired-header",
  pattern: new RegExp(MISSING_HEADER.source),
  mend({ at }, { hasHeader }, { groups: { name = "" } = {} }) {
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
    const successors = successorsOf(name).filter((header) => !(source.file.endsWith(".c") && header.endsWith(".hpp")));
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
