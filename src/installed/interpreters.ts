// The Pythons on this machine, and the choice between them.
import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { fail } from "../system/diagnostic.js";
import { findProgram, findPrograms, isExecutable, isFolder, listFolder } from "../system/files.js";
import { memoised } from "../system/memo.js";
import { extendPath } from "../system/paths.js";
import { captureProcess, isSuccess } from "../system/process/process.js";
import type { Installation } from "./pkg-config.js";
import { SYSTEM_PREFIX, SYSTEM_PREFIXES } from "./system-folders.js";

/** Writes, as its last line, how many of the modules in its second argument it could `find`, or `import`. */
const PROBE = `
import os, sys
def find(name):
    if sys.version_info[0] < 3:
        return __import__("imp").find_module(name)
    return __import__("importlib.util").util.find_spec(name)
count = 0
for name in sys.argv[2].split():
    try:
        count += bool(find(name) if sys.argv[1] == "find" else __import__(name))
    except BaseException:
        pass
os.write(1, ("\\n%d" % count).encode())
os._exit(0)`;
const PROBE_TIME_LIMIT_MS = 30_000;

/** The interpreter of a prefix that brings one, as conda's do. */
export function ownPython(prefix: string): string | undefined {
  return ["python3", "python"].map((name) => join(prefix, "bin", name)).find(isExecutable);
}

/** A prefix's own Python finds its modules, and no other Python may be given those, which were compiled for it. */
export function installedModuleFolders(installation: Installation): string[] {
  return installation.prefixes
    .filter((prefix) => prefix !== SYSTEM_PREFIX)
    .flatMap((prefix) => moduleFoldersOf(installation, prefix));
}

/** catkin uses the first on Debian and Ubuntu, and one named for Python's version elsewhere. */
const moduleFoldersOf = memoised((_: Installation, prefix: string): string[] => {
  const lib = join(prefix, "lib");
  const versions = SYSTEM_PREFIXES.includes(prefix) || ownPython(prefix) ? [] : listFolder(lib);
  const versioned = versions
    .filter((name) => /^python3\.\d+$/.test(name))
    .flatMap((name) => [`${name}/site-packages`, `${name}/dist-packages`]);
  return ["python3/dist-packages", ...versioned].map((folder) => join(lib, folder)).filter(isFolder);
});

/** The absolute path of an interpreter that the user named. */
export function requirePython(name: string, env: NodeJS.ProcessEnv): string {
  const hint = "give --python the path of an interpreter, or the name of one on PATH";
  return findProgram(name, env) ?? fail(`there is no Python at "${name}"`, { hint });
}

export function pythonsOnPath(env: NodeJS.ProcessEnv): string[] {
  // A virtual environment's interpreter is a link to another's, so the folder tells them apart and the file does not.
  const byFolder = new Map<string, string>();
  for (const python of ["python3", "python"].flatMap((name) => findPrograms(name, env))) {
    const folder = realpathSync(dirname(python));
    if (!byFolder.has(folder)) byFolder.set(folder, python);
  }
  return [...byFolder.values()];
}

/** The Python that can import most of these modules. The earliest wins a tie. It starts each of them. */
export function bestImporter(
  installation: Installation,
  candidates: readonly string[],
  modules: readonly string[],
): Promise<string | undefined> {
  return findBestImporter(installation, JSON.stringify([candidates, modules.join(" ")]));
}

const findBestImporter = memoised(async (installation: Installation, question: string): Promise<string | undefined> => {
  const [candidates, modules] = JSON.parse(question) as [string[], string];
  // Importing rospy takes as long as a small test does, so it is left for those that finding cannot tell apart.
  const finders = await bestAt("find", candidates, modules, installation);
  return (finders.length > 1 ? await bestAt("import", finders, modules, installation) : finders)[0];
});

async function bestAt(
  task: "find" | "import",
  candidates: string[],
  modules: string,
  installation: Installation,
): Promise<string[]> {
  const PYTHONPATH = extendPath(installedModuleFolders(installation), installation.env.PYTHONPATH);
  const timeLimit = AbortSignal.timeout(PROBE_TIME_LIMIT_MS);
  const signal = installation.signal ? AbortSignal.any([installation.signal, timeLimit]) : timeLimit;
  const scores = await Promise.all(
    candidates.map(async (python) => {
      const { exit, stdout } = await captureProcess({
        argv: [python, "-c", PROBE, task, modules],
        cwd: "/",
        env: { ...installation.env, PYTHONPATH },
        signal,
      });
      const count = /\n(\d+)$/.exec(stdout)?.[1];
      return isSuccess(exit) && count !== undefined ? Number(count) : -1;
    }),
  );
  return candidates.filter((_, index) => scores[index] === Math.max(...scores));
}
