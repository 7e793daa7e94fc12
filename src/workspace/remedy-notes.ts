import { flagProviders, hasInstalledFlags } from "./flags.js";
import { configsInPlace } from "./installed-flags.js";
import type { Package } from "./package.js";
import { isSubstitute } from "./substitutes.js";
import type { Workspace } from "./workspace.js";

/** One line for each remedy that the workspace applies to a package's dependencies. */
export function remedyNotes(workspace: Workspace, pkg: Package): string[] {
  const providers = flagProviders(workspace, pkg);
  const configs = workspace.strict
    ? []
    : providers.filter(hasInstalledFlags).flatMap((each) => configsInPlace(workspace, each));
  return [
    ...providers.filter(isSubstitute).map(({ name, reason }) => `${name} ${reason}`),
    ...new Set(configs.map(({ name }) => `${name} has no pkg-config file: using the flags of its CMake config`)),
  ];
}
