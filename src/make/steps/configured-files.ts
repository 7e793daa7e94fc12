// A clean build's configure finds none of the files that an earlier one wrote in the tree.
import { renameSync } from "node:fs";
import { join } from "node:path";
import { isWithin, makeFolder, remove } from "../../system/files.js";
import { areAlike, entryAt, removeEmptyFolders } from "../outputs/backups.js";

/** Configures with those out of the way. Each that comes out the same is put back, so nothing is compiled for it. */
export async function withoutEarlierFiles<T>(
  tree: string,
  written: readonly string[],
  work: () => Promise<T>,
): Promise<T> {
  const aside = join(tree, "tsbuild", "earlier");
  const own = written.filter((path) => isWithin(tree, path));
  const moved = own
    .filter((path) => entryAt(path)?.isDirectory() === false)
    .map((file, index) => ({ file, old: join(aside, String(index)) }));
  if (moved.length > 0) makeFolder(aside);
  for (const { file, old } of moved) renameSync(file, old);
  for (const path of own.toSorted().reverse()) removeEmptyFolders(path, tree);
  try {
    return await work();
  } finally {
    for (const { file, old } of moved) {
      if (areAlike(file, old)) renameSync(old, file);
    }
    remove(aside);
  }
}
