import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { type Diagnostic, diagnostic } from "../../system/diagnostic.js";
import { isFolder, isWithin, statOf } from "../../system/files.js";
import { foldersUpFrom, pathEntries, realPath } from "../../system/paths.js";
import { manifestIn } from "./crawl.js";
import { holdsInstalledPackages, prefixOfEntry } from "../../installed/prefixes.js";
import { SETTINGS_FILE } from "../workspace-settings.js";

/** A folder to crawl. */
export interface Root {
  readonly path: string;
  /** On ROS_PACKAGE_PATH, near the current folder, or the share/ folder of a prefix. */
  readonly kind: "path" | "nearby" | "prefix";
  readonly origin: "source" | "installed";
}

const REPOSITORY_MARKERS = ["stack.xml", ".git", ".hg", ".svn", ".bzr", ".rosinstall", SETTINGS_FILE];

/** In order of precedence: the path's sources, then what is nearby, and only then anything installed. */
export function searchRoots(cwd: string, env: NodeJS.ProcessEnv, prefixes: readonly string[]): Root[] {
  const rootAt = (path: string, kind: Root["kind"]): Root => {
    if (prefixOfEntry(path, prefixes) !== undefined) return { path, kind: "prefix", origin: "installed" };
    return { path, kind, origin: holdsInstalledPackages(realPath(path)) ? "installed" : "source" };
  };
  const onPath = pathEntries(env.ROS_PACKAGE_PATH).map((entry) => rootAt(resolve(cwd, entry), "path"));
  const nearby = nearbyFolders(realPath(cwd), env).map((folder) => rootAt(folder, "nearby"));
  const installed = prefixes.map((prefix) => rootAt(join(prefix, "share"), "prefix"));

  const firstInstalled = onPath.findIndex(({ origin }) => origin === "installed");
  const sourcesEnd = firstInstalled === -1 ? onPath.length : firstInstalled;
  return [...onPath.slice(0, sourcesEnd), ...nearby, ...onPath.slice(sourcesEnd), ...installed].filter(({ path }) =>
    isFolder(path),
  );
}

/** The folder of the package that `folder` lies in. */
export function packageFolderAround(folder: string): string | undefined {
  return foldersUpFrom(folder).find((each) => manifestIn(each, "manifest.xml") !== undefined);
}

export function pathWarnings(cwd: string, env: NodeJS.ProcessEnv): Diagnostic[] {
  return [...new Set(pathEntries(env.ROS_PACKAGE_PATH))].flatMap((entry) => {
    const found = statOf(resolve(cwd, entry));
    if (found?.isDirectory()) return [];
    const warn = (problem: string, hint: string): Diagnostic[] => [
      diagnostic("warning", `the ROS_PACKAGE_PATH entry "${entry}" ${problem}`, { hint }),
    ];
    if (entry.startsWith("~")) return warn("holds a literal ~", "write $HOME: a shell leaves a quoted ~ as it is");
    return warn(found === undefined ? "does not exist" : "is not a folder", "correct the entry, or take it out");
  });
}

/** The package around `cwd` or else `cwd` itself, then each stack, repository or workspace around that. */
function nearbyFolders(cwd: string, env: NodeJS.ProcessEnv): string[] {
  const start = packageFolderAround(cwd) ?? cwd;
  const home = realPath(env.HOME || "/");
  // A home folder under version control is no repository of packages, and a hidden folder is no part of one.
  const enclosing = foldersUpFrom(start)
    .slice(1)
    .filter((folder) => !isWithin(folder, home) && !start.includes("/.", folder.length) && isRepository(folder));
  return [start, ...enclosing].filter((folder) => folder !== "/");
}

export function isRepository(folder: string): boolean {
  const isDownload = nameBeforeDownload(basename(folder)) !== undefined;
  return isDownload || REPOSITORY_MARKERS.some((name) => existsSync(join(folder, name)));
}

/** What GitHub and GitLab add to the name of the folder in a ZIP download. */
const DOWNLOAD_SUFFIX = /-(master|main|develop|trunk|\w+-devel|v?\d+(\.\d+)+|[\da-f]{40})( ?\(\d+\))?$/;

/** The name that a folder had before it was downloaded as a ZIP file, if it seems to have been. */
export function nameBeforeDownload(name: string): string | undefined {
  return DOWNLOAD_SUFFIX.test(name) ? name.replace(DOWNLOAD_SUFFIX, "") : undefined;
}
