// The install rules that both formats share. They differ only in how they spell a destination.
import { isCppHeader } from "../../infer/cpp-source.js";
import { call, propertyItem, section } from "../../emit/cmake-layout.js";
import type { Migration } from "../migration.js";

/** The package's own folders that its manifest offers headers from. */
export function headerFolders({ offered, contents }: Migration): string[] {
  const holdsFiles = (folder: string): boolean =>
    contents.files.some((file) => (folder === "." ? isCppHeader(file) : file.startsWith(`${folder}/`)));
  return [...new Set(["include", ...offered.includeDirs])].filter(holdsFiles);
}

export function installHeaders(migration: Migration, destination: string): string[] {
  const extensions = new Set(migration.contents.files.filter(isCppHeader).map((file) => file.replace(/.*\./, "")));
  const onlyHeaders = ["FILES_MATCHING", ...[...extensions].sort().map((each) => `PATTERN "*.${each}"`)].join(" ");
  return headerFolders(migration).map((folder) =>
    call(
      "install",
      ["DIRECTORY", propertyItem(`${folder}/`)],
      [`DESTINATION ${destination}`, ...(/(^|\/)include$/.test(folder) ? [] : [onlyHeaders])],
    ),
  );
}

export function installTargets(targets: readonly string[], ...sections: string[]): string[] {
  return targets.length === 0 ? [] : [call("install", [], [...section("TARGETS", targets), ...sections])];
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

export function installData({ contents }: Migration, destination: string, moreFiles: readonly string[] = []): string[] {
  return [
    ...installFiles("install", "DIRECTORY", contents.dataFolders, destination, "USE_SOURCE_PERMISSIONS"),
    ...installFiles("install", "FILES", [...moreFiles, ...contents.dataFiles], destination),
  ];
}

/** Libraries that the package keeps ready-built in its folder, and offers to others. */
export function prebuiltLibraries({ offered }: Migration): string[] {
  return offered.libraries.filter((library) => /^[^/].*\.(so|a)$/.test(library) && library.includes("/"));
}
