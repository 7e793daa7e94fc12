import { basename, join } from "node:path";
import { isFile } from "../system/files.js";
import { foldersUpFrom } from "../system/paths.js";
import { type Package, PackageOnDisk } from "./package.js";

/** A folder with a stack.xml, or a catkin metapackage. It is described as a package is. */
export type Stack = Package;

export function isStackFolder(folder: string): boolean {
  return isFile(join(folder, "stack.xml"));
}

/** The nearest stack around a package, whether or not it is on the path. */
export function stackOf({ env }: { readonly env: NodeJS.ProcessEnv }, pkg: Package): Stack | undefined {
  return stackAround(pkg.dir, pkg.origin, env);
}

export function stackAround(folder: string, origin: Stack["origin"], env: NodeJS.ProcessEnv): Stack | undefined {
  const dir = foldersUpFrom(folder).find(isStackFolder);
  if (dir === undefined) return undefined;
  return new PackageOnDisk(basename(dir), dir, origin, { file: join(dir, "stack.xml"), env });
}
