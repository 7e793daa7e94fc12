// Text for bytes that need not be UTF-8, such as file names. As in Python, each stray byte becomes a lone surrogate.
import { isUtf8 } from "node:buffer";

const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const STRAY_BYTE = /([\udc80-\udcff])/u;

export function losslessText(bytes: Buffer): string {
  const text = bytes.toString();
  if (!text.includes("\ufffd")) return text;
  return bytes.toString("latin1").replace(SEQUENCE, (sequence) => {
    const raw = Buffer.from(sequence, "latin1");
    return isUtf8(raw) ? raw.toString() : String.fromCharCode(...[...raw].map((byte) => 0xdc00 + byte));
  });
}

/** What to hand to the file system for such a text. */
export function originalBytes(text: string): string | Buffer {
  if (!STRAY_BYTE.test(text)) return text;
  return Buffer.concat(text.split(STRAY_BYTE).map((part, index) => Buffer.from(part, index % 2 ? "latin1" : "utf8")));
}
