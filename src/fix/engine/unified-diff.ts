// The patch that `--diff` prints. It is made of bytes, so that it applies to a file in any encoding.
import { structuredPatch } from "diff";
import { relative } from "node:path";
import { isWithin } from "../../system/files.js";
import { foldersUpFrom } from "../../system/paths.js";

export interface FileChange {
  readonly file: string;
  readonly before: Buffer;
  readonly after: Buffer;
}

/** Neither `patch` nor Git takes a path that leads upwards, so `folder`, where to apply it, may lie above `cwd`. */
export function unifiedDiff(changes: readonly FileChange[], cwd: string): { folder: string; patch: Buffer } {
  const folder = foldersUpFrom(cwd).find((each) => changes.every(({ file }) => isWithin(each, file))) ?? "/";
  const lines = changes
    .toSorted((a, b) => (a.file < b.file ? -1 : 1))
    .flatMap(({ file, before, after }) => {
      const path = Buffer.from(relative(folder, file)).toString("latin1");
      const { hunks } = structuredPatch("", "", before.toString("latin1"), after.toString("latin1"), "", "", {
        context: 3,
      });
      const range = (start: number, length: number): string => `${length === 0 ? start - 1 : start},${length}`;
      const body = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
        `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
        ...lines,
      ]);
      return body.length === 0 ? [] : [`--- ${quoted(`a/${path}`)}`, `+++ ${quoted(`b/${path}`)}`, ...body];
    });
  return { folder, patch: Buffer.from(lines.map((line) => `${line}\n`).join(""), "latin1") };
}

function quoted(path: string): string {
  const escaped = path.replace(/[^ -\xff]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return escaped !== path || path.includes(" ") ? `"${escaped}"` : path;
}
