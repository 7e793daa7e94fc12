import { join } from "node:path";
import { makeFolder, writeIfChanged } from "../system/files.js";
import { BUILD_TREE, buildTree, type BuildPlace } from "../system/places.js";

/** Where tsbuild keeps its own things for a package: apart from `build/` itself, which may be committed or in use. */
export interface BuildFolder {
  readonly root: string;
  /** CMake's build tree. Packages reach their own folder from it as `..`, so it lies directly below that. */
  readonly tree: string;
  readonly stamp: string;
  readonly log: string;
  /** Lists of what was written among the sources. */
  readonly ledgers: string;
  /** Headers and linker scripts that are supplied in place of those that no longer exist. */
  readonly supplied: string;
}

export function buildFolder(place: BuildPlace): BuildFolder {
  const root = join(place.buildHome ?? place.dir, "build", "tsbuild");
  return {
    root,
    tree: buildTree(place),
    stamp: `${root}/stamp`,
    log: `${root}/build.log`,
    ledgers: `${root}/written`,
    supplied: `${root}/supplied`,
  };
}

/** Makes a folder of tsbuild's own, which Git does not see. */
export function createOwnFolder(folder: string): void {
  makeFolder(folder);
  writeIfChanged(join(folder, ".gitignore"), "*\n");
}

const BOOKKEEPING = new RegExp(`/build/tsbuild(/(?!supplied)|$)|/${BUILD_TREE}/(tsbuild(/|$)|\\.ninja_)`);

/** Whether a path is where tsbuild or Ninja keeps account, for any package. It changes in every build, and is no input. */
export function isBookkeeping(path: string): boolean {
  return BOOKKEEPING.test(path);
}
