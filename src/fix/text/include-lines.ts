// Reads and adds `#include` lines.
import { codeOf, matchesIn } from "./cpp-code.js";
import { insert, lineAround, type Edit, type Source, type Span } from "./source.js";

/** The span is that of the name with its brackets or quotes. */
export interface IncludeLine extends Span {
  readonly header: string;
}

export function includesOf(source: Source): IncludeLine[] {
  return matchesIn(source, /^[ \t]*#[ \t]*include[ \t]*[<"](?<header>[^>"\n]*)[>"]/m).map(({ end, groups }) => {
    const { header = "" } = groups;
    return { header, start: end - header.length - 2, end };
  });
}

const DIRECTIVE = /[ \t]*#[ \t]*(\w*)(?:.*\\\n)*.*\n?/y;
const GUARD = /^\s*#[ \t]*(?:ifndef[ \t]+|if[ \t]+![ \t]*defined[ \t(]*)(\w+)[ \t)]*\n\s*#[ \t]*define[ \t]+\1\b.*\n/;

/**
 * Adds `#include <header>` after the includes that open the file, outside any `#if` but its guard, and before `before`.
 * Gives nothing if it is there already.
 */
export function addInclude(source: Source, header: string, before: number = source.text.length): Edit[] {
  const code = codeOf(source);
  const guard = GUARD.exec(code)?.[0].length ?? 0;
  const isGuarded = guard > 0 && /#[ \t]*endif\s*$/.test(code) && !/^\s*#[ \t]*endif/.test(code.slice(guard));
  const includes = includesOf(source);
  let [offset, depth] = [isGuarded ? guard : 0, 0];
  let [afterInclude, afterDefinition]: (number | undefined)[] = [undefined, isGuarded ? guard : undefined];
  const firstCode = code.search(/\S/);
  for (;;) {
    const next = code.slice(offset).search(/\S/);
    if (next < 0) break;
    DIRECTIVE.lastIndex = offset + next;
    const [whole, name = ""] = DIRECTIVE.exec(code) ?? [];
    if (whole === undefined || offset + next + whole.length > before) break;
    const start = offset + next;
    offset = start + whole.length;
    depth += Number(name.startsWith("if")) - Number(name === "endif");
    // A comment that begins on the directive's line may go on below it.
    if (depth !== 0 || /\/\*(?![^]*\*\/)/.test(source.text.slice(start, offset))) continue;
    if (includes.some((each) => each.header === header && each.start > start && each.end <= offset)) return [];
    const endsIncludes =
      name === "endif" && includes.some((each) => each.start >= (afterInclude ?? 0) && each.end < start);
    if (name === "include" || endsIncludes) afterInclude = offset;
    // Macros such as _GNU_SOURCE must come before any header.
    else if (/^#\s*(?:pragma\s+once|define\s+(?:_|NDEBUG))/.test(whole)) afterDefinition = offset;
  }
  const place = afterInclude ?? afterDefinition ?? topOf(source, firstCode);
  const lead = place > 0 && source.text[place - 1] !== "\n" ? "\n" : "";
  return [insert(source, place, `${lead}#include <${header}>\n`)];
}

/** Below the comments that open the file, but above one that belongs to its first declaration. */
function topOf(source: Source, firstCode: number): number {
  const opening = source.text.slice(0, lineAround({ source, offset: Math.max(firstCode, 0) }).start);
  if (source.text[firstCode] === "#" && !/\/\*(?![^]*\*\/)/.test(opening)) return opening.length;
  const gaps = [...opening.matchAll(/\n[ \t]*\n/g)].map((gap) => gap.index + gap[0].length);
  return gaps.findLast((gap) => !/\/\*(?![^]*\*\/)/.test(opening.slice(0, gap))) ?? 0;
}
