import { readFileSync, renameSync } from "node:fs";
import { join, resolve } from "node:path";
import { losslessText, originalBytes } from "../system/encodings/lossless.js";
import { isFile, writeIfChanged } from "../system/files.js";

const DEPS_HEADER_BYTES = "# ninjadeps\n".length + 4;
const IS_DEPS_RECORD = 0x80000000;

/**
 * The headers that each object file was compiled from, out of Ninja's binary `.ninja_deps`. A record is a path, which
 * takes the next number, or an output's number, its time, and its inputs' numbers.
 */
export function readHeaderLog(tree: string): Map<string, string[]> {
  const file = join(tree, ".ninja_deps");
  const log = isFile(file) ? readFileSync(file) : Buffer.alloc(0);
  const paths: string[] = [];
  const headers = new Map<string, string[]>();
  for (let at = DEPS_HEADER_BYTES; at + 8 <= log.length;) {
    const head = log.readUInt32LE(at);
    const start = at + 4;
    at = start + (head % IS_DEPS_RECORD);
    if (at > log.length) break;
    if (head < IS_DEPS_RECORD) {
      paths.push(resolve(tree, losslessText(log.subarray(start, at - 4)).replace(/\0+$/, "")));
      continue;
    }
    const inputs: string[] = [];
    for (let next = start + 12; next + 4 <= at; next += 4) inputs.push(paths[log.readInt32LE(next)] ?? "");
    headers.set(paths[log.readInt32LE(start)] ?? "", inputs);
  }
  return headers;
}

/** Makes Ninja build these outputs again, whatever their times say, by taking them out of its log. */
export function forgetOutputs(tree: string, outputs: ReadonlySet<string>): void {
  const file = join(tree, ".ninja_log");
  if (outputs.size === 0 || !isFile(file)) return;
  const isKept = (line: string): boolean => !outputs.has(resolve(tree, line.split("\t")[3] ?? ""));
  writeIfChanged(file, originalBytes(losslessText(readFileSync(file)).split("\n").filter(isKept).join("\n")));
}

/** CMake 3.17 to 3.19 have Ninja delete each file in its log that no rule makes any more, whoever's it is by now. */
export async function withoutBuildLog<T>(tree: string, configure: () => Promise<T>): Promise<T> {
  const [file, aside] = [join(tree, ".ninja_log"), join(tree, ".ninja_log.aside")];
  if (!isFile(file)) return configure();
  renameSync(file, aside);
  return configure().finally(() => renameSync(aside, file));
}
