// The record of outputs. Every file among the sources that tsbuild replaces or deletes goes through here, under one
// rule: its content is what tsbuild last wrote, or else a backup is kept.
import { unlinkSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import type { Diagnostic } from "../../system/diagnostic.js";
import { isFolder, isWritable, listFolder, writeIfChanged } from "../../system/files.js";
import { foldersUpFrom } from "../../system/paths.js";
import { cacheFolder } from "../../system/places.js";
import { loadState, saveState } from "../../system/state.js";
import type { BuildPlace } from "../../system/places.js";
import { buildFolder } from "../build-folder.js";
import { carriedFolders } from "../carried/carried-list.js";
import {
  backUp,
  backupNotes,
  contentSum,
  dropIfUnneeded,
  entryAt,
  removeEmptyFolders,
  sumAt,
  type Backup,
} from "./backups.js";
import { readVersion1 } from "./ledger-version-1.js";

const LEDGER_VERSION = 2;

interface Entry {
  /** Of what tsbuild wrote and, while that is being replaced, of what it is about to write. */
  readonly sums: readonly string[];
  /** The file's change time, size and inode when it had one of those sums, which spares reading it again. */
  readonly state?: string;
  /** A tool was about to write the file. If that is still so when the ledger is read, tsbuild was killed. */
  readonly isPending?: boolean;
  /** The backup that was made before that tool ran. */
  readonly copy?: string;
}

export interface LedgerPlace {
  /** The folder that paths count from, so that a copy of it never touches the original's files. Backups go here. */
  readonly owner: string;
  /** Where the ledger is stored. */
  readonly file: string;
}

export type Notify = (note: Diagnostic) => void;

const guarded = new Set<string>();

/** Whether a ledger has already seen to the backup of this file, for a tool that is running now. */
export function isGuarded(file: string): boolean {
  return guarded.has(file);
}

/** The files that one step wrote. */
export class Ledger {
  readonly #entries = new Map<string, Entry>();

  constructor(
    private readonly place: LedgerPlace,
    private readonly notify: Notify,
  ) {
    const stored: Record<string, Entry> =
      loadState<Record<string, Entry>>(place.file, LEDGER_VERSION) ?? readVersion1(place);
    for (const [path, entry] of Object.entries(stored)) this.#entries.set(resolve(place.owner, path), entry);
  }

  static ofStep(place: BuildPlace, step: string, notify: Notify): Ledger {
    return new Ledger({ owner: place.dir, file: join(buildFolder(place).ledgers, step) }, notify);
  }

  /**
   * For what the package's own code writes without declaring it. That is never deleted, so its record must outlive
   * `clean`, and lies in the cache.
   */
  static ofSideEffects(place: BuildPlace, env: NodeJS.ProcessEnv, notify: Notify): Ledger {
    const cached = join(cacheFolder(env), "side-effects", contentSum(place.dir));
    const canCache = isWritable(foldersUpFrom(cached).find(isFolder) ?? cached);
    const file = canCache ? cached : join(buildFolder(place).root, "side-effects");
    return new Ledger({ owner: place.dir, file }, notify);
  }

  static all(place: BuildPlace, notify: Notify): Ledger[] {
    return listFolder(buildFolder(place).ledgers).map((step) => Ledger.ofStep(place, step, notify));
  }

  /** Every listed file, whatever it holds now. */
  paths(): string[] {
    return [...this.#entries.keys()];
  }

  /** Whether this was the content that was last written there. */
  wrote(file: string, sum: string): boolean {
    return this.#entries.get(file)?.sums.includes(sum) ?? false;
  }

  /** The listed files that still hold what was written. One that a person has edited since is theirs. */
  files(): string[] {
    return this.paths().filter((file) => this.#isOurs(file));
  }

  /** Writes files whose content is known. Returns those that changed. */
  write(contents: ReadonlyMap<string, string>): string[] {
    const backups = this.#recover();
    const sums = new Map([...contents].map(([file, content]) => [file, contentSum(content)]));
    for (const [file, sum] of sums) {
      const isOurs = this.#isOurs(file);
      if (!isOurs && (sumAt(file) ?? sum) !== sum) backups.push(backUp(file, this.place.owner));
      this.#entries.set(file, { sums: [sum, ...(isOurs ? (this.#entries.get(file)?.sums ?? []) : [])] });
    }
    this.#announce(backups);
    this.save();
    const written = [...contents].filter(([file, content]) => writeIfChanged(file, content));
    for (const [file, sum] of sums) this.#entries.set(file, { sums: [sum], state: stateOf(file) });
    this.save();
    return written.map(([file]) => file);
  }

  /**
   * Runs a tool that may write or delete these files. Somebody else's file is copied first, and stays theirs, with no
   * copy, if the tool leaves its content as it was. `mayHaveWritten` tells the tool's work from an edit made meanwhile.
   */
  async guard<T>(
    files: Iterable<string>,
    work: () => Promise<T>,
    mayHaveWritten: (file: string) => boolean = () => true,
  ): Promise<T> {
    this.#announce(this.#recover());
    const before = new Map([...new Set(files)].map((file) => [file, { state: stateOf(file), was: this.#hold(file) }]));
    this.save();
    for (const file of before.keys()) guarded.add(file);
    try {
      return await work();
    } finally {
      for (const file of before.keys()) guarded.delete(file);
      const backups: Backup[] = [];
      for (const [file, { state, was }] of before) {
        const backup = this.#backupOf(file);
        const isReplaced = backup !== undefined && !dropIfUnneeded(backup, this.place.owner);
        if (isReplaced) backups.push(backup);
        const isWritten = stateOf(file) !== state && (isReplaced || backup === undefined) && mayHaveWritten(file);
        if (isWritten) this.#enter(file);
        else if (was !== undefined) this.#entries.set(file, was);
        else this.#entries.delete(file);
      }
      this.#announce(backups);
      this.save();
    }
  }

  /** Enters files that a tool is known to have just written. */
  adopt(files: readonly string[]): void {
    if (files.length === 0) return;
    for (const file of files) this.#enter(file);
    this.save();
  }

  /** Deletes the files that are no longer wanted, and returns those. */
  removeExcept(wanted: ReadonlySet<string>): string[] {
    const { owner } = this.place;
    const backups = this.#recover();
    const removed: string[] = [];
    // Deepest first, so that a folder is empty when its turn comes.
    for (const file of this.paths().sort().reverse()) {
      if (wanted.has(file)) continue;
      // What a killed tool left cannot be told from what a person put there since.
      const isDoubtful = this.#entries.get(file)?.isPending && !this.#isOurs(file) && sumAt(file) !== undefined;
      if (isDoubtful) backups.push(backUp(file, owner));
      if (isDoubtful || this.#isOurs(file)) {
        if (!entryAt(file)?.isDirectory()) unlinkSync(file);
        removeEmptyFolders(file, owner);
        removeEmptyFolders(dirname(file), owner);
        removed.push(file);
      }
      this.#entries.delete(file);
    }
    this.#announce(backups);
    this.save();
    return removed;
  }

  removeAll(): string[] {
    return this.removeExcept(new Set());
  }

  save(): void {
    const { owner, file } = this.place;
    if (this.#entries.size === 0 && entryAt(file) === undefined) return;
    const stored = [...this.#entries].map(([path, entry]) => [relative(owner, path), entry] as const);
    saveState(file, Object.fromEntries(stored), LEDGER_VERSION);
  }

  #isOurs(file: string): boolean {
    const entry = this.#entries.get(file);
    const stats = entry && entryAt(file);
    if (entry === undefined || stats === undefined) return false;
    if (stats.isDirectory()) return entry.sums.length === 0 && entry.state !== undefined;
    return entry.state === stateOf(file) || entry.sums.includes(sumAt(file) ?? "");
  }

  /** Marks a file as about to be written, with a backup unless it is ours. Returns the entry that it had. */
  #hold(file: string): Entry | undefined {
    const was = this.#entries.get(file);
    const stats = entryAt(file);
    const isForeign = (stats?.isFile() || stats?.isSymbolicLink()) && !this.#isOurs(file);
    const copy = isForeign ? relative(this.place.owner, backUp(file, this.place.owner).copy) : undefined;
    this.#entries.set(file, { sums: [], ...was, isPending: true, copy });
    return was;
  }

  #enter(file: string): void {
    const [state, sum] = [stateOf(file), sumAt(file)];
    if (state === undefined) this.#entries.delete(file);
    else this.#entries.set(file, { sums: sum === undefined ? [] : [sum], state });
  }

  #backupOf(file: string): Backup | undefined {
    const copy = this.#entries.get(file)?.copy;
    return copy === undefined ? undefined : { file, copy: resolve(this.place.owner, copy) };
  }

  /** Settles the backups that a killed run left, and gives those that are needed. */
  #recover(): Backup[] {
    return [...this.#entries].flatMap(([file, entry]) => {
      const backup = this.#backupOf(file);
      if (backup === undefined) return [];
      const isUnneeded = dropIfUnneeded(backup, this.place.owner);
      if (isUnneeded) this.#entries.delete(file);
      else this.#entries.set(file, { ...entry, copy: undefined });
      return isUnneeded ? [] : backup;
    });
  }

  #announce(backups: readonly Backup[]): void {
    for (const note of backupNotes(backups, this.place.owner)) this.notify(note);
  }
}

function stateOf(file: string): string | undefined {
  const stats = entryAt(file);
  return stats && `${stats.ctimeMs} ${stats.size} ${stats.ino}`;
}

/** Everything that `tsbuild clean` would remove from a package, apart from its build folders. */
export function writtenFiles(place: BuildPlace): string[] {
  return [place, ...carriedFolders(place.dir).map((dir) => ({ dir }))]
    .flatMap((each) => Ledger.all(each, () => undefined))
    .flatMap((ledger) => ledger.files());
}
