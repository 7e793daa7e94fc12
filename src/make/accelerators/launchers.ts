import { dirname, join } from "node:path";
import { fail } from "../../system/diagnostic.js";
import { findProgram, isFolder, isWritable } from "../../system/files.js";
import { foldersUpFrom } from "../../system/paths.js";
import { cacheFolder } from "../../system/places.js";
import { installHint } from "../../installed/debian.js";
import type { BuildSettings } from "../build-settings.js";

/** The programs that go in front of each compile. */
export interface Launchers {
  readonly ccache?: string;
  readonly distributor?: string;
}

export function findLaunchers({ distribute }: BuildSettings, env: NodeJS.ProcessEnv): Launchers {
  const distributor =
    distribute &&
    (findProgram(distribute, env) ?? fail(`${distribute} was not found`, { hint: installHint(distribute) }));
  return {
    ccache: env.CCACHE_DISABLE === undefined && canStore(env) ? findProgram("ccache", env) : undefined,
    distributor,
  };
}

/** ccache fails the compile where it cannot make its folder, as for a CI user with no home. */
function canStore(env: NodeJS.ProcessEnv): boolean {
  const store = env.CCACHE_DIR || join(dirname(cacheFolder({ ...env, TSBUILD_CACHE_DIR: "" })), "ccache");
  return isWritable(foldersUpFrom(store).find(isFolder) ?? store);
}

/** ccache calls the distributor itself, on a miss. */
export function launcherArguments({ ccache, distributor }: Launchers): string[] {
  const launcher = ccache ?? distributor;
  return launcher === undefined
    ? []
    : ["C", "CXX"].map((language) => `-DCMAKE_${language}_COMPILER_LAUNCHER=${launcher}`);
}
