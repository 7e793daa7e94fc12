import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeIfChanged } from "../../system/files.js";
import { captureProcess } from "../../system/process/process.js";
import type { Session } from "../session.js";

/** icecc's scheduler does not say how many jobs its cluster takes. */
const ASSUMED_WIDENING = 4;

/** How many compiles may run at once. The distributor keeps each host, this one too, within its own limit. */
export async function remoteJobs({ settings, launchers, env }: Session): Promise<number> {
  if (settings.remoteJobs !== undefined) return settings.remoteJobs;
  const asked =
    settings.distribute === "distcc" && (await captureProcess({ argv: [launchers.distributor ?? "", "-j"], env }));
  return Math.max(settings.jobs, asked ? Number(asked.stdout) || 0 : settings.jobs * ASSUMED_WIDENING);
}

/** Has Ninja run one link or custom command at a time: that is the one local job which the package holds. */
export function keepOtherWorkLocal(tree: string): void {
  const file = join(tree, "CMakeFiles", "rules.ninja");
  const rules = readFileSync(file, "utf8").replace(/^rule (CUSTOM_COMMAND|\S+_LINKER__\S*)\n/gm, "$&  pool = local\n");
  writeIfChanged(file, `pool local\n  depth = 1\n\n${rules}`);
}
