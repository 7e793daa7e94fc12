// Writes the files of `generate` and `create`. They become the user's, so no ledger lists them, and whatever is in
// their way gets a backup. A kill at any moment leaves each file as it was, or new and whole.
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { createAt, type Change } from "../../generate/changes.js";
import { backupName } from "../../generate/originals.js";
import { toBytes } from "../../generate/saved-text.js";
import { errorCode } from "../../system/diagnostic.js";
import { makeFolder } from "../../system/files.js";

/** Makes each change as it is asked for the next, and tells where what was there before is kept. */
export function* applyChanges(changes: readonly Change[]): Generator<{ change: Change; backup?: string }> {
  const planned = new Set(changes.map(({ file }) => file));
  for (const change of changes) {
    const folder = dirname(change.file);
    if (!fs.existsSync(toBytes(folder))) makeFolder(folder);
    if (change.kind !== "folder") yield { change, backup: place(change, planned) };
    else {
      fs.mkdirSync(toBytes(change.file), { recursive: true });
      // Its files are yet to come.
      fs.chmodSync(toBytes(change.file), change.mode | 0o700);
      yield { change };
    }
  }
}

function place(change: Exclude<Change, { kind: "folder" }>, planned: ReadonlySet<string>): string | undefined {
  const file = toBytes(change.file);
  const draft = toBytes(join(dirname(change.file), `.tsbuild-draft-${randomUUID()}`));
  try {
    createAt(draft, change);
    // Looked for now, since the file may have come after the plan was made.
    const backup = fs.lstatSync(file, { throwIfNoEntry: false }) && keep(change.file, planned);
    fs.renameSync(draft, file);
    return backup;
  } catch (error) {
    if (fs.lstatSync(draft, { throwIfNoEntry: false })) fs.unlinkSync(draft);
    throw error;
  }
}

function keep(file: string, planned: ReadonlySet<string>): string {
  for (let index = 0; ; index++) {
    const backup = backupName(file, index);
    if (planned.has(backup)) continue;
    try {
      duplicate(toBytes(file), toBytes(backup));
      return backup;
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    }
  }
}

/** Each way refuses a name that is taken. A hard link is whole at once, but not every file system has them. */
function duplicate(file: Buffer, backup: Buffer): void {
  if (fs.lstatSync(file).isSymbolicLink()) return fs.symlinkSync(fs.readlinkSync(file, "buffer"), backup);
  try {
    fs.linkSync(file, backup);
  } catch {
    fs.copyFileSync(file, backup, fs.constants.COPYFILE_EXCL);
  }
}
