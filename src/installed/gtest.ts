import { mkdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { isFile, statOf } from "../system/files.js";
import { cacheFolder } from "../system/places.js";
import { checksum } from "../system/state.js";
import { findSystemLibrary } from "./system-folders.js";
import type { Toolchain } from "./toolchain.js";

export interface Gtest {
  readonly includeDirs: readonly string[];
  /** gtest's `main` comes first, and is linked only into a test that has none. */
  readonly libraries: readonly string[];
  /** Set when the libraries are objects that tsbuild compiles, once, from this folder. */
  readonly sources?: string;
}

const SOURCE_FOLDERS = ["/usr/src/googletest/googletest", "/usr/src/gtest"];
const UNITS = ["gtest_main", "gtest-all"];

const mainSource = (folder: string): string => join(folder, "src", "gtest-all.cc");

export function findGtestSources(env: NodeJS.ProcessEnv): string | undefined {
  const folders = env.TSBUILD_GTEST_SOURCES ? [env.TSBUILD_GTEST_SOURCES] : SOURCE_FOLDERS;
  return folders.find((folder) => isFile(mainSource(folder)));
}

/** Finds gtest as a library or, failing that, as sources. `TSBUILD_GTEST_SOURCES` names sources to prefer. */
export function findGtest(toolchain: Toolchain, env: NodeJS.ProcessEnv): Gtest | undefined {
  const libraries = ["gtest_main", "gtest"].flatMap((name) => findSystemLibrary(name, env) ?? []);
  if (libraries.length === 2 && !env.TSBUILD_GTEST_SOURCES) return { includeDirs: [], libraries };

  const sources = findGtestSources(env);
  if (sources === undefined) return undefined;
  const identity = [toolchain.identity, sources, statOf(mainSource(sources))?.mtimeMs].join();
  const folder = join(cacheFolder(env), "gtest", checksum(Buffer.from(identity)));
  return {
    sources,
    includeDirs: [join(sources, "include")],
    libraries: UNITS.map((unit) => join(folder, `lib${unit}.a`)),
  };
}

/** Compiles the libraries that are not in the cache yet. `run` runs one command, and throws if it fails. */
export async function buildGtest(
  { sources, libraries }: Gtest,
  toolchain: Toolchain,
  run: (argv: readonly string[]) => Promise<unknown>,
): Promise<void> {
  for (const [index, library] of libraries.entries()) {
    if (sources === undefined || isFile(library)) continue;
    mkdirSync(dirname(library), { recursive: true });
    const [object, draft] = [`${library}.${process.pid}.o`, `${library}.${process.pid}`];
    const flags = ["-fPIC", "-pthread", `-I${sources}`, `-I${join(sources, "include")}`];
    await run([toolchain.cxx, ...flags, "-c", join(sources, "src", `${UNITS[index]}.cc`), "-o", object]);
    await run(["ar", "rcs", draft, object]);
    renameSync(draft, library);
  }
}
