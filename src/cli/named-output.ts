// Files that a command writes where the user says: a trace, a report, a tarball.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { contentSum } from "../make/outputs/backups.js";
import { Ledger } from "../make/outputs/ledger.js";
import { formatDiagnostic } from "../system/diagnostic.js";
import { isFolder, isWritable, statOf } from "../system/files.js";
import { foldersUpFrom } from "../system/paths.js";
import { cacheFolder } from "../system/places.js";

/** The ledger to write such a file through. It is kept in the cache if it can be, so that only the file appears. */
export function ledgerFor(file: string, env: NodeJS.ProcessEnv): Ledger {
  const owner = dirname(file);
  const cached = join(cacheFolder(env), "written");
  const nearest = foldersUpFrom(cached).find(existsSync) ?? cached;
  const folder = isFolder(nearest) && isWritable(nearest) ? cached : join(owner, ".tsbuild-written");
  const ledger = new Ledger({ owner, file: join(folder, contentSum(file)) }, (note) => {
    process.stderr.write(`${formatDiagnostic(note)}\n`);
  });
  // An empty file, as mktemp makes, holds nothing to keep.
  if (statOf(file)?.size === 0) ledger.adopt([file]);
  return ledger;
}
