// Where the system keeps things. Other code asks here, and spells no such path.
import { join } from "node:path";
import { isFile, isWithin, listFolder } from "../system/files.js";
import { pathEntries } from "../system/paths.js";

/** The prefix of the system's package manager. Compilers, CMake and Python search it without being told. */
export const SYSTEM_PREFIX = "/usr";

/** With the prefix of what was installed by hand, in the order in which compilers search them. */
export const SYSTEM_PREFIXES: readonly string[] = ["/usr/local", SYSTEM_PREFIX];

export const SYSTEM_INCLUDE = `${SYSTEM_PREFIX}/include`;
export const SYSTEM_SHARE = `${SYSTEM_PREFIX}/share`;
export const SYSTEM_BIN = `${SYSTEM_PREFIX}/bin`;

const inSystemPrefixes = (part: string): string[] => SYSTEM_PREFIXES.map((prefix) => `${prefix}/${part}`);
const subfolders = (folder: string): string[] => listFolder(folder).map((name) => join(folder, name));

/** Where the compiler looks when no `-I` has the header. */
export function systemHeaderFolders(): string[] {
  return inSystemPrefixes("include");
}

/** With the folders one level down, where Debian has Eigen, OpenCV and what depends on the machine. */
export function systemHeaderFoldersAndBelow(): string[] {
  return systemHeaderFolders().flatMap((folder) => [folder, ...subfolders(folder)]);
}

/** The C++ standard library's headers, a folder for each version of GCC. */
export function standardLibraryHeaderFolders(): string[] {
  return subfolders(join(SYSTEM_INCLUDE, "c++"));
}

let standardFolders: readonly string[] | undefined;

/** Where the linker looks when no `-L` has the library. */
export function systemLibraryFolders(env: NodeJS.ProcessEnv): string[] {
  standardFolders ??= inSystemPrefixes("lib").flatMap((lib) => [
    ...listFolder(lib).flatMap((name) => (name.includes("-linux-") ? [join(lib, name)] : [])),
    `${lib}64`,
    lib,
  ]);
  return [...pathEntries(env.LIBRARY_PATH), ...standardFolders];
}

/** The file that `-l<name>` finds among the system's libraries. */
export function findSystemLibrary(name: string, env: NodeJS.ProcessEnv): string | undefined {
  return systemLibraryFolders(env)
    .flatMap((folder) => [join(folder, `lib${name}.so`), join(folder, `lib${name}.a`)])
    .find(isFile);
}

/** The folders of the system's CMakes, which hold their find modules. */
export function systemCMakeFolders(): string[] {
  return inSystemPrefixes("share")
    .flatMap(subfolders)
    .filter((folder) => /\/cmake[^/]*$/.test(folder));
}

const SYSTEM_PATH =
  /^\/usr(\/local)?($|\/(s?bin|include|lib(32|64|x32|exec)?|share|[^/]+-linux-[^/]+)(\/|$))|^\/(s?bin|lib(32|64|x32)?)(\/|$)/;

/** Whether a path is the system's. Not all of /usr is: containers often have their workspace in /usr/src. */
export function isSystemPath(path: string): boolean {
  return SYSTEM_PATH.test(path);
}

const HEADER_AND_LIBRARY_TREES = [...inSystemPrefixes("include"), ...inSystemPrefixes("lib"), "/lib"];

/** Whether a path lies among the system's headers or libraries. */
export function isAmongSystemHeadersOrLibraries(path: string): boolean {
  return HEADER_AND_LIBRARY_TREES.some((tree) => isWithin(tree, path));
}

/** Whether a CMake file came with the system's package manager, as a library's config does. */
export function isSystemCMakeFile(file: string): boolean {
  return /^\/usr\/(lib|share)\//.test(file);
}

/** Whether a file is one of CMake's own modules, wherever that CMake is installed. */
export function isCMakeModule(file: string): boolean {
  return /\/share\/cmake[^/]*\/Modules\//.test(file);
}
