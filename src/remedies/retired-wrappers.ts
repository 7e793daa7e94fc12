// Old manifests reach system libraries through wrapper packages, which ROS has retired.
//
// From Fuerte on, a manifest named wrappers and catkin packages in <rosdep>, and their headers lay in a folder that
// every compile searched. Today many have a folder of their own. A <rosdep> never brought libraries, and brings none.
import { installedFlags } from "../installed/installed-flags.js";
import { libraryFlags } from "../installed/library-flags.js";
import type { Installation, LibraryFlags } from "../installed/pkg-config.js";
import { wrappedLibrary } from "../libraries/find-library.js";
import type { Manifest } from "../manifest/manifest.js";

/** The part of a workspace that these remedies need. */
interface Surroundings extends Installation {
  readonly strict: boolean;
  readonly settings: { readonly ignore: readonly string[] };
  readonly packages: ReadonlyMap<
    string,
    { readonly name: string; readonly origin: string; readonly manifest: Manifest }
  >;
}

export interface WrapperReplacement {
  /** Completes the sentence "<name> …". */
  readonly reason: string;
  readonly flags: LibraryFlags;
}

/** The system's library, if the name is a retired wrapper's and the library is installed. */
export function replaceWrapper(installation: Installation, name: string): WrapperReplacement | undefined {
  const library = wrappedLibrary(name);
  const flags = library && libraryFlags(installation, library);
  return flags && { reason: `is a retired wrapper package: using the system's ${library.debian.join(" ")}`, flags };
}

/** The flags of what a manifest names in `<rosdep>`, of which only the include folders are to be used. */
export async function rosdepFlags(surroundings: Surroundings, manifest?: Manifest): Promise<LibraryFlags[]> {
  const all: LibraryFlags[] = [];
  for (const name of rosdepsOf(surroundings, manifest)) {
    const pkg = surroundings.packages.get(name);
    const flags =
      pkg?.origin === "installed" ? await installedFlags(surroundings, pkg) : replaceWrapper(surroundings, name)?.flags;
    if (flags !== undefined) all.push(flags);
  }
  return all;
}

/** The `<rosdep>` names of retired wrappers whose headers need a folder named. */
export function rosdepWrappers(surroundings: Surroundings, manifest?: Manifest): string[] {
  return rosdepsOf(surroundings, manifest).filter((name) =>
    replaceWrapper(surroundings, name)?.flags.cflags.some((flag) => flag.startsWith("-I")),
  );
}

function rosdepsOf({ strict, settings }: Surroundings, manifest?: Manifest): string[] {
  if (strict || manifest?.format !== "rosbuild") return [];
  return manifest.rosdeps.map(({ name }) => name).filter((name) => !settings.ignore.includes(name));
}
