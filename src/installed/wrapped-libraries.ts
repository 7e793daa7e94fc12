import { join } from "node:path";
import { isFile } from "../system/files.js";
import { hasModule, type Installation, joinFlags, type LibraryFlags, moduleFlags } from "./pkg-config.js";
import { SYSTEM_PREFIX, SYSTEM_PREFIXES } from "./system-folders.js";

/** A library that old manifests reach through a wrapper package or a `<rosdep>`, and that the system now supplies. */
export interface SystemLibrary {
  /** The Debian package that holds it. */
  readonly debian: string;
  /** Its pkg-config modules, of which the first that is installed is used. */
  readonly modules?: readonly string[];
  /** Further modules that the wrapper covered, which carry the same version in their names. */
  readonly siblings?: readonly string[];
  /** For a system with no such module: a header that shows it is there, and the libraries to link. */
  readonly header?: string;
  readonly libraries?: readonly string[];
}

const eigen: SystemLibrary = { debian: "libeigen3-dev", modules: ["eigen3"] };
const opencv: SystemLibrary = { debian: "libopencv-dev", modules: ["opencv4", "opencv"] };
const yamlCpp: SystemLibrary = { debian: "libyaml-cpp-dev", modules: ["yaml-cpp"] };
const kdl: SystemLibrary = { debian: "liborocos-kdl-dev", modules: ["orocos-kdl", "orocos_kdl"] };
const bfl: SystemLibrary = { debian: "liborocos-bfl-dev", modules: ["orocos-bfl"] };
const ogre: SystemLibrary = { debian: "libogre-1.9-dev", modules: ["OGRE"] };

const pcl: SystemLibrary = {
  debian: "libpcl-dev",
  modules: ["", "-1.12", "-1.11", "-1.10", "-1.9", "-1.8", "-1.7"].map((version) => `pcl_common${version}`),
  siblings: "io filters features kdtree keypoints octree registration sample_consensus search segmentation surface"
    .split(" ")
    .map((part) => `pcl_${part}`),
};

const RETIRED_WRAPPERS: Readonly<Record<string, SystemLibrary>> = {
  assimp: { debian: "libassimp-dev", modules: ["assimp"] },
  bfl,
  boost: { debian: "libboost-all-dev", header: "boost/version.hpp" },
  bullet: { debian: "libbullet-dev", modules: ["bullet-float64", "bullet"] },
  cminpack: { debian: "libcminpack-dev", modules: ["cminpack"] },
  colladadom: { debian: "libcollada-dom-dev", modules: ["collada-dom"] },
  console_bridge: { debian: "libconsole-bridge-dev", modules: ["console_bridge"] },
  eigen,
  eigen3: eigen,
  flann: { debian: "libflann-dev", modules: ["flann"] },
  freeimage: { debian: "libfreeimage-dev", header: "FreeImage.h", libraries: ["freeimage"] },
  gsl: { debian: "libgsl-dev", modules: ["gsl"] },
  kdl,
  libdc1394v2: { debian: "libdc1394-dev", modules: ["libdc1394-2"] },
  libtheora: { debian: "libtheora-dev", modules: ["theora"] },
  log4cxx: { debian: "liblog4cxx-dev", modules: ["liblog4cxx"] },
  octomap: { debian: "liboctomap-dev", modules: ["octomap"] },
  ogre,
  opencv,
  opencv2: opencv,
  opencv3: opencv,
  opencv_latest: opencv,
  opende: { debian: "libode-dev", modules: ["ode"] },
  orocos_kdl: kdl,
  pcl,
  poco: { debian: "libpoco-dev", header: "Poco/Foundation.h", libraries: ["PocoFoundation"] },
  sdl: { debian: "libsdl1.2-dev", modules: ["sdl"] },
  suitesparse: { debian: "libsuitesparse-dev", header: "suitesparse/cholmod.h", libraries: ["cholmod", "cxsparse"] },
  tinyxml: { debian: "libtinyxml-dev", modules: ["tinyxml"], header: "tinyxml.h", libraries: ["tinyxml"] },
  tinyxml2: { debian: "libtinyxml2-dev", modules: ["tinyxml2"] },
  urdfdom: { debian: "liburdfdom-dev", modules: ["urdfdom"] },
  urdfdom_headers: { debian: "liburdfdom-headers-dev", modules: ["urdfdom_headers"] },
  yaml_cpp: yamlCpp,
  "yaml-cpp": yamlCpp,
};

/** The library behind a retired wrapper package. */
export function wrappedLibrary(name: string): SystemLibrary | undefined {
  return Object.hasOwn(RETIRED_WRAPPERS, name) ? RETIRED_WRAPPERS[name] : undefined;
}

/** Every library that the table knows, for looking one up by something other than its wrapper. */
export function wrappedLibraries(): SystemLibrary[] {
  return Object.values(RETIRED_WRAPPERS);
}

export function installedModule(installation: Installation, library: SystemLibrary): string | undefined {
  return library.modules?.find((name) => hasModule(installation, name));
}

/** How to compile and link with a library; undefined when it is not installed. */
export function libraryFlags(installation: Installation, library: SystemLibrary): LibraryFlags | undefined {
  const module = installedModule(installation, library);
  if (module !== undefined) {
    const version = /-[\d.]+$/.exec(module)?.[0] ?? "";
    const all = [...(library.siblings ?? []).map((name) => name + version), module];
    return joinFlags(all.map((name) => moduleFlags(installation, name)));
  }

  const { header, libraries = [] } = library;
  const prefixes = [...installation.prefixes, ...SYSTEM_PREFIXES];
  const prefix = header && prefixes.find((each) => isFile(join(each, "include", header)));
  if (!prefix) return undefined;
  const libs = libraries.map((name) => `-l${name}`);
  if (prefix === SYSTEM_PREFIX) return { cflags: [], libs };
  return { cflags: [`-I${join(prefix, "include")}`], libs: [`-L${join(prefix, "lib")}`, ...libs] };
}
