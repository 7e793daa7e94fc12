// A tsbuild that a build step calls back prints only into that step's log, so it hands its notes to its caller.
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "../../system/diagnostic.js";
import { isFile, remove } from "../../system/files.js";
import { buildFolder } from "../build-folder.js";
import type { ParentBuild } from "../build-settings.js";

function notesFile(packageDir: string): string {
  return join(buildFolder(packageDir).root, "notes");
}

export function relayNote(parent: ParentBuild, note: Diagnostic): void {
  appendFileSync(notesFile(parent.packageDir), `${JSON.stringify(note)}\n`);
}

export function takeRelayedNotes(packageDir: string): Diagnostic[] {
  const file = notesFile(packageDir);
  if (!isFile(file)) return [];
  // A last line with no end was cut short.
  const lines = readFileSync(file, "utf8").split("\n").slice(0, -1);
  remove(file);
  return lines.map((line) => JSON.parse(line) as Diagnostic);
}
