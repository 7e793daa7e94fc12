// Reads which shared libraries an ELF file needs, and where it was linked to find them.
import { closeSync, openSync, readSync } from "node:fs";
import { dirname } from "node:path";
import { isFile } from "../../system/files.js";
import { pathEntries, realPath } from "../../system/paths.js";

export interface Linkage {
  readonly needed: readonly string[];
  /** Its RUNPATH or RPATH, with `$ORIGIN` filled in. */
  readonly runPath: readonly string[];
}

type Read = (offset: number, length: number) => Buffer;

const NO_LINKAGE: Linkage = { needed: [], runPath: [] };
const [PT_LOAD, PT_DYNAMIC] = [1, 2];
const [DT_NEEDED, DT_STRTAB, DT_RPATH, DT_RUNPATH] = [1, 5, 15, 29];

/** No table or string that is read here comes near this, unless the file is damaged. */
const MAX_BYTES = 2 ** 16;

/** A script, a static program and a file that cannot be read have none. */
export function linkageOf(file: string): Linkage {
  if (!isFile(file)) return NO_LINKAGE;
  let descriptor: number | undefined;
  try {
    const opened = (descriptor = openSync(file, "r"));
    const { needed, runPath } = parse((offset, length) => {
      const bytes = Buffer.alloc(Math.min(length, MAX_BYTES));
      return bytes.subarray(0, readSync(opened, bytes, 0, bytes.length, offset));
    });
    const origin = dirname(realPath(file));
    return { needed, runPath: runPath.map((folder) => folder.replace(/\$ORIGIN\b|\$\{ORIGIN\}/g, () => origin)) };
  } catch {
    return NO_LINKAGE; // Whoever starts it will hear what is wrong with it.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function parse(read: Read): Linkage {
  const header = read(0, 64);
  if (header.toString("latin1", 0, 4) !== "\x7fELF") return NO_LINKAGE;
  const width = header[4] === 2 ? 8 : 4;
  const number = (bytes: Buffer, at: number, size = width): number => {
    const field = Buffer.from(bytes.subarray(at, at + size));
    return parseInt((header[5] === 2 ? field : field.reverse()).toString("hex"), 16);
  };
  const table = (offset: number, length: number, rowSize: number): Buffer[] => {
    const bytes = read(offset, length);
    return Array.from({ length: Math.floor(bytes.length / rowSize) }, (_, row) => bytes.subarray(row * rowSize));
  };

  const [rowSize, rows] = [number(header, 30 + 3 * width, 2), number(header, 32 + 3 * width, 2)];
  const segments = table(number(header, 24 + width), rows * rowSize, rowSize).map((row) => ({
    type: number(row, 0, 4),
    offset: number(row, width),
    address: number(row, 2 * width),
    size: number(row, 4 * width),
  }));
  const dynamic = segments.find(({ type }) => type === PT_DYNAMIC);
  const entries = dynamic ? table(dynamic.offset, dynamic.size, 2 * width) : [];
  const values = (tag: number): number[] =>
    entries.filter((row) => number(row, 0) === tag).map((row) => number(row, width));

  const [strings = -1] = values(DT_STRTAB);
  const holder = segments.find(
    ({ type, address, size }) => type === PT_LOAD && address <= strings && strings < address + size,
  );
  if (holder === undefined) return NO_LINKAGE;
  const text = (at: number): string => {
    const bytes = read(holder.offset + strings - holder.address + at, MAX_BYTES);
    return bytes.toString("utf8", 0, bytes.indexOf(0));
  };
  return {
    needed: values(DT_NEEDED).map(text),
    runPath: [...values(DT_RUNPATH), ...values(DT_RPATH)].map(text).flatMap(pathEntries),
  };
}
