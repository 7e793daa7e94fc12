import { readFileSync } from "node:fs";
import { writeIfChanged } from "./files.js";

/** Raise this when the shape of any saved state changes: older state then counts as absent. */
const STATE_VERSION = 1;

/** A cheap check for damage, not for tampering. */
function checksum(text: string): number {
  let sum = 0;
  for (let index = 0; index < text.length; index++) sum = (Math.imul(sum, 31) + text.charCodeAt(index)) | 0;
  return sum;
}

/** State that tsbuild saved for itself. It is a cache, so a file that is missing, damaged or too old gives nothing. */
export function loadState<T extends object>(file: string): T | undefined {
  try {
    const [header, body = ""] = readFileSync(file, "utf8").split("\n", 2);
    return header === headerFor(body) ? (JSON.parse(body) as T) : undefined;
  } catch {
    return undefined;
  }
}

export function saveState(file: string, state: object): void {
  const body = JSON.stringify(state);
  writeIfChanged(file, `${headerFor(body)}\n${body}\n`);
}

function headerFor(body: string): string {
  return `tsbuild state ${STATE_VERSION} ${checksum(body)}`;
}
