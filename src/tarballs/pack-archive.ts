import { lstatSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { fail } from "../system/diagnostic.js";
import { readChunks, saveChecked } from "../downloads/draft.js";

export interface Contents {
  readonly folder: string;
  /** Files, links and folders below `folder`, in the archive's order. */
  readonly paths: readonly string[];
  /** What `folder` is called in the archive. */
  readonly top: string;
  /** The date of every entry. */
  readonly date: Date;
}

const BLOCK = 512;

/** Writes a `.tar.gz` whose bytes depend on names, contents and execute bits alone. Returns its MD5. */
export async function packArchive(file: string, contents: Contents, signal?: AbortSignal): Promise<string> {
  return pipeline(
    tarBlocks(contents),
    createGzip({ level: 9 }),
    (chunks: AsyncIterable<Buffer>) => saveChecked(chunks, file),
    { signal },
  );
}

/** The library's own packer would record owners, permissions and hard links, which differ between checkouts. */
async function* tarBlocks({ folder, paths, top, date }: Contents): AsyncGenerator<Buffer> {
  const { Header, Pax } = await import("tar");
  for (const relative of ["", ...paths]) {
    const file = join(folder, relative || "./");
    const stats = lstatSync(file);
    const type = stats.isDirectory() ? "Directory" : stats.isSymbolicLink() ? "SymbolicLink" : "File";
    const entry = {
      path: join(top, relative, type === "Directory" ? "/" : ""),
      linkpath: type === "SymbolicLink" ? readlinkSync(file) : undefined,
      size: type === "File" ? stats.size : 0,
    };
    const mode = type !== "File" || stats.mode & 0o100 ? 0o755 : 0o644;
    const block = Buffer.alloc(BLOCK);
    const needsExtension = new Header({ ...entry, type, mode, uid: 0, gid: 0, mtime: date }).encode(block);
    if (needsExtension) yield new Pax({ ...entry, mtime: date }).encode();
    yield block;
    if (type === "File") yield* padded(file, entry.size);
  }
  yield Buffer.alloc(2 * BLOCK);
}

async function* padded(file: string, size: number): AsyncGenerator<Buffer> {
  let read = 0;
  for await (const chunk of readChunks(file)) {
    read += chunk.length;
    yield chunk;
  }
  if (read !== size) fail("the file changed while it was being packed", { file, hint: "run the command again" });
  yield Buffer.alloc((BLOCK - (size % BLOCK)) % BLOCK);
}
