import { crawl, type ManifestName, manifestIn, type Sighting } from "./crawl.js";
import { identify, type Identity } from "./identify.js";
import { nearbySearchLimit, type Root } from "./roots.js";

export interface Discovery extends Identity {
  /** Where the crawl met it, before symbolic links are resolved. */
  readonly path: string;
  readonly root: Root;
}

/** Everything under the roots, in order of precedence. A folder that can be reached in several ways counts once. */
export function discover(roots: readonly Root[], wanted: ManifestName, env: NodeJS.ProcessEnv): Discovery[] {
  const searched = new Set<string>();
  const mayEnter = nearbySearchLimit();
  const sightingsIn = ({ kind, path }: Root): Sighting[] => {
    // The package around the current folder is meant, even when it is marked to be ignored.
    const manifestName = kind === "nearby" ? manifestIn(path, wanted) : undefined;
    if (manifestName !== undefined) return [{ path, realPath: path, manifestName }];
    if (kind === "prefix") return crawl(path, wanted, { searched, depth: 1 });
    return crawl(path, wanted, { searched, mayEnter: kind === "nearby" ? mayEnter : undefined });
  };

  const found = new Map<string, Discovery>();
  for (const root of roots) {
    for (const sighting of sightingsIn(root)) {
      const { path, realPath } = sighting;
      if (!found.has(realPath)) found.set(realPath, { ...identify(sighting, realPath, root.origin, env), path, root });
    }
  }
  return [...found.values()];
}
