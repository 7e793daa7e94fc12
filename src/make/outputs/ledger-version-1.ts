// Reads the ledgers of the first release, so that `clean` removes what that built.
import { basename, resolve } from "node:path";
import { statOf } from "../../system/files.js";
import { loadState } from "../../system/state.js";
import { buildFolder } from "../build-folder.js";
import { entryAt, sumAt } from "./backups.js";

/** An archive's result was touched just after its ledger was written. */
const SLACK_MS = 500;

/**
 * That version gave sums for generated code only. Any other file counts as its own unless it was modified after the
 * step ended: a compile wrote its ledger first and its log last, and the other steps wrote their ledgers last.
 */
export function readVersion1({ owner, file }: { owner: string; file: string }): Record<string, { sums: string[] }> {
  const { log, stamp } = buildFolder({ dir: owner });
  const marks = basename(file) === "compile" ? [file, log, stamp] : [file];
  const ended = Math.max(...marks.map((each) => statOf(each)?.mtimeMs ?? 0));
  const slack = basename(file).startsWith("archive-") ? SLACK_MS : 0;
  const sumOf = (path: string): string | undefined =>
    (entryAt(path)?.mtimeMs ?? Infinity) <= ended + slack ? sumAt(path) : undefined;

  const entries = Object.entries(loadState<Record<string, string>>(file) ?? {}).flatMap(([path, stored]) => {
    const sum = stored || sumOf(resolve(owner, path));
    return sum === undefined ? [] : [[path, { sums: [sum] }] as [string, { sums: string[] }]];
  });
  return Object.fromEntries(entries);
}
