import { realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fail } from "../../system/diagnostic.js";
import { findProgram, findPrograms, isFile, isFolder } from "../../system/files.js";
import { extendPath } from "../../system/paths.js";
import { captureProcess, isSuccess } from "../../system/process/process.js";
import { readText } from "../../system/text.js";
import { directDependencies, resolveDependencies } from "../dependency-graph.js";
import { memoised } from "../../system/memo.js";
import { type Package, readableManifest } from "../package.js";
import type { Workspace } from "../workspace.js";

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

/** The folders that `roslib.load_manifest` adds for these packages, then those that sourcing ROS would have added. */
export function pythonPath(workspace: Workspace, packages: readonly Package[]): string[] {
  const own = resolveDependencies(workspace, packages).order.flatMap(pythonFolders);
  return [...new Set([...own, ...installedFolders(workspace)])];
}

function pythonFolders(pkg: Package): string[] {
  const manifest = readableManifest(pkg);
  if (pkg.origin === "builtin" || manifest?.format !== "rosbuild") return [];
  const exported = manifest.exports
    .filter(({ tag }) => tag === "python")
    .flatMap(({ attributes }) => attributes.path?.split(":") ?? [])
    .filter(Boolean);
  if (exported.length > 0) return exported.map((path) => resolve(pkg.dir, path.split("${prefix}").join(pkg.dir)));
  // Generated modules go to src/, which may not exist until the package is built.
  const generates = ["msg", "srv", "action", "cfg"].some((name) => isFolder(join(pkg.dir, name)));
  return ["src", "lib"]
    .filter((name) => isFolder(join(pkg.dir, name)) || (name === "src" && generates))
    .map((name) => join(pkg.dir, name));
}

/** The system's Python finds /usr by itself, and no other Python may be given modules that were compiled for it. */
function installedFolders({ prefixes }: Workspace): string[] {
  return prefixes
    .filter((prefix) => prefix !== "/usr")
    .map((prefix) => join(prefix, "lib/python3/dist-packages"))
    .filter(isFolder);
}

/**
 * The Python on `PATH` that can import most of what the package depends on and, given a script, of what that imports.
 * The earliest wins a tie. With several to choose from it starts each, so ask only when about to run Python.
 */
export async function choosePython(
  workspace: Workspace,
  pkg: Package,
  override?: string,
  script?: string,
): Promise<string | undefined> {
  if (override !== undefined) return requirePython(override, workspace.env);
  const candidates = pythonsOnPath(workspace.env);
  if (candidates.length <= 1) return candidates[0];

  const modules = [...new Set([...neededModules(workspace, pkg), ...importsOf(script)])].sort();
  return bestImporter(workspace, modules.join(" "));
}

/** The absolute path of an interpreter that the user named. */
export function requirePython(name: string, env: NodeJS.ProcessEnv): string {
  const hint = "give --python the path of an interpreter, or the name of one on PATH";
  return findProgram(name, env) ?? fail(`there is no Python at "${name}"`, { hint });
}

function pythonsOnPath(env: NodeJS.ProcessEnv): string[] {
  // A virtual environment's interpreter is a link to another's, so the folder tells them apart and the file does not.
  const byFolder = new Map<string, string>();
  for (const python of ["python3", "python"].flatMap((name) => findPrograms(name, env))) {
    const folder = realpathSync(dirname(python));
    if (!byFolder.has(folder)) byFolder.set(folder, python);
  }
  return [...byFolder.values()];
}

/** Guesses from names. A guess that is no module, such as roscpp, counts against every candidate alike. */
function neededModules(workspace: Workspace, pkg: Package): string[] {
  return resolveDependencies(workspace, [pkg])
    .order.filter(({ origin }) => origin === "source")
    .flatMap((each) => [
      ...directDependencies(workspace, each).flatMap(({ name, origin }) => (origin === "source" ? [] : name)),
      ...(readableManifest(each)?.rosdeps ?? []).flatMap(({ name }) => /^python3?-(\w+)/.exec(name)?.[1] ?? []),
    ]);
}

function importsOf(script: string | undefined): string[] {
  if (script === undefined || !isFile(script)) return [];
  const statements = readText(script).matchAll(/(?:^|;)[ \t]*(?:from +(\w+)[\w.]* +import\b|import +([\w., ]+))/gm);
  return [...statements].flatMap(([, from, list]) => from ?? list?.match(/(?<=^|, *)\w+/g) ?? []);
}

const bestImporter = memoised(async (workspace: Workspace, modules: string): Promise<string | undefined> => {
  // Importing rospy takes as long as a small test does, so it is left for those that finding cannot tell apart.
  const finders = await bestAt("find", pythonsOnPath(workspace.env), modules, workspace);
  return (finders.length > 1 ? await bestAt("import", finders, modules, workspace) : finders)[0];
});

async function bestAt(
  task: "find" | "import",
  candidates: string[],
  modules: string,
  workspace: Workspace,
): Promise<string[]> {
  const PYTHONPATH = extendPath(installedFolders(workspace), workspace.env.PYTHONPATH);
  const timeLimit = AbortSignal.timeout(PROBE_TIME_LIMIT_MS);
  const signal = workspace.signal ? AbortSignal.any([workspace.signal, timeLimit]) : timeLimit;
  const scores = await Promise.all(
    candidates.map(async (python) => {
      const { exit, stdout } = await captureProcess({
        argv: [python, "-c", PROBE, task, modules],
        cwd: "/",
        env: { ...workspace.env, PYTHONPATH },
        signal,
      });
      const count = /\n(\d+)$/.exec(stdout)?.[1];
      return isSuccess(exit) && count !== undefined ? Number(count) : -1;
    }),
  );
  return candidates.filter((_, index) => scores[index] === Math.max(...scores));
}
