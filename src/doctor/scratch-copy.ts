// For `fix --diff` and `doctor --configure`: a copy of the sources that keeps the real ones from harm.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { VERSION_CONTROL } from "../generate/package-files.js";
import { fromBytes, toBytes } from "../generate/saved-text.js";
import { writtenFiles } from "../make/outputs/ledger.js";
import { isSystemError } from "../system/diagnostic.js";
import { isWithin, makeFolder, remove } from "../system/files.js";
import { realPath } from "../system/paths.js";
import { BACKUPS, BUILD_TREE } from "../system/places.js";

/** Larger files are recordings and archives, which a build only reads. They are linked. */
const MOST_COPIED_BYTES = 64 * 2 ** 20;

/** Each file lies at its own absolute path below `folder`, so paths from one root to another hold. */
export class ScratchCopy {
  readonly folder: string = realPath(fs.mkdtempSync(join(tmpdir(), "tsbuild-copy-")));

  copyOf(path: string): string {
    return join(this.folder, path);
  }

  /** For a path, or any text that names some. */
  withOriginalPaths(text: string): string {
    return text.replaceAll(`${this.folder}/`, "/");
  }

  fill(roots: readonly string[]): void {
    const built = new Set<string>();
    const copy = (path: string): void => {
      const [from, to] = [toBytes(path), toBytes(this.copyOf(path))];
      const name = basename(path);
      const isOurs = [BUILD_TREE, BACKUPS].includes(name) || path.endsWith("/build/tsbuild") || built.has(path);
      if (isOurs || path === this.folder) return;
      const stats = fs.lstatSync(from);
      // An empty folder is enough to mark a repository.
      if (VERSION_CONTROL.test(name)) fs.mkdirSync(to);
      else if (stats.isSymbolicLink()) fs.symlinkSync(toBytes(this.#linkTarget(path, roots)), to);
      else if (stats.isDirectory()) {
        fs.mkdirSync(to);
        for (const file of writtenFiles({ dir: path })) built.add(file);
        for (const entry of fs.readdirSync(from, "buffer")) ifReadable(() => copy(join(path, fromBytes(entry))));
      } else if (stats.size > MOST_COPIED_BYTES) fs.symlinkSync(from, to);
      else if (stats.isFile()) {
        fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
        fs.utimesSync(to, stats.atime, stats.mtime);
      }
    };
    for (const root of new Set(roots)) {
      if (roots.some((other) => other !== root && isWithin(other, root))) continue;
      makeFolder(dirname(this.copyOf(root)));
      copy(root);
    }
  }

  remove(): void {
    remove(this.folder);
  }

  #linkTarget(link: string, roots: readonly string[]): string {
    const text = fromBytes(fs.readlinkSync(toBytes(link), "buffer"));
    const target = resolve(dirname(link), text);
    const isCopied = (path: string): boolean => roots.some((root) => isWithin(root, path));
    if (isCopied(target) && !isAbsolute(text)) return text;
    return isCopied(realPath(target)) ? this.copyOf(realPath(target)) : target;
  }
}

/** A build could not read it either. */
function ifReadable(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!isSystemError(error) || error.code !== "EACCES") throw error;
  }
}
