import { existsSync, readFileSync } from "node:fs";
import { writeIfChanged } from "./files.js";

/**
 * State that tsbuild saved for itself. It is a cache, so a file that is missing, damaged or of another version gives
 * nothing. Raise the version when the state's shape changes.
 */
export function loadState<T extends object>(file: string, version = 1): T | undefined {
  const text = loadStateText(file, version);
  return text === undefined ? undefined : (JSON.parse(text) as T);
}

export function saveState(file: string, state: object, version = 1): void {
  saveStateText(file, `${JSON.stringify(state)}\n`, version);
}

/** The same for state with a format of its own. */
export function loadStateText(file: string, version: number): string | undefined {
  if (!existsSync(file)) return undefined;
  try {
    const bytes = readFileSync(file);
    const body = bytes.subarray(bytes.indexOf("\n") + 1);
    const header = bytes.toString("utf8", 0, bytes.length - body.length);
    return header === headerFor(body, version) ? body.toString() : undefined;
  } catch {
    return undefined;
  }
}

export function saveStateText(file: string, text: string, version: number): void {
  const body = Buffer.from(text);
  writeIfChanged(file, Buffer.concat([Buffer.from(headerFor(body, version)), body]));
}

function headerFor(body: Uint8Array, version: number): string {
  return `tsbuild state ${version} ${body.length} ${checksum(body)}\n`;
}

/** Tells contents apart, but not against an adversary. Loading Node's real hashes would slow a no-op build. */
export function checksum(bytes: Uint8Array): string {
  const words = new Int32Array((bytes.length + 3) >> 2);
  new Uint8Array(words.buffer).set(bytes);
  let sum = 0;
  for (let index = 0; index < words.length; index++)
    sum = Math.imul(sum ^ (sum >>> 15) ^ (words[index] ?? 0), 16777619);
  return (sum >>> 0).toString(16);
}
