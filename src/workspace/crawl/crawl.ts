import { accessSync, constants, type Dirent, existsSync, opendirSync } from "node:fs";
import { basename, sep } from "node:path";
import { isFolder } from "../../system/files.js";
import { realPath } from "../../system/paths.js";
import { stopwatch } from "../../system/stopwatch.js";

/** What is looked for. Either kind may be described by a package.xml instead. */
export type ManifestName = "manifest.xml" | "stack.xml";

export interface Sighting {
  /** The folder as the crawl reached it, which gives a rosbuild package its name. */
  readonly path: string;
  readonly realPath: string;
  readonly manifestName: ManifestName | "package.xml";
}

export interface CrawlOptions {
  /** How far below the root to look. */
  readonly depth?: number;
  /** The real paths of folders that were searched already. The crawl adds to it. */
  readonly searched?: Set<string>;
  /** Says whether to search a folder that is no package. */
  readonly mayEnter?: (path: string) => boolean;
  /** Hears of each folder that may hold packages, or be one, and cannot be looked into. */
  readonly onUnreadable?: (path: string) => void;
  /** Hears of each marker file that hides a package or closes a folder. */
  readonly onMarker?: (file: string) => void;
  readonly ignoresMarkers?: boolean;
  /** Hears of each folder that was searched. */
  readonly onSearched?: (path: string, seconds: number, found: number) => void;
}

const MAX_DEPTH = 1000;
const CLOSING_MARKERS = ["CATKIN_IGNORE", "rospack_nosubdirs"];

/** Finds packages or stacks at and below `root`, by rospack's rules and in its order. */
export function crawl(root: string, wanted: ManifestName, options: CrawlOptions = {}): Sighting[] {
  const { searched = new Set<string>(), mayEnter, onSearched, onUnreadable, onMarker, ignoresMarkers } = options;
  const sightings: Sighting[] = [];

  function isMarked(path: string, real: string, markers: readonly string[]): boolean {
    const marker = ignoresMarkers ? undefined : markers.find((name) => holds(path, name));
    if (marker !== undefined) onMarker?.(below(real, marker));
    return marker !== undefined;
  }

  function visit(path: string, real: string, depthLeft: number): void {
    const manifestName = manifestIn(path, wanted);
    if (manifestName !== undefined) {
      if (!isMarked(path, real, ["CATKIN_IGNORE"])) sightings.push({ path, realPath: real, manifestName });
      return;
    }
    // Never searching a folder twice is what makes loops of symbolic links harmless.
    if (depthLeft === 0 || searched.has(real)) return;
    if (isMarked(path, real, CLOSING_MARKERS) || holds(path, "manifest.xml") || mayEnter?.(path) === false) return;
    searched.add(real);

    const [elapsed, foundBefore] = [stopwatch(), sightings.length];
    for (const entry of entriesOf(path)) {
      if (entry.name.startsWith(".")) continue;
      const child = below(path, entry.name);
      if (entry.isDirectory()) visit(child, below(real, entry.name), depthLeft - 1);
      else if (!entry.isFile() && isFolder(child)) visit(child, realPath(child), depthLeft - 1);
    }
    if (onUnreadable && sightings.length === foundBefore && !isReadable(path)) onUnreadable(real);
    onSearched?.(path, elapsed(), sightings.length - foundBefore);
  }

  visit(root, realPath(root), options.depth ?? MAX_DEPTH);
  return sightings;
}

export function manifestIn(folder: string, wanted: ManifestName): Sighting["manifestName"] | undefined {
  if (holds(folder, wanted)) return wanted;
  return holds(folder, "package.xml") ? "package.xml" : undefined;
}

export function folderName({ path, realPath }: Sighting): string {
  const name = basename(path);
  return name === "." || name === ".." ? basename(realPath) : name;
}

/** Joins without normalising, so that paths are printed as the user wrote them. */
export function below(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

function isReadable(folder: string): boolean {
  try {
    accessSync(folder, constants.R_OK | constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Only a folder answers to its name with a slash after it. Asking so is quicker than a stat, thousands of times over. */
function holds(folder: string, name: string): boolean {
  const file = below(folder, name);
  return existsSync(file) && !existsSync(file + sep);
}

/** In the file system's order, unlike readdir: it decides between two packages of one name, as it does for rospack. */
function entriesOf(folder: string): Dirent[] {
  const entries: Dirent[] = [];
  try {
    const listing = opendirSync(folder, { bufferSize: 512 });
    try {
      for (let entry = listing.readSync(); entry !== null; entry = listing.readSync()) entries.push(entry);
    } finally {
      listing.closeSync();
    }
  } catch {
    // A folder that cannot be read holds nothing that could be built.
  }
  return entries;
}
