import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { errorCode, fail } from "./diagnostic.js";

/** No file that a person writes comes near this size. */
const MAX_TEXT_BYTES = 16 * 1024 * 1024;

/** A file that passed through several editors may hold UTF-8 in some places and Latin-1 in others. */
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

const unreadable: Readonly<Record<string, string>> = {
  ENOENT: "the file does not exist",
  ENOTDIR: "the file does not exist",
  EACCES: "permission to read the file is denied",
  ELOOP: "the file is a symbolic link that leads to itself",
};

/** Reads a file as people save it: UTF-8 or UTF-16 with or without a BOM, or Latin-1, with any line ends. */
export function readText(file: string): string {
  try {
    checkReadable(file);
    // Node reads UTF-8 in a single call, and thousands of manifests are nothing else.
    const plain = readFileSync(file, "utf8");
    return /[\0\r\uFEFF\uFFFD]/.test(plain) ? decodeText(readFileSync(file)) : plain;
  } catch (error) {
    const reason = unreadable[errorCode(error) ?? ""];
    if (reason === undefined) throw error;
    return fail(reason, { file, hint: "check the path" });
  }
}

export function decodeText(bytes: Buffer): string {
  return decode(bytes).replace(/\r\n?/g, "\n");
}

/** Whether `readText` must guess at Latin-1, which garbles any other 8-bit encoding. */
export function isReadAsLatin1(file: string): boolean {
  const bytes = readFileSync(file);
  return !isUtf8(bytes) && !bytes.includes(0);
}

function checkReadable(file: string): void {
  const stats = statSync(file);
  if (!stats.isFile()) fail("this is not a regular file", { file, hint: "check the path" });
  if (stats.size > MAX_TEXT_BYTES) {
    fail(`the file is over the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB`, { file, hint: "is it the right file?" });
  }
}

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  // Our formats all start with ASCII, so a zero among the first two bytes marks UTF-16 that has no BOM.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder("utf-16be").decode(bytes);
  const text = isUtf8(bytes)
    ? bytes.toString()
    : bytes.toString("latin1").replace(UTF8_SEQUENCE, (sequence) => Buffer.from(sequence, "latin1").toString());
  return text.replace(/^\uFEFF/, "");
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
