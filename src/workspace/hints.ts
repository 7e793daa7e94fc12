import { distance } from "fastest-levenshtein";
import { dirname, join } from "node:path";
import { wrappedLibrary } from "../libraries/find-library.js";
import { debianPackagesFor, PACKAGED_BY_DEBIAN } from "../libraries/ros-packages.js";
import type { Hint } from "../system/diagnostic.js";
import { listFolder } from "../system/files.js";
import { memoised } from "../system/memo.js";
import { didYouMean } from "../system/suggest.js";
import { crawl, folderName, manifestIn } from "./crawl/crawl.js";
import { installHint } from "../installed/debian.js";
import { nameBeforeDownload } from "./crawl/roots.js";
import { type Package, sourcePackages } from "./package.js";
import type { WorkspaceSettings } from "./workspace-settings.js";

interface Surroundings {
  readonly strict: boolean;
  readonly settings: WorkspaceSettings;
  readonly packages: ReadonlyMap<string, Package>;
  readonly stacks: ReadonlyMap<string, unknown>;
  readonly markers: readonly string[];
}

/** A marker often closes a large folder of data or of builds. */
const HIDDEN_DEPTH = 3;

/** Made once, since a workspace that lacks its dependencies may ask about as many names as it has packages. */
const surveyOf = memoised((workspace: Surroundings) => {
  const sources = sourcePackages(workspace);
  const neighbours = new Map<string, string[]>();
  for (const folder of new Set(sources.flatMap(({ dir }) => [dir, dirname(dir)]))) {
    for (const name of listFolder(folder)) if (!neighbours.get(name)?.push(folder)) neighbours.set(name, [folder]);
  }
  return {
    /** For each name, the packages' folders and their parents that hold something of that name. */
    neighbours,
    downloads: new Map(sources.toReversed().map((pkg) => [nameBeforeDownload(pkg.name), pkg])),
    names: [...workspace.packages.keys(), ...PACKAGED_BY_DEBIAN],
  };
});

/** By the name of each package that the crawl passed over, the file that made it do so. */
const hiddenPackages = memoised(({ markers }: Surroundings) => {
  const hidden = new Map<string, string>();
  for (const marker of markers) {
    const found = crawl(dirname(marker), "manifest.xml", { depth: HIDDEN_DEPTH, ignoresMarkers: true });
    for (const sighting of found) hidden.set(folderName(sighting), marker);
  }
  return hidden;
});

export function markerHiding(workspace: Surroundings, name: string): string | undefined {
  return hiddenPackages(workspace, undefined).get(name);
}

/**
 * Whether typing one name may give the other. ROS names share their parts, as in `nav_msgs` and `arm_msgs`, or `rosbag`
 * and `rosjava`, so nearness is judged by what is left without them. Another digit makes another package.
 */
function maySlipTo(meant: string, typed: string): boolean {
  const [a = [], b = []] = [meant, typed].map((name) =>
    name
      .toLowerCase()
      .replace(/^ros(?=..)/, "ros_")
      .split(/[_-]/),
  );
  if (a.join("") === b.join("")) return true;
  if (meant.replace(/\D/g, "") !== typed.replace(/\D/g, "")) return false;
  const [own, theirs] = [
    a.filter((part) => !b.includes(part)).join(""),
    b.filter((part) => !a.includes(part)).join(""),
  ];
  const shorter = Math.min(own.length, theirs.length);
  const isShuffled = [...own].sort().join() === [...theirs].sort().join();
  const isDoubled = own.replace(/(.)\1/g, "$1") === theirs.replace(/(.)\1/g, "$1");
  const isClipped = shorter >= 3 && (own.startsWith(theirs) || theirs.startsWith(own));
  const slips = distance(own, theirs);
  return isDoubled || (isShuffled && slips <= 2) || (slips === 1 && (shorter >= 4 || isClipped));
}

/** What to do about a name that is no package. */
export function missingPackageHint(workspace: Surroundings, name: string): Hint {
  const { aliases } = workspace.settings;
  if (Object.hasOwn(aliases, name)) {
    return `it is an alias of "${aliases[name]}", which is neither a package nor a pkg-config module`;
  }
  const { neighbours, downloads, names } = surveyOf(workspace, undefined);
  const downloaded = downloads.get(name);
  if (downloaded !== undefined) return `rename ${downloaded.dir} to ${name}: a package takes its folder's name`;

  const library = wrappedLibrary(name);
  if (library !== undefined) {
    const history = `${name} was a wrapper for a system library`;
    if (workspace.strict) return `${history}: without --strict, ${library.debian.join(" ")} is used`;
    const hint = installHint(library.debian);
    return { ...hint, text: `${history}: ${hint.text}` };
  }
  const marker = markerHiding(workspace, name);
  if (marker !== undefined) return `${marker} hides it: remove that file`;
  const debian = debianPackagesFor(name);
  if (debian.length > 0) return installHint(debian);
  if (workspace.stacks.has(name)) return `"${name}" is a stack: name the packages in it that are needed`;

  const unseen = neighbours
    .get(name)
    ?.map((folder) => join(folder, name))
    .find((folder) => manifestIn(folder, "manifest.xml") !== undefined);
  if (unseen !== undefined) return `${unseen} is not searched: add it to ROS_PACKAGE_PATH`;
  const nearMatch = didYouMean(
    name,
    names.filter((each) => maySlipTo(each, name)),
  );
  const otherwise = "add the folder that holds it to ROS_PACKAGE_PATH";
  return nearMatch === undefined ? `get its source, and ${otherwise}` : `${nearMatch} If not, ${otherwise}`;
}
