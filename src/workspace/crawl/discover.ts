import { basename } from "node:path";
import { type Diagnostic, diagnostic } from "../../system/diagnostic.js";
import { crawl, type ManifestName, manifestIn, type Sighting } from "./crawl.js";
import { identify, type Identity } from "./identify.js";
import type { Root } from "./roots.js";
import { asProject, isMigrated } from "./as-project.js";

export interface Discovery extends Identity {
  /** Where the crawl met it, before symbolic links are resolved. */
  readonly path: string;
  readonly root: Root;
}

/** Nobody chose the folders near the current one, which may be a whole home folder, so their search has an end. */
const MAX_NEARBY_FOLDERS = 10_000;
const NEVER_NEARBY = ["node_modules", "site-packages"];

/** Everything under the roots, in order of precedence. A folder that can be reached in several ways counts once. */
export function discover(
  roots: readonly Root[],
  wanted: ManifestName,
  env: NodeJS.ProcessEnv,
  beforeMigration = false,
): { found: Discovery[]; warnings: Diagnostic[]; unreadable: Root[]; markers: string[] } {
  const searched = new Set<string>();
  let nearbyLeft = MAX_NEARBY_FOLDERS;
  const mayEnter = (folder: string): boolean => !NEVER_NEARBY.includes(basename(folder)) && nearbyLeft-- > 0;
  const unreadable: Root[] = [];
  const markers: string[] = [];
  const onMarker = (file: string): void => void markers.push(file);
  const sightingsIn = ({ kind, path, origin }: Root): Sighting[] => {
    const onUnreadable = (folder: string): void => {
      if (origin === "source" && basename(folder) !== "lost+found") unreadable.push({ path: folder, kind, origin });
    };
    if (kind === "prefix") return crawl(path, wanted, { searched, depth: 1 });
    if (kind === "path") return crawl(path, wanted, { searched, onUnreadable, onMarker });
    // The package around the current folder is meant, even when it is marked to be ignored.
    const manifestName = manifestIn(path, wanted);
    return manifestName
      ? [{ path, realPath: path, manifestName }]
      : crawl(path, wanted, { searched, mayEnter, onUnreadable, onMarker });
  };

  const found = new Map<string, Discovery>();
  for (const root of roots) {
    for (const sighting of sightingsIn(root)) {
      const { path, realPath } = sighting;
      if (found.has(realPath)) continue;
      const isProject =
        wanted === "manifest.xml" &&
        root.origin === "source" &&
        (sighting.manifestName === "package.xml" || (!beforeMigration && isMigrated(realPath, env)));
      const manifestName = isProject ? "package.xml" : sighting.manifestName;
      const { pkg, isMetapackage } = identify({ path, realPath, manifestName }, realPath, root.origin, env);
      found.set(realPath, { pkg: isProject ? asProject(pkg, env) : pkg, isMetapackage, path, root });
    }
  }
  const cutShort = diagnostic("warning", `the search near this folder ended after ${MAX_NEARBY_FOLDERS} folders`, {
    hint: "run this from the workspace, or put the folders that hold packages on ROS_PACKAGE_PATH",
  });
  // With a path, the folders nearby are only a courtesy.
  return {
    found: [...found.values()],
    warnings: nearbyLeft < 0 && !env.ROS_PACKAGE_PATH ? [cutShort] : [],
    unreadable,
    markers,
  };
}
