// Where js-yaml and rosparam's PyYAML read the same text differently, this brings the first into line.
import { FAILSAFE_SCHEMA, load } from "js-yaml";

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** White space, comments, tags and anchors, up to the mark of a quoted or block scalar. */
const BEFORE_MARK = /(?:\s|#.*\n|[!&]\S*\s)*(?=['"|>])/y;
const IN_QUOTES = /\\\n((?:[ \t]*\n)*)[ \t]*|\\.|[ \t]+\n?/g;

/** The part of a scalar's node that is in quotes or is a block. A plain scalar has none. */
export function markedSpan(text: string, { start, end }: Span): Span | undefined {
  BEFORE_MARK.lastIndex = start;
  return BEFORE_MARK.test(text) && BEFORE_MARK.lastIndex < end ? { start: BEFORE_MARK.lastIndex, end } : undefined;
}

/** PyYAML's value of the scalar at `span`, which js-yaml read as `value`. */
export function correctScalar(text: string, span: Span, value: string): string {
  const source = text.slice(span.start, span.end);
  if (!source.includes("\n")) return value;
  if (/^['"]/.test(source)) return foldQuoted(source);
  // js-yaml has ended the last line, if the text did not.
  return span.end > text.length && lastBreakCounts(source, value) ? value.replace(/\n$/, "") : value;
}

/** js-yaml keeps the spaces at the end of a line, and drops the empty lines after an escaped line break. */
function foldQuoted(source: string): string {
  const mended = source.startsWith("'")
    ? source.replace(/[ \t]+\n?/g, withoutTrailingSpace)
    : source.replace(
        IN_QUOTES,
        (piece, empty?: string) => empty?.replace(/.*\n/g, "\\n") ?? withoutTrailingSpace(piece),
      );
  return String(load(mended, { schema: FAILSAFE_SCHEMA }));
}

function withoutTrailingSpace(piece: string): string {
  return piece.endsWith("\n") ? "\n" : piece;
}

/** Whether the line break after a block's last line is part of its value. */
function lastBreakCounts(source: string, value: string): boolean {
  const [header = "", ...lines] = source.split("\n");
  if (/^.\d?\+/.test(header)) return true;
  const firstIndent = (all: readonly string[]): number => all.find((line) => /[^ ]/.test(line))?.search(/[^ ]/) ?? 0;
  return (lines.at(-1) ?? "").length > firstIndent(lines) - firstIndent(value.split("\n"));
}

/** The first character outside `marked` and comments that PyYAML refuses, or takes for a line break. */
export function findStrayCharacter(text: string, marked: readonly Span[]): number | undefined {
  let next = 0;
  const suspect = /(?<![^ \n])#|[\t\x85\u2028\u2029]/g;
  for (let found; (found = suspect.exec(text));) {
    while ((marked[next]?.end ?? Infinity) <= found.index) next++;
    const isMarked = (marked[next]?.start ?? Infinity) <= found.index;
    if (isMarked && /[#\t]/.test(found[0])) continue;
    if (found[0] !== "#") return found.index;
    suspect.lastIndex = text.indexOf("\n", found.index) + 1 || text.length;
  }
  return undefined;
}
