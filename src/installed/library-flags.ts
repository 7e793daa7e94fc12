// Whether a library of the catalog is installed, and how to use it.
import { join } from "node:path";
import type { Library } from "../libraries/known-libraries.js";
import { isFile } from "../system/files.js";
import { hasModule, type Installation, joinFlags, type LibraryFlags, moduleFlags } from "./pkg-config.js";
import { SYSTEM_PREFIX, SYSTEM_PREFIXES } from "./system-folders.js";

export function installedModule(installation: Installation, library: Library): string | undefined {
  return library.modules?.find((name) => hasModule(installation, name));
}

/** How to compile and link with a library; undefined when it is not installed. */
export function libraryFlags(installation: Installation, library: Library): LibraryFlags | undefined {
  const module = installedModule(installation, library);
  if (module !== undefined) {
    const version = /-[\d.]+$/.exec(module)?.[0] ?? "";
    const all = [...(library.siblingModules ?? []).map((name) => name + version), module];
    return joinFlags(all.map((name) => moduleFlags(installation, name)));
  }

  const { markerHeader, links = [] } = library;
  const prefixes = [...installation.prefixes, ...SYSTEM_PREFIXES];
  const prefix = markerHeader && prefixes.find((each) => isFile(join(each, "include", markerHeader)));
  if (!prefix) return undefined;
  const libs = links.map((name) => `-l${name}`);
  if (prefix === SYSTEM_PREFIX) return { cflags: [], libs };
  return { cflags: [`-I${join(prefix, "include")}`], libs: [`-L${join(prefix, "lib")}`, ...libs] };
}
