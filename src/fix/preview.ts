// `tsbuild fix --diff`: the same loop, on a copy.
import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { planBuild } from "../make/plan.js";
import type { Supervision } from "../system/action.js";
import { makeFolder } from "../system/files.js";
import { openWorkspace } from "../workspace/open-workspace.js";
import { packagesToFix, rootOf } from "./engine/editable.js";
import type { Journal } from "./engine/journal.js";
import type { ScratchCopy } from "../doctor/scratch-copy.js";
import type { FileChange } from "./engine/unified-diff.js";
import { mend, type FixEvent, type FixRequest, type Mended } from "./mend.js";

/** Only `changes` has the real files' paths. */
export async function preview(
  { opening, selection, settings }: FixRequest,
  copy: ScratchCopy,
  journal: Journal,
  supervision: Supervision<FixEvent>,
): Promise<Mended & { changes: FileChange[] }> {
  const workspace = openWorkspace(opening);
  const plan = planBuild(workspace, { ...selection, keepGoing: true });
  const packages = packagesToFix(plan);
  copy.fill(packages.map((pkg) => rootOf(workspace, pkg)));

  // From an empty folder, only the path leads to packages: to the copies, then to what is not built.
  const cwd = join(copy.folder, ".start");
  makeFolder(cwd);
  const path = [...packages.map(({ dir }) => copy.copyOf(dir)), ...workspace.searchPath];
  const env = {
    ...opening.env,
    ROS_PACKAGE_PATH: path.join(delimiter),
    TSBUILD_BUILD_DIR: join(copy.folder, ".builds"),
  };
  const names = plan.filter(({ requested }) => requested).map(({ pkg }) => pkg.name);
  const leftOut = plan.filter(({ recipe }) => recipe.kind === "skipped").map(({ pkg }) => pkg.name);
  const request = {
    opening: { ...opening, cwd, env, overrides: workspace.settings },
    selection: { cwd, names, skip: leftOut, noDeps: selection.noDeps },
    settings: { ...settings, overrides: workspace.settings, preClean: false },
  };
  const mended = await mend(request, journal, supervision);
  const changes = [...journal.originals].map(([file, before]) => ({
    file: copy.withOriginalPaths(file),
    before,
    after: readFileSync(file),
  }));
  return { ...mended, changes };
}
