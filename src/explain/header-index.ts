// Finds a header below folders that no include path names.
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { isFile } from "../system/files.js";
import { memoised } from "../system/memo.js";

const MOST_DEPTH = 8;
const INDEXES = {};

/** By a file's name, the paths below a root that have it. Links to folders are not followed, so no circle is. */
const indexOf = memoised((_: object, root: string): Map<string, string[]> => {
  const index = new Map<string, string[]>();
  const visit = (folder: string, depth: number): void => {
    let entries;
    try {
      entries = readdirSync(folder, { withFileTypes: true });
    } catch {
      return; // Missing or unreadable.
    }
    for (const entry of entries.filter(({ name }) => !name.startsWith("."))) {
      const path = `${folder}/${entry.name}`;
      if (!entry.isDirectory()) {
        if (!index.get(entry.name)?.push(path)) index.set(entry.name, [path]);
      } else if (depth < MOST_DEPTH) visit(path, depth + 1);
    }
  };
  visit(root, 0);
  return index;
});

/** The folders at or below these roots from which `#include <header>` would find it, the shallowest first. */
export function foldersHolding(header: string, roots: readonly string[]): string[] {
  const below = roots
    .flatMap((root) => indexOf(INDEXES, root).get(basename(header)) ?? [])
    .filter((path) => path.endsWith(`/${header}`))
    .map((path) => path.slice(0, -header.length - 1));
  const depth = (folder: string): number => folder.split("/").length;
  return [...new Set([...roots.filter((root) => isFile(join(root, header))), ...below])].sort(
    (a, b) => depth(a) - depth(b),
  );
}
