import type { Supervision } from "../system/action.js";
import { diagnosticsOf } from "../system/diagnostic.js";
import { isFile, isWithin } from "../system/files.js";
import type { Workspace } from "../workspace/workspace.js";
import { compileCommandsLink, writeCompileCommands } from "./compile-commands.js";
import type { BuildEvent, PackageResult } from "./events.js";
import { buildFolder } from "./build-folder.js";
import type { Plan } from "./plan.js";
import { runPlan } from "./scheduling/run-plan.js";
import { Session } from "./session.js";
import type { BuildSettings } from "./build-settings.js";

export interface BuildRequest {
  readonly workspace: Workspace;
  readonly plan: Plan;
  readonly settings: BuildSettings;
  readonly cwd: string;
}

/** Carries out a plan. Failures of packages are results; only an interruption or a missing tool throws. */
export async function build(request: BuildRequest, supervision: Supervision<BuildEvent>): Promise<PackageResult[]> {
  const { workspace, plan, settings } = request;
  const session = new Session(workspace, settings, supervision, plan);
  const results = await runPlan(session);
  if (!settings.dryRun && session.parent === undefined) {
    try {
      mergeCompileCommands(request, results);
    } catch (error) {
      for (const problem of diagnosticsOf(error)) {
        supervision.report({ kind: "diagnostic", diagnostic: { ...problem, severity: "warning" } });
      }
    }
  }
  return results;
}

function mergeCompileCommands({ workspace, cwd }: BuildRequest, results: readonly PackageResult[]): void {
  const configured = results.filter(({ pkg }) => pkg.origin === "source" && isFile(buildFolder(pkg).stamp));
  const [first] = configured.filter(({ requested }) => requested);
  if (configured.length === 0) return;
  // Above the packages it goes in the current folder; otherwise in the package that was asked for.
  const isAbove = workspace.around(cwd) === undefined && configured.some(({ pkg }) => isWithin(cwd, pkg.dir));
  const owner = workspace.around(cwd) ?? first?.pkg;
  const root = isAbove ? cwd : (owner?.buildHome ?? owner?.dir);
  const hasChanged = configured.some(({ status }) => status !== "up-to-date");
  if (root !== undefined && (hasChanged || !isFile(compileCommandsLink(root)))) writeCompileCommands(workspace, root);
}
