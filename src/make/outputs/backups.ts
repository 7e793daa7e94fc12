// Keeps a copy of each file that tsbuild did not write, and that a build replaces.
import { createHash } from "node:crypto";
import { closeSync, cpSync, lstatSync, openSync, readlinkSync, readSync, rmdirSync, type Stats } from "node:fs";
import { dirname, join, relative } from "node:path";
import { diagnostic, displayPath, type Diagnostic } from "../../system/diagnostic.js";
import { isWithin, makeFolder, remove } from "../../system/files.js";
import { BACKUPS } from "../../system/places.js";

export interface Backup {
  readonly file: string;
  readonly copy: string;
}

const MOST_NAMED = 20;
const CHUNK_BYTES = 2 ** 20;

export function contentSum(content: string | Uint8Array): string {
  return createHash("md5").update(content).digest("hex");
}

/** What is at a path itself, be it a link. */
export function entryAt(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The sum of a file's content, or of a link's text. Anything else has none. */
export function sumAt(path: string): string | undefined {
  const stats = entryAt(path);
  if (stats?.isSymbolicLink()) return contentSum(`link to ${readlinkSync(path)}`);
  if (!stats?.isFile()) return undefined;
  const hash = createHash("md5");
  const chunk = Buffer.allocUnsafe(Math.min(stats.size + 1, CHUNK_BYTES));
  const descriptor = openSync(path, "r");
  try {
    for (let length; (length = readSync(descriptor, chunk)) > 0;) hash.update(chunk.subarray(0, length));
  } finally {
    closeSync(descriptor);
  }
  return hash.digest("hex");
}

/** Whether two paths hold the same, with the same mode. */
export function areAlike(one: string, other: string): boolean {
  return entryAt(one)?.mode === entryAt(other)?.mode && sumAt(one) === sumAt(other);
}

/** Copies a file, or what it held, to a free name. The number at its end also keeps it from the globs of a CMakeLists. */
export function backUp(file: string, owner: string, content = file): Backup {
  const stem = join(owner, BACKUPS, relative(owner, file).replaceAll("../", "up/"));
  let number = 1;
  while (entryAt(`${stem}.${number}`) !== undefined) number++;
  const copy = `${stem}.${number}`;
  makeFolder(dirname(copy));
  cpSync(content, copy, { preserveTimestamps: true, verbatimSymlinks: true });
  return { file, copy };
}

/** Removes a copy if its file turned out to stay as it was. Returns whether it did. */
export function dropIfUnneeded({ file, copy }: Backup, owner: string): boolean {
  if (entryAt(copy) !== undefined && sumAt(copy) !== sumAt(file)) return false;
  remove(copy);
  removeEmptyFolders(dirname(copy), owner);
  return true;
}

export function backupNotes(backups: readonly Backup[], owner: string): Diagnostic[] {
  const named = backups.slice(0, MOST_NAMED).map(({ file, copy }) => {
    const message = `this is not what tsbuild last wrote here, so it is kept as ${displayPath(copy)}`;
    return diagnostic("note", message, { file });
  });
  const more = `${backups.length - named.length} more such files are kept in ${displayPath(join(owner, BACKUPS))}`;
  return backups.length > named.length ? [...named, diagnostic("note", more)] : named;
}

/** Removes `folder` and each one above it, up to but not including `limit`, for as long as they are empty. */
export function removeEmptyFolders(folder: string, limit: string): void {
  try {
    for (let each = folder; each !== limit && isWithin(limit, each); each = dirname(each)) rmdirSync(each);
  } catch {
    // It holds something.
  }
}
