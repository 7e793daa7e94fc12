// Reads a file for editing, and saves the result as the file was saved. No encoding is guessed: a byte that is not
// UTF-8 stays in the text as a lone surrogate, U+DC80 to U+DCFF, and is written back as that byte.
import { diffArrays } from "diff";
import { isUtf8 } from "node:buffer";
import { wideEncoding } from "../system/encodings/decoding.js";
import { readDecoded } from "../system/text.js";

const BOM = "\uFEFF";
const LINE_END = /(\r\n?|\n)/;
const BEYOND_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function fromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString("latin1").replace(BEYOND_ASCII, (piece) => {
    const sequence = Buffer.from(piece, "latin1");
    return isUtf8(sequence) ? sequence.toString() : String.fromCharCode(...[...sequence].map((byte) => 0xdc00 + byte));
  });
}

export function toBytes(text: string): Buffer {
  const pieces = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 === 0 ? Buffer.from(piece) : Buffer.of(piece.charCodeAt(0) - 0xdc00))),
  );
}

function codecOf(bytes: Buffer): { text: string; encode: (text: string) => Buffer } {
  const wide = bytes.length % 2 === 0 ? wideEncoding(bytes) : undefined;
  if (wide === undefined) return { text: fromBytes(bytes), encode: toBytes };
  const ordered = (units: Buffer): Buffer => (wide === "utf-16be" ? Buffer.from(units).swap16() : units);
  return { text: ordered(bytes).toString("utf16le"), encode: (text) => ordered(Buffer.from(text, "utf16le")) };
}

/** The text with line feeds, and without a BOM. */
export function readSaved(file: string): string {
  return readDecoded(file, (bytes) => ({ text: codecOf(bytes).text.replace(/^\uFEFF/, "") })).text;
}

/** An edit of what `readSaved` gave, with the original's encoding, BOM and line ends. */
export function saveLike(original: Buffer, edited: string): Buffer {
  const { text, encode } = codecOf(original);
  const bom = text.startsWith(BOM) ? BOM : "";
  const pieces = text.slice(bom.length).split(LINE_END);
  const [lines = [], ends = []] = [0, 1].map((parity) => pieces.filter((_, index) => index % 2 === parity));
  const newLines = (lines.at(-1) === "" ? edited : edited.replace(/\n$/, "")).split("\n");
  const origins = new Set(ends).size > 1 ? alignLines(lines, newLines) : [];
  const endOf = (index: number): string => ends[Math.min(origins[index] ?? 0, ends.length - 1)] ?? "\n";
  return encode(
    bom + newLines.map((line, index) => (index + 1 < newLines.length ? line + endOf(index) : line)).join(""),
  );
}

/** For each new line, the old one that it is, or else the one whose place it takes. */
function alignLines(before: readonly string[], after: readonly string[]): number[] {
  // A diff takes time by the square of its length, so lines that only one side has are kept out of it.
  const shared = (lines: readonly string[], others: ReadonlySet<string>): { line: string; index: number }[] =>
    lines.flatMap((line, index) => (others.has(line) ? { line, index } : []));
  const [old, fresh] = [shared(before, new Set(after)), shared(after, new Set(before))];
  const same = new Map<number, number>();
  let [from, to] = [0, 0];
  for (const { added, removed, count } of diffArrays(old, fresh, { comparator: (a, b) => a.line === b.line })) {
    for (let step = 0; step < count && !added && !removed; step++) {
      same.set(fresh[to + step]?.index ?? 0, old[from + step]?.index ?? 0);
    }
    if (!added) from += count;
    if (!removed) to += count;
  }
  const kept = new Set(same.values());
  let last = -1;
  return after.map((_, index) => {
    last = same.get(index) ?? (kept.has(last + 1) ? last : last + 1);
    return Math.max(last, 0);
  });
}

/** How a CMake file is saved, if CMake cannot read it so. */
export function formUnknownToCMake(bytes: Buffer): string | undefined {
  if (wideEncoding(bytes) !== undefined) return "UTF-16";
  return bytes.includes("\r") && !bytes.includes("\n") ? "lines that end in a carriage return" : undefined;
}
