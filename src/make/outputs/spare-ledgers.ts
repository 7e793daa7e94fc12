// People start afresh with `rm -r build`, which takes the ledgers with it. A copy in the build tree outlives that, so
// that the outputs are still known to be ours.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isSystemError } from "../../system/diagnostic.js";
import { isFolder, listFolder, writeIfChanged } from "../../system/files.js";
import type { BuildFolder } from "../build-folder.js";

export async function withSpareLedgers<T>({ ledgers, tree }: BuildFolder, work: () => Promise<T>): Promise<T> {
  const spare = join(tree, "tsbuild", "spare-ledgers");
  if (!isFolder(ledgers) && isFolder(spare)) copy(spare, ledgers);
  try {
    return await work();
  } finally {
    if (isFolder(ledgers) && isFolder(tree)) copy(ledgers, spare);
  }
}

function copy(from: string, to: string): void {
  try {
    for (const name of listFolder(from)) writeIfChanged(join(to, name), readFileSync(join(from, name)));
  } catch (error) {
    // The worst that comes of it is a needless backup.
    if (!isSystemError(error)) throw error;
  }
}
