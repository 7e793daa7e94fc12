import { fail } from "../system/diagnostic.js";
import type { Package } from "./package.js";
import { type Installation, type LibraryFlags, moduleFlags } from "./pkg-config.js";

/** The flags of a catkin package, and of all that it needs. */
export async function installedFlags(context: Installation & { strict: boolean }, pkg: Package): Promise<LibraryFlags> {
  const flags = moduleFlags(context, pkg.name);
  if (context.strict && flags.missing.length > 0) fail(`${pkg.name} needs the pkg-config file ${flags.missing[0]}.pc`);
  return flags;
}
