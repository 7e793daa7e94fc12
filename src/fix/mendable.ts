// Tells the user of a failed `make` or `test` when `fix` has an edit for it. Nothing is edited here.
import type { PackageResult } from "../make/events.js";
import type { Plan } from "../make/plan.js";
import { diagnostic } from "../system/diagnostic.js";
import type { Workspace } from "../workspace/workspace.js";
import { Editable, packagesToFix } from "./engine/editable.js";
import { findingsOf, withCarried } from "./mend.js";

export async function withFixHints(
  results: readonly PackageResult[],
  { workspace, plan }: { readonly workspace: Workspace; readonly plan: Plan },
  signal: AbortSignal,
): Promise<PackageResult[]> {
  const editable = new Editable(workspace, withCarried(packagesToFix(plan), results), signal);
  // An edit for a warning, or for what a remedy has answered, would leave the failure as it is.
  const failed = results.flatMap((result) => (result.failure ? { ...result, hazards: [], applied: [] } : []));
  const fixes = (await findingsOf(failed, editable)).filter(({ kind }) => kind === "fix");
  return results.map((result) => {
    const { pkg, failure } = result;
    const reasons = [...new Set(fixes.filter(({ project }) => project.pkg === pkg).map(({ reason }) => reason))];
    if (failure === undefined || reasons.length === 0) return result;
    const more = reasons.length > 1 ? `, and ${reasons.length - 1} more` : "";
    const note = diagnostic("note", `tsbuild fix can mend this: ${reasons[0]}${more}`, {
      hint: '"tsbuild fix" edits the sources, and "tsbuild fix --diff" only shows how',
    });
    return { ...result, failure: { ...failure, diagnostics: [...failure.diagnostics, note] } };
  });
}
