// The install rules that both formats share. They differ only in how they spell a destination.
import { basename, dirname, relative } from "node:path";
import { isCppHeader } from "../../infer/cpp-source.js";
import { GENERATED_FOLDER } from "../../package-files.js";
import { call, callWith, propertyItem, section } from "../../emit/cmake-layout.js";
import { calls, groupBy } from "../lookups.js";
import type { Migration } from "../migration.js";
import { builtFiles, type BuiltFile } from "../running/built-files.js";
import { wordsIn } from "../running/mentions.js";
import { isInstalled } from "../targets.js";
import { below, installEach, installFiles, installTree, isInstallable } from "./install-files.js";

/** As CMake text, relative to the prefix. */
export interface Destinations {
  readonly programs: string;
  readonly libraries: string;
  readonly headers: string;
  readonly python: string;
  readonly share: string;
}

function holdsFiles({ contents }: Migration, folder: string): boolean {
  return contents.files.some((file) => (folder === "." ? isCppHeader(file) : file.startsWith(`${folder}/`)));
}

/** The folders that rosbuild searched for the package's own headers. People kept theirs among the generated ones too. */
export function ownHeaderFolders(migration: Migration): string[] {
  const generated = migration.needs.generatedHeaders ? ["msg_gen/cpp/include", "srv_gen/cpp/include", "cfg/cpp"] : [];
  return ["include", ...generated].filter((folder) => holdsFiles(migration, folder));
}

/** The package's own folders that it offers headers from. */
export function headerFolders(migration: Migration): string[] {
  const exported = migration.offered.includeDirs.filter((folder) => holdsFiles(migration, folder));
  return [...new Set([...ownHeaderFolders(migration), ...exported])];
}

function installHeaders(migration: Migration, destination: string): string[] {
  const { files, links } = migration.contents;
  const headers = files.filter(isCppHeader);
  const extensions = new Set(headers.map((file) => file.replace(/.*\./, "")));
  const onlyHeaders = ["FILES_MATCHING", ...[...extensions].sort().map((each) => `PATTERN "*.${each}"`)].join(" ");
  return headerFolders(migration).flatMap((folder) => {
    const isInclude = /(^|\/)include$/.test(folder);
    const own = (isInclude ? files : headers).filter((file) => folder === "." || file.startsWith(`${folder}/`));
    // The folder as a whole would bring links that lead nowhere, or an old build's headers in place of the new.
    if (GENERATED_FOLDER.test(folder) || own.some((file) => links.has(file)))
      return installEach(migration, own, destination, (file) => dirname(relative(folder, file)));
    const rest = [`DESTINATION ${destination}`, ...(isInclude ? [] : [onlyHeaders])];
    return call("install", ["DIRECTORY", propertyItem(`${folder}/`)], rest);
  });
}

export function installTargets(targets: readonly string[], ...sections: string[]): string[] {
  return targets.length === 0 ? [] : [call("install", [], [...section("TARGETS", targets), ...sections])];
}

/** All but the targets and the Python modules. The format itself installs the scripts that are `relayed`. */
export function installContents(migration: Migration, to: Destinations, relayed: readonly string[] = []): string[] {
  const { scripts, shared } = migration.contents;
  const isRelayed = new Set(relayed);
  // Without ROS, nothing looks for a program below share/.
  const moved = [...scripts.moved, ...(to.programs === "bin" ? scripts.rooted : [])];
  // catkin mends the usual line, and no other.
  const asksForPython = (file: string, isMended: boolean): boolean => {
    const line = scripts.shebangs.get(file) ?? "";
    return isInstallable(file) && /\bpython(\s|$)/.test(line) && !(isMended && /\/env\s+python$/.test(line));
  };
  return [
    ...installEach(
      migration,
      moved.filter((file) => !isRelayed.has(file)),
      to.programs,
      () => ".",
    ),
    ...installEach(migration, readyLibraries(migration), to.libraries, () => "."),
    ...installHeaders(migration, to.headers),
    ...installTree(migration, shared.files, to.share),
    ...installProducts(migration, to),
    ...callWith(
      "install_for_python3",
      [],
      [
        ...moved
          .filter((file) => asksForPython(file, isRelayed.has(file)))
          .map((file) => below(to.programs, basename(file))),
        ...[...shared.files]
          .sort()
          .filter((file) => asksForPython(file, false))
          .map((file) => below(to.share, file)),
      ],
    ),
  ];
}

/** What the build makes, where launch files and scripts expect it. rosbuild also had lib/ on Python's path. */
function installProducts(migration: Migration, to: Destinations): string[] {
  const { contents, listfiles } = migration;
  const { named, imports, files } = contents.shared;
  const built = builtFiles(migration).filter(({ target }) => isInstalled(target));
  const byName = groupBy(built, ({ before }) => [before]);
  const link = ({ isLibrary, after }: BuiltFile, place: string): string =>
    call("install_link", [], [below(isLibrary ? to.libraries : to.programs, after), place]);
  const absent = [...named].filter((path) => !files.has(path) && !contents.has(path) && isInstallable(path)).sort();
  const isModule = ({ isLibrary, before }: BuiltFile): boolean =>
    isLibrary && (before.startsWith("_") || imports.has(basename(before, ".so")));
  const writesFiles = calls(
    listfiles,
    /^(add_custom_\w+|configure_file|execute_process|rosbuild_(download_data|untar_file))$/,
  );
  const made = absent.filter(
    (path) => writesFiles && /^(?!lib\/|bin\/)\S*\.\w+$/.test(path) && !byName.has(basename(path)),
  );
  return [
    ...absent.flatMap(
      (path) =>
        byName
          .get(basename(path))
          ?.slice(0, 1)
          .map((file) => link(file, below(to.share, path))) ?? [],
    ),
    ...built.filter(isModule).map((file) => link(file, below(to.python, file.before))),
    ...[...groupBy(made, (path) => [dirname(path)])].flatMap(([folder, group]) =>
      installFiles("install", "FILES", group, below(to.share, folder), "OPTIONAL"),
    ),
  ];
}

/** Libraries that the package keeps ready-built in its folder, and offers to others. */
export function prebuiltLibraries({ offered }: Migration): string[] {
  return offered.libraries.filter((library) => /^[^/].*\.(so|a)$/.test(library) && library.includes("/"));
}

/** Also those that only its own programs load, and the versioned names that the loader asks for. */
function readyLibraries(migration: Migration): string[] {
  const { contents, listfiles } = migration;
  const offered = prebuiltLibraries(migration);
  const versions = contents.files.filter((file) => offered.includes(file.replace(/(?<=\.so)[.\d]+$/, "")));
  const own = contents.files.filter((file) => /^lib\/lib[^/]*\.so[.\d]*$/.test(file));
  const written = new Set(listfiles.statements.flatMap(({ args }) => args.flatMap(wordsIn)));
  const isNamed = (file: string): boolean => {
    const stem = basename(file).replace(/^lib(.*)\.so.*/, "$1");
    const spellings = [basename(file), `lib${stem}`];
    return (
      [...spellings, stem, `-l${stem}`].some((each) => written.has(each)) ||
      spellings.some((each) => contents.shared.words.has(each))
    );
  };
  // One may need another. Where none is named, they are what some old build left.
  return [...new Set([...offered, ...versions, ...(own.some(isNamed) ? own : [])])];
}
