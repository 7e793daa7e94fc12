import { createHash } from "node:crypto";
import { lstatSync, readFileSync, rmdirSync, unlinkSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { isFile, isWithin, listFolder } from "../../system/files.js";
import { loadState, saveState } from "../../system/state.js";
import { buildFolder } from "../build-folder.js";

/** By path from the package folder, so that a copied package never deletes the original's files. */
type Entries = Record<string, string>;

/** For a file that no person would edit, such as a library. */
export const ANY_CONTENT = "";

export function contentSum(content: string | Buffer): string {
  return createHash("md5").update(content).digest("hex");
}

/** The files that one step wrote outside the build folder. tsbuild deletes nothing that is not in a ledger. */
export class Ledger {
  readonly #file: string;
  #entries: Entries;

  constructor(
    private readonly packageDir: string,
    step: string,
  ) {
    this.#file = join(buildFolder(packageDir).ledgers, step);
    this.#entries = loadState<Entries>(this.#file) ?? {};
  }

  static all(packageDir: string): Ledger[] {
    return listFolder(buildFolder(packageDir).ledgers).map((step) => new Ledger(packageDir, step));
  }

  /** The listed files that still hold what was written. One that a person has edited since is theirs. */
  files(): string[] {
    return Object.entries(this.#entries).flatMap(([path, sum]) => {
      const file = resolve(this.packageDir, path);
      if (sum === ANY_CONTENT) return lstatSync(file, { throwIfNoEntry: false }) ? [file] : [];
      return isFile(file) && contentSum(readFileSync(file)) === sum ? [file] : [];
    });
  }

  /** Adds files, each with its content's sum. Done before they are written, it holds however the work ends. */
  add(files: Iterable<readonly [string, string]>): void {
    const added = [...files].map(([file, sum]) => [relative(this.packageDir, file), sum] as const);
    if (added.length > 0) this.#save({ ...this.#entries, ...Object.fromEntries(added) });
  }

  /** Deletes the files that are no longer wanted, and forgets those that are gone. Returns the deleted ones. */
  keepOnly(isWanted: (file: string) => boolean): string[] {
    const present = new Set(this.files());
    const unwanted = [...present].filter((file) => !isWanted(file));
    // Deepest first, so that a folder is empty when its turn comes.
    for (const file of unwanted.sort().reverse()) {
      present.delete(file);
      if (lstatSync(file, { throwIfNoEntry: false })?.isDirectory() === false) unlinkSync(file);
      removeEmptyFolders(file, this.packageDir);
      removeEmptyFolders(dirname(file), this.packageDir);
    }
    const kept = Object.entries(this.#entries).filter(([path]) => present.has(resolve(this.packageDir, path)));
    if (kept.length < Object.keys(this.#entries).length) this.#save(Object.fromEntries(kept));
    return unwanted;
  }

  #save(entries: Entries): void {
    this.#entries = entries;
    saveState(this.#file, entries);
  }
}

/** Everything that `tsbuild clean` would remove from a package, apart from its build folder. */
export function writtenFiles(packageDir: string): string[] {
  return Ledger.all(packageDir).flatMap((ledger) => ledger.files());
}

/** Removes `folder` and each one above it, up to but not including `limit`, for as long as they are empty. */
export function removeEmptyFolders(folder: string, limit: string): void {
  try {
    for (let each = folder; each !== limit && isWithin(limit, each); each = dirname(each)) rmdirSync(each);
  } catch {
    // It holds something.
  }
}
