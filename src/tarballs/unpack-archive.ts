import { appendFileSync, mkdirSync, mkdtempSync, realpathSync, statfsSync } from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { ReadEntry } from "tar";
import { DiagnosticError, errorCode, fail } from "../system/diagnostic.js";
import { isFile, isWithin, remove } from "../system/files.js";
import { describeExit, isSuccess, runProcess } from "../system/process/process.js";

/** Node can undo gzip only. These are told by their first bytes, as `tar xf` tells them. */
const decompressors = [
  { magic: "425a68", program: "bzip2" },
  { magic: "fd377a585a00", program: "xz" },
  { magic: "28b52ffd", program: "zstd" },
];

/** Data files of zeros compress far beyond the ratio that the tar library would take for an attack. See checkRoom. */
const readOptions = { strict: true, maxDecompressionRatio: Infinity };

/** Unpacks a tar file, and never writes outside `folder`. Returns the files and links, which it writes under `guard`. */
export async function unpackArchive(
  file: string,
  folder: string,
  signal?: AbortSignal,
  guard = (_files: readonly string[], work: () => Promise<void>) => work(),
): Promise<string[]> {
  if (!isFile(file)) fail("there is no such archive to unpack", { file, hint: "check the name, or download it first" });
  mkdirSync(folder, { recursive: true });
  const scratch = mkdtempSync(join(folder, ".unpacking-"));
  try {
    const tar = await import("tar");
    const plain = await decompressed(file, join(scratch, "archive.tar"), signal);
    // The whole archive is read once first, so that a damaged or hostile one writes nothing.
    const entries: ReadEntry[] = [];
    await tar.list({ ...readOptions, file: plain, onReadEntry: (entry) => entries.push(entry) });
    checkEntries(entries, file, folder);
    checkRoom(entries, file, folder);
    const files = [
      ...new Set(entries.filter(({ type }) => type !== "Directory").map(({ path }) => join(folder, path))),
    ];
    await guard(files, () =>
      tar.extract({ ...readOptions, file: plain, cwd: realpathSync(folder), preserveOwner: false }),
    );
    return files;
  } catch (error) {
    if (error instanceof DiagnosticError || !(error instanceof Error) || errorCode(error) === "ENOSPC") throw error;
    return fail(`cannot unpack the archive: ${error.message}`, {
      file,
      hint: "it must be a whole tar file, plain or compressed; if it was downloaded, delete it and build again",
    });
  } finally {
    remove(scratch);
  }
}

function checkEntries(entries: readonly ReadEntry[], file: string, folder: string): void {
  const links = new Set(entries.filter(({ type }) => type === "SymbolicLink").map(({ path }) => join(folder, path)));
  /** Goes a step at a time, as `link/..` is not where it seems to be. */
  const staysInside = (start: string, path: string): boolean => {
    let place = start;
    for (const step of path.split("/")) {
      if (step === ".." && links.has(place)) return false;
      place = resolve(place, step);
      if (!isWithin(folder, place)) return false;
    }
    return !path.startsWith("/");
  };
  for (const { path, type, linkpath } of entries) {
    const start = type === "SymbolicLink" ? dirname(join(folder, path)) : folder;
    if (staysInside(folder, path) && (!linkpath || staysInside(start, linkpath))) continue;
    fail(`the entry "${path}"${linkpath ? `, a link to "${linkpath}",` : ""} leads outside the archive's folder`, {
      file,
      hint: "nothing was unpacked; make the archive again with relative paths that stay inside it",
    });
  }
}

function checkRoom(entries: readonly ReadEntry[], file: string, folder: string): void {
  const needed = entries.reduce((sum, { size }) => sum + size, 0);
  const { blocks, bavail, bsize } = statfsSync(folder);
  // Some network and virtual file systems report no size at all.
  if (blocks === 0 || needed <= bavail * bsize) return;
  fail(`the archive holds ${needed} bytes, and the disk has room for ${bavail * bsize}`, {
    file,
    hint: "free some space",
  });
}

async function decompressed(file: string, target: string, signal?: AbortSignal): Promise<string> {
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(8)).finally(() => handle.close());
  const program = decompressors.find(({ magic }) => buffer.toString("hex").startsWith(magic))?.program;
  if (program === undefined) return file;

  const stop = new AbortController();
  const exit = await runProcess({
    argv: [program, "-dc", "--", file],
    signal: AbortSignal.any([stop.signal, ...(signal ? [signal] : [])]),
    onOutput: (chunk, stream) => {
      try {
        if (stream === "stdout") appendFileSync(target, chunk);
      } catch (error) {
        stop.abort(error);
      }
    },
  });
  stop.signal.throwIfAborted();
  if (isSuccess(exit)) return target;
  const hint = exit.kind === "unstartable" ? `install ${program}` : "if it was downloaded, delete it and build again";
  return fail(`cannot unpack the archive: ${program} ${describeExit(exit)}`, { file, hint });
}
