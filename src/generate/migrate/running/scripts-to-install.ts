// Sorts a package's scripts by where they can run from once they are installed.
import { basename, dirname, join } from "node:path";
import { isExecutable } from "../../../system/files.js";
import { foldersAbove, isTestFile } from "../../package-files.js";
import { groupBy } from "../lookups.js";
import { referringText, shebangOf } from "./mentions.js";

export interface Scripts {
  /** The `#!` line of every file that has one. */
  readonly shebangs: ReadonlyMap<string, string>;
  /** Those that go among the package's programs, with the modules that lie beside them. */
  readonly moved: readonly string[];
  /** Those of them that catkin can give a relay with the right Python. */
  readonly relayed: readonly string[];
  /** Those that work only at their own path: they look around it, or something else has their name. */
  readonly rooted: readonly string[];
}

/** Elsewhere, a shell script is more likely part of some other project's build. */
const SCRIPT_FOLDERS = /^((scripts?|nodes|bin|tests?)\/.*|(src\/)?[^/]*)$/;
const OWN_PLACE =
  /\b(dirname|Path|abspath|realpath|split)\(.*\b(__file__|argv\[0\])|\bsys\.path\[0\]|\b(dirname|readlink|realpath)\b.*\$\{?(0|BASH_SOURCE)|\$\{(0|BASH_SOURCE\S*)%/;

/** Hidden files, and the backups that editors and `generate` leave. */
export function isIncidental(file: string): boolean {
  return /(^|\/)\.|\.orig(\.\d+)?$|~$/.test(file);
}

export function sortScripts(
  dir: string,
  files: readonly string[],
  { pythonRoot, programs }: { readonly pythonRoot?: string; readonly programs: ReadonlySet<string> },
): Scripts {
  const candidates = files.filter((file) => !isIncidental(file) && !/\.cfg$|^(setup\.py|cmake\/.*)$/.test(file));
  const shebangs = new Map(
    candidates.map((file) => [file, shebangOf(join(dir, file))] as const).filter(([, line]) => line),
  );
  const isPython = (file: string): boolean => shebangs.get(file)?.includes("python") ?? false;
  const inPythonRoot = (file: string): boolean => file.startsWith(`${pythonRoot}/`);
  const packages = new Set(files.filter((file) => basename(file) === "__init__.py").map(dirname));
  const isModule = (file: string): boolean => packages.has(dirname(file)) && !isExecutable(join(dir, file));
  // A test's script runs from the source folder, unless it cannot run as it is.
  const runsAsItIs = (file: string): boolean =>
    isExecutable(join(dir, file)) && !/\bpython\s*$/.test(shebangs.get(file) ?? "");
  const scripts = [...shebangs.keys()]
    .filter((file) => isPython(file) || SCRIPT_FOLDERS.test(file))
    .filter((file) => !isModule(file) && !(isTestFile(file) && runsAsItIs(file)));

  const modules = candidates.filter((file) => file.endsWith(".py") && !shebangs.has(file) && !inPythonRoot(file));
  const withSubfolders = new Set(modules.flatMap((file) => foldersAbove(file).slice(1)));
  // roslaunch takes what is among the programs for any path that ends in its name, so namesakes all stay away.
  const scriptFolders = new Set(scripts.filter((file) => !isTestFile(file)).map(dirname));
  const byName = groupBy(
    [...scripts, ...modules].filter((file) => scriptFolders.has(dirname(file))),
    (file) => [basename(file)],
  );
  const hasNamesake = (file: string): boolean =>
    programs.has(basename(file)) || (byName.get(basename(file)) ?? []).some((other) => other !== file);
  const needsItsFolder = new Set([...withSubfolders, ...modules.filter(hasNamesake).map(dirname)]);
  const isRooted = (file: string): boolean =>
    !isTestFile(file) &&
    (hasNamesake(file) ||
      (isPython(file) && needsItsFolder.has(dirname(file))) ||
      OWN_PLACE.test(referringText(join(dir, file))));
  const rooted = new Set(scripts.filter(isRooted));
  const firsts = new Map(scripts.toReversed().map((file) => [basename(file), file]));
  const isDistinct = (file: string): boolean => !hasNamesake(file) && firsts.get(basename(file)) === file;
  const moved = scripts.filter((file) => (isTestFile(file) ? isDistinct(file) : !rooted.has(file)));

  // A script imports the modules beside it only when it runs from among them, and not through catkin's relay.
  const folders = new Set(moved.filter((file) => isPython(file) && !isTestFile(file)).map(dirname));
  const companions = modules.filter((file) => folders.has(dirname(file)));
  const accompanied = new Set(companions.map(dirname));
  return {
    shebangs,
    moved: [...moved, ...companions],
    relayed: moved.filter((file) => isPython(file) && !accompanied.has(dirname(file))),
    rooted: [...rooted],
  };
}
