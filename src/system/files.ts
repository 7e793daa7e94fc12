import {
  accessSync,
  constants,
  type Dirent,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { foldersUpFrom, pathEntries } from "./paths.js";

/** What a path leads to, or undefined when nothing can be reached there. */
export function statOf(path: string | Buffer): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

function allows(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

export function isExecutable(path: string): boolean {
  return isFile(path) && allows(path, constants.X_OK);
}

export function isWritable(path: string): boolean {
  return allows(path, constants.W_OK);
}

/** The sorted names in a folder; none when it cannot be read. */
export function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** The text of a file that a tool may have written; empty when it has not. */
export function textIfAny(file: string): string {
  return isFile(file) ? readFileSync(file, "utf8") : "";
}

/** Whether `path` is `folder` or lies below it. Both are absolute and normalised. */
export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Every program of this name on `PATH`, in order. A name with a slash stands for itself. */
export function findPrograms(name: string, env: NodeJS.ProcessEnv): string[] {
  const folders = name.includes(sep) ? [""] : pathEntries(env.PATH);
  return [...new Set(folders.map((folder) => resolve(folder, name)))].filter(isExecutable);
}

export function findProgram(name: string, env: NodeJS.ProcessEnv): string | undefined {
  return findPrograms(name, env)[0];
}

/** Creates a folder and those above it. Node's recursive `mkdir` never returns where a parent exists yet takes no child. */
export function makeFolder(folder: string): void {
  if (isFolder(folder)) return;
  for (const each of foldersUpFrom(folder).reverse()) {
    try {
      if (!isFolder(each)) mkdirSync(each);
    } catch (error) {
      // Another process may have just made it.
      if (!isFolder(each)) throw error;
    }
  }
}

/** Writes atomically, creating folders, and leaves an identical file untouched. Returns whether it wrote. */
export function writeIfChanged(file: string, content: string | Uint8Array, mode?: number): boolean {
  const bytes = Buffer.from(content);
  if (statOf(file)?.size === bytes.length && readFileSync(file).equals(bytes)) return false;
  makeFolder(dirname(file));
  const draft = join(dirname(file), `.${basename(file)}.${process.pid}.tmp`);
  try {
    writeFileSync(draft, bytes, { mode });
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
  return true;
}

export function remove(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

/** The files below a folder, through symbolic links, less hidden folders and `node_modules`. */
export function filesBelow(folder: string, visited = new Set<string>()): string[] {
  let entries: Dirent[];
  try {
    const real = realpathSync.native(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return []; // Missing or unreadable.
  }
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isFile() || (entry.isSymbolicLink() && !isFolder(path))) return path;
    return entry.name.startsWith(".") || entry.name === "node_modules" ? [] : filesBelow(path, visited);
  });
}
