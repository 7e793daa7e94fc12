import { join } from "node:path";
import { isFile, listFolder } from "../system/files.js";
import { pathEntries } from "../system/paths.js";

let standardFolders: readonly string[] | undefined;

/** Where the linker looks when no `-L` has the library. */
export function systemLibraryFolders(env: NodeJS.ProcessEnv): string[] {
  standardFolders ??= ["/usr/local/lib", "/usr/lib"].flatMap((lib) => [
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
