// Debian's package manager: what it has installed, and how to ask it for more.
import { readFileSync } from "node:fs";
import type { InstallHint } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { briefOutput } from "../system/process/process.js";

const DPKG_STATUS = `${process.env.DPKG_ADMINDIR || "/var/lib/dpkg"}/status`;

let installed: ReadonlySet<string> | undefined;

/** Whether dpkg has installed a package of this name, or one that provides it. Never, on a system without dpkg. */
export function isDebianInstalled(name: string): boolean {
  installed ??= new Set(isFile(DPKG_STATUS) ? readFileSync(DPKG_STATUS, "latin1").split("\n\n").flatMap(namesIn) : []);
  return installed.has(name);
}

/** The first of these names that apt's lists have. */
export function availableOnDebian(names: readonly string[], env: NodeJS.ProcessEnv): string | undefined {
  const legal = names.filter((name) => /^[a-z\d][a-z\d+.-]+$/.test(name));
  const records = legal.length === 0 ? "" : briefOutput(["apt-cache", "show", "--no-all-versions", ...legal], env);
  return legal.find((name) => records?.includes(`Package: ${name}\n`));
}

function namesIn(record: string): string[] {
  if (!/^Status: .* installed$/m.test(record)) return [];
  const fields = [...record.matchAll(/^(?:Package|Provides): (.*)/gm)];
  return fields.flatMap(([, names = ""]) => names.match(/(?<=^|, )[^\s,]+/g) ?? []);
}

/** Asks only for what is not installed yet. `alternative` completes the sentence "…, or". */
export function installHint(packages: string | readonly string[], alternative?: string): InstallHint {
  const debianPackages = [packages].flat().filter((name) => !isDebianInstalled(name));
  const text =
    debianPackages.length > 0
      ? `install it (on Debian: apt-get install ${debianPackages.join(" ")})`
      : "its Debian package is installed already: check the variables that say where to search, such as PATH and CMAKE_PREFIX_PATH";
  return { text: alternative === undefined ? text : `${text}, or ${alternative}`, debianPackages };
}
