// Applies the ledger's rule to what a package's own commands and CMake code write without declaring it.
// cmake/observe/keep-displaced.h saves what is in their way.
import { readlinkSync } from "node:fs";
import { join } from "node:path";
import { listFolder, makeFolder, remove } from "../../system/files.js";
import type { BuildPlace } from "../../system/places.js";
import { buildFolder } from "../build-folder.js";
import { backUp, backupNotes, sumAt, type Backup } from "./backups.js";
import { isGuarded, Ledger, type Notify } from "./ledger.js";

const PATH_SUFFIX = ".path";

export class DisplacedFiles {
  readonly #folder: string;

  constructor(
    private readonly place: BuildPlace,
    private readonly env: NodeJS.ProcessEnv,
    private readonly notify: Notify,
  ) {
    this.#folder = join(buildFolder(place).root, "displaced");
  }

  /** Runs an observed command, which gets these variables. */
  async around<T>(work: (variables: NodeJS.ProcessEnv) => Promise<T>): Promise<T> {
    this.recover();
    makeFolder(this.#folder);
    try {
      return await work({ TSBUILD_KEEP_FROM: this.place.dir, TSBUILD_KEEP_IN: this.#folder });
    } finally {
      this.#settle(true);
    }
  }

  /** Deals with what a killed run left. */
  recover(): void {
    this.#settle(false);
  }

  #settle(hasJustRun: boolean): void {
    const { place, notify } = this;
    const places = listFolder(this.#folder)
      .filter((name) => name.endsWith(PATH_SUFFIX))
      .map((name) => join(this.#folder, name))
      .map((link) => ({ file: readlinkSync(link), kept: link.slice(0, -PATH_SUFFIX.length) }))
      .filter(({ file }) => !(hasJustRun && isGuarded(file)));
    if (places.length > 0) {
      const sideEffects = Ledger.ofSideEffects(place, this.env, notify);
      const ledgers = [sideEffects, ...Ledger.all(place, notify)];
      const backups: Backup[] = [];
      const written: string[] = [];
      for (const { file, kept } of places) {
        const old = sumAt(kept);
        const isForeign = old !== undefined && !ledgers.some((ledger) => ledger.wrote(file, old));
        if (isForeign && old === sumAt(file)) continue;
        if (isForeign) backups.push(backUp(file, place.dir, kept));
        written.push(file);
      }
      for (const note of backupNotes(backups, place.dir)) notify(note);
      // After a kill, what is there now may be a person's.
      if (hasJustRun) sideEffects.adopt(written);
    }
    for (const name of listFolder(this.#folder)) remove(join(this.#folder, name));
  }
}
