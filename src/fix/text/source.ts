// A file's text, places in it, and edits of it.
import { diffLines } from "diff";

export interface Source {
  readonly file: string;
  /** With line feeds and no BOM, however it is saved. A byte that is not UTF-8 is a lone surrogate: see saved-text.ts. */
  readonly text: string;
}

/** From `start` up to `end`, as indices of a source's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Spot {
  readonly source: Source;
  /** Where the compiler's caret points, or the line's first word if it names no column. */
  readonly offset: number;
}

export interface Edit extends Span {
  readonly source: Source;
  readonly text: string;
}

export function replace(source: Source, { start, end }: Span, text: string): Edit {
  return { source, start, end, text };
}

export function insert(source: Source, offset: number, text: string): Edit {
  return { source, start: offset, end: offset, text };
}

/** The edits, by whole lines, that turn a source into `text`. */
export function rewrite(source: Source, text: string): Edit[] {
  const edits: Edit[] = [];
  let offset = 0;
  for (const { added, removed, value } of diffLines(source.text, text)) {
    const end = added ? offset : offset + value.length;
    if (added || removed) {
      const open = edits.at(-1)?.end === offset ? edits.pop() : undefined;
      edits.push({ source, start: open?.start ?? offset, end, text: (open?.text ?? "") + (added ? value : "") });
    }
    offset = end;
  }
  return edits;
}

/** The text after edits that do not overlap. Insertions at one place keep their order. */
export function edited(text: string, edits: readonly Edit[]): string {
  let [result, offset] = ["", 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(offset, edit.start) + edit.text;
    offset = edit.end;
  }
  return result + text.slice(offset);
}

/** The line around an offset, without its line feed. */
export function lineAround({ source: { text }, offset }: Spot): Span {
  const end = text.indexOf("\n", offset);
  return { start: offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1, end: end < 0 ? text.length : end };
}

/** Counts from 1. */
export function lineNumber({ source, offset }: Spot): number {
  return source.text.slice(0, offset).split("\n").length;
}

/** The start of a line, counted from 1. */
export function spotAtLine(source: Source, line: number): Spot {
  const offset = source.text.split("\n", line - 1).reduce((sum, each) => sum + each.length + 1, 0);
  return { source, offset: Math.min(offset, source.text.length) };
}

export function indentAt(spot: Spot): string {
  const { start, end } = lineAround(spot);
  return /^[ \t]*/.exec(spot.source.text.slice(start, end))?.[0] ?? "";
}

export function textOf(source: Source, { start, end }: Span): string {
  return source.text.slice(start, end);
}
