import { basename } from "node:path";
import { foldersUpFrom } from "../../system/paths.js";
import { stopwatch } from "../../system/stopwatch.js";
import { crawl, manifestIn } from "../crawl/crawl.js";
import { byName, type Package } from "../package.js";
import { crawledView, crawlOptionsFor, manifestNameOf, type View } from "./view.js";

export interface FolderTime {
  readonly path: string;
  readonly seconds: number;
  /** Nothing was found below it. */
  readonly isZombie: boolean;
}

/** The name that a question is about when it gives none. */
export function nameAround(view: View, cwd: string): string | undefined {
  const folder = foldersUpFrom(cwd).find((each) => manifestIn(each, manifestNameOf(view.kind)) !== undefined);
  const known = view.kind === "package" ? view.workspace?.around(cwd) : undefined;
  return known?.name ?? (folder && basename(folder));
}

/** The names of the packages in a stack's folder. */
export function stackContents(view: View, stack: Package): string[] {
  return [...crawledView("package", [stack.dir], view.context).entries.keys()].sort();
}

export function stackContaining(view: View, name: string): Package | undefined {
  return [...view.entries.values()].find((stack) => stackContents(view, stack).includes(name));
}

/** Each name that was found more than once, with its folders in order of precedence. */
export function duplicates(view: View): { name: string; paths: string[] }[] {
  const names = new Set(view.shadowed.map(({ name }) => name));
  const all = [...view.entries.values(), ...view.shadowed];
  return [...names]
    .map((name) => ({ name, paths: all.filter((each) => each.name === name).map(({ dir }) => dir) }))
    .sort(byName);
}

/** Crawls again, and gives the folders that were searched, slowest first. */
export function profileCrawl(view: View): { seconds: number; folders: FolderTime[] } {
  const elapsed = stopwatch();
  const folders = new Map<string, FolderTime>();
  const onSearched = (path: string, seconds: number, found: number): void => {
    if (!folders.has(path)) folders.set(path, { path, seconds, isZombie: found === 0 });
  };
  for (const root of view.roots) crawl(root, manifestNameOf(view.kind), { ...crawlOptionsFor(root), onSearched });
  const seconds = elapsed();
  return { seconds, folders: [...folders.values()].sort((a, b) => b.seconds - a.seconds) };
}
