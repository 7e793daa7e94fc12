// A package expects a project's libraries where a build by hand leaves them: in build/, or among the sources.
import { readdirSync, symlinkSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import type { PackageModel } from "../../model/model.js";
import { isFile, isWithin, makeFolder } from "../../system/files.js";
import { buildFolder } from "../build-folder.js";
import { entryAt } from "../outputs/backups.js";
import { Ledger, type Notify } from "../outputs/ledger.js";
import type { CarriedProject } from "./carried-list.js";
import { linkName } from "./linked-files.js";

const BOOKKEEPING =
  /^(\..*|tsbuild|CMake(Files|Cache\.txt)|Makefile|.*\.ninja|compile_commands\.json|(cmake_install|CTestTestfile)\.cmake)$/;

/** Where that place has no such library, links there to what the tree holds, generated headers included. */
export async function placeLibraries(
  { dir, files }: CarriedProject,
  model: PackageModel,
  notify: Notify,
): Promise<void> {
  const { tree } = buildFolder({ dir });
  const links = new Map<string, string>();
  for (const { output = "" } of model.libraries) {
    const built = resolve(dir, output);
    const places = files.filter((file) => linkName(file) === linkName(built));
    const wanted = places.find((file) => isWithin(dir, file)) ?? places[0];
    if (wanted === undefined || places.some(isFile)) continue;
    const below = `/${relative(tree, dirname(built))}`.replace(/\/$/, "");
    const isMirror = isWithin(tree, built) && dirname(wanted).endsWith(below);
    const [from, to] = isMirror
      ? [tree, dirname(wanted).slice(0, dirname(wanted).length - below.length)]
      : [dirname(built), dirname(wanted)];
    for (const file of productsIn(from)) {
      if (isMirror || linkName(basename(file)) === linkName(built)) links.set(join(to, relative(from, file)), file);
    }
  }
  const free = [...links].filter(([link]) => entryAt(link) === undefined);
  if (free.length === 0) return;
  await Ledger.ofStep({ dir }, "links", notify).guard(new Map(free).keys(), () => {
    for (const [link, file] of free) {
      makeFolder(dirname(link));
      symlinkSync(relative(dirname(link), file), link);
    }
    return Promise.resolve();
  });
}

function productsIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !BOOKKEEPING.test(name))
    .flatMap((entry) => (entry.isDirectory() ? productsIn(join(folder, entry.name)) : join(folder, entry.name)));
}
