import { readFileSync, statSync } from "node:fs";
import { errorCode, fail } from "./diagnostic.js";
import { decodeUndeclared, type Decoded } from "./encodings/decoding.js";

/** No file that a person writes comes near this size. */
const MAX_TEXT_BYTES = 16 * 1024 * 1024;

const unreadable: Readonly<Record<string, string>> = {
  ENOENT: "the file does not exist",
  ENOTDIR: "the file does not exist",
  EACCES: "permission to read the file is denied",
  ELOOP: "the file is a symbolic link that leads to itself",
};

/** Reads a file as people save it: UTF-8 or UTF-16 with or without a BOM, or Latin-1, with any line ends. */
export function readText(file: string): string {
  return readDecoded(file).text;
}

/** As `readText`, and tells whether the encoding is a guess. */
export function readDecoded(file: string, decode: (bytes: Buffer) => Decoded = decodeUndeclared): Decoded {
  try {
    checkReadable(file);
    // Node reads UTF-8 in a single call, and thousands of manifests are plain ASCII. Escapes may switch encodings.
    const plain = readFileSync(file, "utf8");
    if (!/[^\t\n -~]/.test(plain)) return { text: plain };
    const { text, guess } = decode(readFileSync(file));
    return { text: withLineFeeds(text), guess };
  } catch (error) {
    const reason = unreadable[errorCode(error) ?? ""];
    if (reason === undefined) throw error;
    return fail(reason, { file, hint: "check the path" });
  }
}

export function decodeText(bytes: Buffer): string {
  return withLineFeeds(decodeUndeclared(bytes).text);
}

function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

function checkReadable(file: string): void {
  const stats = statSync(file);
  if (!stats.isFile()) fail("this is not a regular file", { file, hint: "check the path" });
  if (stats.size > MAX_TEXT_BYTES) {
    fail(`the file is over the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB`, { file, hint: "is it the right file?" });
  }
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
