// The headers of cmake/legacy/include, which give old names their present meaning.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isFile, listFolder } from "../system/files.js";
import { rosRoot } from "../system/places.js";
import { checksum } from "../system/state.js";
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

/** A header that includes another under a source's settings, and then leaves it to the source to make them. */
export function underSettings(header: string, settings: readonly string[]): { name: string; text: string } {
  const names = settings.map((line) => line.split(" ")[1]);
  const lines = [
    ...names.flatMap((name) => [`#pragma push_macro("${name}")`, `#undef ${name}`]),
    ...settings,
    `#include <${header}>`,
    ...names.map((name) => `#pragma pop_macro("${name}")`),
  ];
  const text = `${lines.join("\n")}\n`;
  return { name: `settings-${checksum(Buffer.from(text))}.h`, text };
}
