// A tsbuild that a build step calls back prints only into that step's log, so it hands its notes to its caller.
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "../../system/diagnostic.js";
import { isFile, remove } from "../../system/files.js";
import type { BuildPlace } from "../../system/places.js";
import { buildFolder } from "../build-folder.js";
import type { ParentBuild } from "../build-settings.js";

function notesFile(place: BuildPlace): string {
  return join(buildFolder(place).root, "notes");
}

export function relayNote(parent: ParentBuild, note: Diagnostic): void {
  appendFileSync(notesFile({ dir: parent.packageDir, buildHome: parent.buildHome }), `${JSON.stringify(note)}\n`);
}

export function takeRelayedNotes(place: BuildPlace): Diagnostic[] {
  const file = notesFile(place);
  if (!isFile(file)) return [];
  // A last line with no end was cut short.
  const lines = readFileSync(file, "utf8").split("\n").slice(0, -1);
  remove(file);
  return lines.map((line) => JSON.parse(line) as Diagnostic);
}
