import { dirname, join } from "node:path";
import { DiagnosticError, fail } from "../system/diagnostic.js";
import { isFile, isFolder } from "../system/files.js";
import { memoised } from "../system/memo.js";
import { type Installation, joinFlags, type LibraryFlags, moduleFlags } from "./pkg-config.js";
import { libraryFolders } from "./prefixes.js";
import { SYSTEM_INCLUDE } from "./system-folders.js";

interface CatkinPackage {
  readonly name: string;
  readonly manifest: { readonly file: string };
}

/** A module that has no .pc file, and the CMake config that speaks for it. */
export interface ConfigInPlace {
  readonly name: string;
  readonly prefix: string;
  readonly file: string;
}

/** The flags of a catkin package and of all that it needs: from pkg-config, and from CMake where that has no file. */
export async function installedFlags(installation: Installation, pkg: CatkinPackage): Promise<LibraryFlags> {
  return joinFlags([
    moduleFlags(installation, pkg.name),
    ...(await Promise.all(configsInPlace(installation, pkg).map((config) => configFlags(installation, config)))),
  ]);
}

export function configsInPlace(installation: Installation, pkg: CatkinPackage): ConfigInPlace[] {
  return moduleFlags(installation, pkg.name).missing.flatMap((name) => findCMakeConfig(installation, name) ?? []);
}

/** Fails where rospack would, because pkg-config knows nothing of the package or of one that it requires. */
export function requirePcFiles(
  installation: Installation,
  pkg: CatkinPackage,
  excused: readonly ConfigInPlace[] = [],
): void {
  const missing = moduleFlags(installation, pkg.name).missing.find(
    (name) => !excused.some((each) => each.name === name),
  );
  if (missing === undefined) return;
  fail(`the flags of ${pkg.name} are unknown, because pkg-config has no ${missing}.pc`, {
    file: pkg.manifest.file,
    hint: findCMakeConfig(installation, missing)
      ? "without --strict, its CMake config is used instead"
      : `build or install ${missing}, and put the folder of its .pc file on PKG_CONFIG_PATH`,
  });
}

export const findCMakeConfig = memoised(({ prefixes }: Installation, name: string): ConfigInPlace | undefined => {
  const names = [`${name}Config.cmake`, `${name.toLowerCase()}-config.cmake`];
  for (const prefix of prefixes) {
    const file = [join(prefix, "share"), ...libraryFolders(prefix)]
      .flatMap((base) => [join(base, name, "cmake"), join(base, "cmake", name), join(base, name)])
      .filter(isFolder)
      .flatMap((folder) => names.map((each) => join(folder, each)))
      .find(isFile);
    if (file !== undefined) return { name, prefix, file };
  }
  return undefined;
});

const configFlags = memoised(async (installation: Installation, config: ConfigInPlace): Promise<LibraryFlags> => {
  const { cmakeConfigFlags } = await import("./cmake-config.js");
  try {
    return await cmakeConfigFlags(installation, config.name, config.file);
  } catch (error) {
    // A config fails when something that it looks for is missing, which the dependant may well not need.
    if (error instanceof DiagnosticError && !installation.signal?.aborted) return conventionalFlags(config);
    throw error;
  }
});

function conventionalFlags({ name, prefix }: ConfigInPlace): LibraryFlags {
  const includes = [join(prefix, "include", name, name), join(prefix, "include", name)].filter(isFolder).map(dirname);
  return {
    cflags: includes.filter((folder) => folder !== SYSTEM_INCLUDE).map((folder) => `-I${folder}`),
    libs: libraryFolders(prefix)
      .map((folder) => join(folder, `lib${name}.so`))
      .filter(isFile),
  };
}
