// Debian's package manager: what it has installed, and how to ask it for more.
import { readFileSync } from "node:fs";
import type { InstallHint } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";

const DPKG_STATUS = "/var/lib/dpkg/status";

let installed: ReadonlySet<string> | undefined;

/** Whether dpkg has installed a package of this name, or one that provides it. Never, on a system without dpkg. */
export function isDebianInstalled(name: string): boolean {
  installed ??= new Set(isFile(DPKG_STATUS) ? readFileSync(DPKG_STATUS, "latin1").split("\n\n").flatMap(namesIn) : []);
  return installed.has(name);
}

function namesIn(record: string): string[] {
  if (!/^Status: .* installed$/m.test(record)) return [];
  const fields = [...record.matchAll(/^(?:Package|Provides): (.*)/gm)];
  return fields.flatMap(([, names = ""]) => names.match(/(?<=^|, )[^\s,]+/g) ?? []);
}

/** `alternative` completes the sentence "…, or". */
export function installHint(packages: string | readonly string[], alternative?: string): InstallHint {
  const debianPackages = [packages].flat();
  const text = `install it (on Debian: apt-get install ${debianPackages.join(" ")})`;
  return { text: alternative === undefined ? text : `${text}, or ${alternative}`, debianPackages };
}
