import { hasModule } from "../installed/pkg-config.js";
import { installedModule, wrappedLibrary } from "../installed/wrapped-libraries.js";
import type { Workspace } from "./workspace.js";

const PKG_CONFIG_CALL = /(?<=(?:`|\$\()\s*pkg-config\s)[^`)|;&<>]*/g;
const MODULE = /(?<=^|\s)[a-z][\w.+-]*(?=\s|$)/gi;

/** The modules that an exported value asks pkg-config about. Nothing is run to find out. */
export function modulesAskedFor(value: string): string[] {
  return (value.match(PKG_CONFIG_CALL) ?? []).flatMap((call) => call.match(MODULE) ?? []);
}

/** Today's name for a module that is gone, such as opencv4 for opencv. */
export function currentModule(workspace: Workspace, name: string): string | undefined {
  const library = workspace.strict ? undefined : wrappedLibrary(name);
  return library && !hasModule(workspace, name) ? installedModule(workspace, library) : undefined;
}

export function withCurrentModules(workspace: Workspace, value: string): string {
  return value.replace(PKG_CONFIG_CALL, (call) =>
    call.replace(MODULE, (name) => currentModule(workspace, name) ?? name),
  );
}
