import { realpathSync } from "node:fs";
import { delimiter, dirname, resolve } from "node:path";

/** The PATH that finds the standard utilities of any POSIX system, as `getconf PATH` gives it. */
export const POSIX_PATH = "/usr/bin:/bin";

/** With symbolic links resolved; merely absolute when nothing is there. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** A folder and those above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

/** The entries of a variable such as ROS_PACKAGE_PATH. */
export function pathEntries(list: string | undefined): string[] {
  return (list ?? "").split(delimiter).filter(Boolean);
}

/** Puts folders around a search path, each only once. */
export function extendPath(first: readonly string[], path: string | undefined, last: readonly string[] = []): string {
  return [...new Set([...first, ...pathEntries(path), ...last])].filter(Boolean).join(delimiter);
}
