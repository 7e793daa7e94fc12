import { basename, join } from "node:path";
import { isFile } from "../system/files.js";
import { foldersUpFrom } from "../system/paths.js";
import { readText } from "../system/text.js";
import { type Package, PackageOnDisk, readableManifest } from "./package.js";
import type { Workspace } from "./workspace.js";

/** A folder with a stack.xml, or a catkin metapackage. It is described as a package is. */
export type Stack = Package;

export function isStackFolder(folder: string): boolean {
  return isFile(join(folder, "stack.xml"));
}

/** The nearest stack around a package, whether or not it is on the path. */
export function stackOf({ env }: Workspace, pkg: Package): Stack | undefined {
  return stackAround(pkg.dir, pkg.origin, env);
}

export function stackAround(folder: string, origin: Stack["origin"], env: NodeJS.ProcessEnv): Stack | undefined {
  const dir = foldersUpFrom(folder).find(isStackFolder);
  if (dir === undefined) return undefined;
  return new PackageOnDisk(basename(dir), dir, origin, { file: join(dir, "stack.xml"), env });
}

/** From the manifest, or else from where older stacks state it: in their CMakeLists.txt. */
export function stackVersion(stack: Stack): string | undefined {
  const stated = readableManifest(stack)?.version;
  const lists = join(stack.dir, "CMakeLists.txt");
  if (stated !== undefined || !isFile(lists)) return stated;
  return /^[ \t]*ros(?:build|pack)_make_distribution\s*\(\s*"?([^\s")]+)/im.exec(readText(lists))?.[1];
}
