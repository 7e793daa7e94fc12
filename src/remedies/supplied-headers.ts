// The headers of cmake/legacy/include, which give old names their present meaning.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isFile, listFolder } from "../system/files.js";
import { rosRoot } from "../system/places.js";
import type { Measure } from "./remedy.js";

export const SUPPLIED_HEADERS = join(rosRoot, "legacy", "include");

export function suppliedText(header: string): string {
  return readFileSync(join(SUPPLIED_HEADERS, header), "utf8");
}

/** Has a source begin with one of tsbuild's own headers. */
export function includeFirst(name: string, problem: string): Measure[] {
  const header = `tsbuild/${name}`;
  return [
    { kind: "supply", header, problem },
    { kind: "include", header, problem },
  ];
}

/**
 * What to supply for a missing header, if the library that it leads to is installed. A library retires its headers
 * together, so supplying them together saves a round for each.
 */
export function suppliedWith(header: string, hasHeader: (name: string) => boolean): string[] {
  if (header.includes("..") || !isFile(join(SUPPLIED_HEADERS, header))) return [];
  const successor = /#include <(.+)>/.exec(suppliedText(header))?.[1] ?? "";
  if (!hasHeader(successor) && suppliedWith(successor, hasHeader).length === 0) return [];
  const library = dirname(header);
  return library === "." ? [header] : listFolder(join(SUPPLIED_HEADERS, library)).map((name) => join(library, name));
}
