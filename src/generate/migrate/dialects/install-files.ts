// Install rules for given files: whole folders where that comes to the same, and never a link for its file.
import { basename, dirname } from "node:path";
import { foldersAbove } from "../../package-files.js";
import { call, propertyItem, section } from "../../emit/cmake-layout.js";
import { groupBy } from "../lookups.js";
import type { Migration } from "../migration.js";
import { isIncidental } from "../running/scripts-to-install.js";
import { isPaperwork } from "../running/shared-files.js";

/** A destination, which is CMake text, with a path added, which is not. */
export function below(destination: string, path: string): string {
  return path === "." ? destination : propertyItem(path).replace(/^"?/, (opening) => `${opening}${destination}/`);
}

export function installFiles(
  command: string,
  kind: string,
  files: readonly string[],
  ...destination: string[]
): string[] {
  if (files.length === 0) return [];
  return [call(command, [], [...section(kind, files.map(propertyItem)), ["DESTINATION", ...destination].join(" ")])];
}

/** CMake writes a name into its install script as it is, and reads it from there as CMake text. */
export function isInstallable(file: string): boolean {
  return !/["\\;\n\r]|\$\w*[{<]|@\w+@/.test(file) && file.split("[").length === file.split("]").length;
}

/** `placeOf` gives the folder below the destination that a file goes to. */
export function installEach(
  { contents, warnOf }: Migration,
  files: readonly string[],
  destination: string,
  placeOf: (file: string) => string,
): string[] {
  for (const file of files.filter((each) => !isInstallable(each))) {
    warnOf(file, "this is not installed, since CMake cannot spell its name", "rename it");
  }
  const sourceOf = (file: string): string => contents.links.get(file) ?? file;
  const rule = (file: string): string[] => [
    contents.scripts.shebangs.has(file) || contents.executables.has(file) ? "PROGRAMS" : "FILES",
    below(destination, placeOf(file)),
    ...(basename(sourceOf(file)) === basename(file) ? [] : ["RENAME", propertyItem(basename(file))]),
  ];
  return [...groupBy(files.filter(isInstallable), (file) => [rule(file).join("\0")])].flatMap(([key, group]) => {
    const [kind = "", ...rest] = key.split("\0");
    return installFiles("install", kind, group.map(sourceOf), ...rest);
  });
}

/** Installs each file at its own path below the destination. */
export function installTree(migration: Migration, chosen: ReadonlySet<string>, destination: string): string[] {
  const { files, links, scripts, executables } = migration.contents;
  const needsRule = (file: string): boolean =>
    links.has(file) || (scripts.shebangs.has(file) && !executables.has(file));
  const mixed = new Set(
    files
      .filter((file) => (chosen.has(file) ? needsRule(file) : !isIncidental(file) && !isPaperwork(file)))
      .flatMap(foldersAbove),
  );
  const wholeFolder = (file: string): string | undefined =>
    foldersAbove(file).findLast((folder) => !mixed.has(folder) && isInstallable(folder));
  const sorted = [...chosen].sort();
  const folders = new Set(sorted.flatMap((file) => wholeFolder(file) ?? []));
  return [
    ...[...groupBy(folders, (folder) => [dirname(folder)])].flatMap(([parent, group]) =>
      installFiles("install", "DIRECTORY", group, below(destination, parent), "USE_SOURCE_PERMISSIONS"),
    ),
    ...installEach(
      migration,
      sorted.filter((file) => wholeFolder(file) === undefined),
      destination,
      dirname,
    ),
  ];
}
