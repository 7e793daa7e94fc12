// Exported flags that ask pkg-config for a module by a name that it no longer has.
import { hasModule, type Installation } from "../installed/pkg-config.js";
import { installedModule } from "../installed/library-flags.js";
import { wrappedLibrary } from "../libraries/find-library.js";

/** The part of a workspace that this remedy needs. */
interface Surroundings extends Installation {
  readonly strict: boolean;
}

const PKG_CONFIG_CALL = /(?<=(?:`|\$\()\s*pkg-config\s)[^`)|;&<>]*/g;
const MODULE = /(?<=^|\s)[a-z][\w.+-]*(?=\s|$)/gi;

/** The modules that an exported value asks pkg-config about. Nothing is run to find out. */
export function modulesAskedFor(value: string): string[] {
  return (value.match(PKG_CONFIG_CALL) ?? []).flatMap((call) => call.match(MODULE) ?? []);
}

/** Today's name for a module that is gone, such as opencv4 for opencv. */
export function currentModule(surroundings: Surroundings, name: string): string | undefined {
  const library = surroundings.strict ? undefined : wrappedLibrary(name);
  return library && !hasModule(surroundings, name) ? installedModule(surroundings, library) : undefined;
}

export function withCurrentModules(surroundings: Surroundings, value: string): string {
  return value.replace(PKG_CONFIG_CALL, (call) =>
    call.replace(MODULE, (name) => currentModule(surroundings, name) ?? name),
  );
}
