// Turns the bytes of a file into text, and tells when that took a guess.
import { isUtf8 } from "node:buffer";

/** Why the characters beyond ASCII may be wrong, and what would settle them. */
export interface Guess {
  readonly message: string;
  readonly hint: string;
}

export interface Decoded {
  readonly text: string;
  readonly guess?: Guess;
}

/** Takes a file's bytes piece by piece, and then nothing, to mark their end. */
export type Decoder = (bytes?: Buffer) => string;

/** A file that passed through several editors may hold UTF-8 in some places and Latin-1 in others. */
const BEYOND_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

export function decoderFor(encoding: string): Decoder {
  // TextDecoder takes this name for Windows-1252.
  if (encoding === "latin1") return (bytes) => bytes?.toString("latin1") ?? "";
  const decoder = new TextDecoder(encoding);
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, which has no euro sign.
  return (bytes) => (bytes === undefined ? decoder.decode() : decoder.decode(bytes, { stream: true }));
}

export function decodeAs(encoding: string, bytes: Buffer): string {
  const decode = decoderFor(encoding);
  return decode(bytes) + decode();
}

export function wideEncoding([first, second]: Buffer): "utf-16le" | "utf-16be" | undefined {
  // Our formats all start with ASCII, so a zero among the first two bytes marks UTF-16 that has no BOM.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return undefined;
}

/** For a file that does not name its encoding. */
export function decodeUndeclared(bytes: Buffer): Decoded {
  const wide = wideEncoding(bytes);
  if (wide !== undefined) return { text: decodeAs(wide, bytes) };
  if (isUtf8(bytes)) return { text: bytes.toString().replace(/^\uFEFF/, "") };
  const western = decodeAs("windows-1252", Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)));
  const text = bytes
    .toString("latin1")
    .replace(BEYOND_ASCII, (piece) =>
      piece.length > 1 ? Buffer.from(piece, "latin1").toString() : western.charAt(piece.charCodeAt(0)),
    );
  const message = "the file is not UTF-8, so its text is taken for Latin-1 (Windows-1252)";
  return { text: text.replace(/^\uFEFF/, ""), guess: { message, hint: "save it as UTF-8" } };
}
