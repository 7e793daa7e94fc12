import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { writeIfChanged } from "../system/files.js";

/** Where tsbuild keeps its own things for a package: a folder apart, so that a committed `build/` does no harm. */
export interface BuildFolder {
  readonly root: string;
  /** CMake's build tree. */
  readonly tree: string;
  readonly stamp: string;
  readonly log: string;
  /** Lists of what was written outside this folder. */
  readonly ledgers: string;
}

export function buildFolder(packageDir: string): BuildFolder {
  const root = join(packageDir, "build", "tsbuild");
  return {
    root,
    tree: join(root, "tree"),
    stamp: join(root, "stamp"),
    log: join(root, "build.log"),
    ledgers: join(root, "written"),
  };
}

export function createBuildFolder({ root }: BuildFolder): void {
  mkdirSync(root, { recursive: true });
  writeIfChanged(join(root, ".gitignore"), "*\n");
}
