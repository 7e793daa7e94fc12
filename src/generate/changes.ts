// Compares a plan with a folder, and says what would bring the folder up to it.
import * as fs from "node:fs";
import { join } from "node:path";
import { fail } from "../system/diagnostic.js";
import { isFile, statOf } from "../system/files.js";
import { decodeText } from "../system/text.js";
import type { PackagePlan } from "./generate.js";
import { GENERATED_MARK } from "./originals.js";
import type { Entry } from "./package-copy.js";
import { saveLike, toBytes } from "./saved-text.js";

type Write = { readonly kind: "write"; readonly bytes: Buffer; readonly mode?: number };

/** Something that is missing from the destination, or differs there. Its paths are for `toBytes`. */
export type Change = { readonly file: string; readonly replaces: boolean } & (Write | Entry);

const CHUNK_BYTES = 2 ** 20;

/** What it takes for `destination` to hold the plan's files, which come from the package in `dir`. */
export function plannedChanges(plan: PackagePlan, dir: string, destination: string): Change[] {
  return [...plan.files].flatMap(([path, planned]): Change[] => {
    const file = join(destination, path);
    const present = isFile(file) ? fs.readFileSync(file) : undefined;
    // The line ends of a file that is all ours are the checkout's business.
    const isOurs = present !== undefined && !planned.isEdit;
    if (isOurs ? decodeText(present) === planned.bytes.toString() : present?.equals(planned.bytes)) return [];
    const isRefreshed = isOurs && GENERATED_MARK.test(present.toString().replace(/^\uFEFF/, ""));
    const bytes = isRefreshed ? saveLike(present, planned.bytes.toString()) : planned.bytes;
    const model = planned.isEdit ? join(dir, path) : file;
    const mode = statOf(model)?.mode;
    const isStarted = dir !== destination && plan.started.has(path);
    return [{ kind: "write", file, bytes, replaces: isOccupied(file), mode: mode && mode | (isStarted ? 0o111 : 0) }];
  });
}

/** What it takes for `destination` to hold these entries of a package. */
export function copiedChanges(entries: ReadonlyMap<string, Entry>, destination: string): Change[] {
  return [...entries].flatMap(([path, entry]): Change[] => {
    const file = join(destination, path);
    if (isThere(entry, toBytes(file))) return [];
    if (entry.kind === "folder" && entryAt(file) !== undefined)
      fail("a folder must go here, where there is a file", { file, hint: "move it away" });
    return [{ ...entry, file, replaces: isOccupied(file) }];
  });
}

/** Makes a change's file or link at a free path. */
export function createAt(draft: Buffer, change: Exclude<Change, { kind: "folder" }>): void {
  if (change.kind === "link") return fs.symlinkSync(toBytes(change.target), draft);
  if (change.kind === "write") fs.writeFileSync(draft, change.bytes, { flag: "wx", mode: change.mode });
  else {
    fs.copyFileSync(toBytes(change.source), draft, fs.constants.COPYFILE_EXCL | fs.constants.COPYFILE_FICLONE);
    // Make and the autotools go by which file is newer.
    const { atime, mtime } = fs.statSync(toBytes(change.source));
    fs.utimesSync(draft, atime, mtime);
  }
  if (change.mode !== undefined) fs.chmodSync(draft, change.mode);
}

function entryAt(file: string): fs.Stats | undefined {
  return fs.lstatSync(toBytes(file), { throwIfNoEntry: false });
}

function isOccupied(file: string): boolean {
  const stats = entryAt(file);
  if (stats !== undefined && !stats.isFile() && !stats.isSymbolicLink()) {
    const what = stats.isDirectory() ? "a folder" : "a pipe, socket or device";
    fail(`a file must go here, where there is ${what}`, { file, hint: "move it away" });
  }
  return stats !== undefined;
}

function isThere(entry: Entry, file: Buffer): boolean {
  if (entry.kind === "link") {
    const isLink = fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
    return isLink && fs.readlinkSync(file, "buffer").equals(toBytes(entry.target));
  }
  const stats = fs.existsSync(file) ? fs.statSync(file) : undefined;
  if (entry.kind === "folder") return stats?.isDirectory() ?? false;
  const source = toBytes(entry.source);
  return stats?.isFile() === true && stats.size === fs.statSync(source).size && haveSameBytes(source, file, stats.size);
}

/** In pieces, because a recorded bag can be larger than any buffer. */
function haveSameBytes(a: Buffer, b: Buffer, size: number): boolean {
  const [first, second] = [fs.openSync(a, "r"), fs.openSync(b, "r")];
  const read = (descriptor: number, offset: number): Buffer => {
    const chunk = Buffer.allocUnsafe(Math.min(size - offset, CHUNK_BYTES));
    return chunk.subarray(0, fs.readSync(descriptor, chunk, 0, chunk.length, offset));
  };
  try {
    for (let offset = 0; offset < size; offset += CHUNK_BYTES) {
      if (!read(first, offset).equals(read(second, offset))) return false;
    }
    return true;
  } finally {
    for (const descriptor of [first, second]) fs.closeSync(descriptor);
  }
}
