import * as fs from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { foldersUpFrom, pathEntries } from "./paths.js";

/** What a path leads to, or undefined when nothing can be reached there. */
export function statOf(path: string | Buffer): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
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
    fs.accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

export function isExecutable(path: string): boolean {
  return isFile(path) && allows(path, fs.constants.X_OK);
}

export function isWritable(path: string): boolean {
  return allows(path, fs.constants.W_OK);
}

/** The sorted names in a folder; none when it cannot be read. */
export function listFolder(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return [];
  }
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
      if (!isFolder(each)) fs.mkdirSync(each);
    } catch (error) {
      // Another process may have just made it.
      if (!isFolder(each)) throw error;
    }
  }
}

/** Writes atomically, creating folders, and leaves an identical file untouched. Returns whether it wrote. */
export function writeIfChanged(file: string, content: string | Uint8Array, mode?: number): boolean {
  const bytes = Buffer.from(content);
  if (statOf(file)?.size === bytes.length && fs.readFileSync(file).equals(bytes)) return false;
  makeFolder(dirname(file));
  const draft = join(dirname(file), `.${basename(file)}.${process.pid}.tmp`);
  try {
    fs.writeFileSync(draft, bytes, { mode });
    fs.renameSync(draft, file);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
  return true;
}

export function remove(path: string): void {
  fs.rmSync(path, { recursive: true, force: true });
}

/** The files below a folder, through symbolic links, less hidden folders and `node_modules`. */
export function filesBelow(folder: string, visited = new Set<string>()): string[] {
  let entries: fs.Dirent[];
  try {
    const real = fs.realpathSync.native(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    entries = fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return []; // Missing or unreadable.
  }
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isFile() || (entry.isSymbolicLink() && !isFolder(path))) return path;
    return entry.name.startsWith(".") || entry.name === "node_modules" ? [] : filesBelow(path, visited);
  });
}
