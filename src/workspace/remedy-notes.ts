import { flagProviders } from "./flags.js";
import type { Package } from "./package.js";
import { isSubstitute } from "./substitutes.js";
import type { Workspace } from "./workspace.js";

/** One line for each remedy that the workspace applies to a package's dependencies. */
export function remedyNotes(workspace: Workspace, pkg: Package): string[] {
  return flagProviders(workspace, pkg)
    .filter(isSubstitute)
    .map(({ name, reason }) => `${name} ${reason}`);
}
