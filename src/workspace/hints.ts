import { didYouMean } from "../system/suggest.js";
import { debianPackagesFor } from "./debian.js";
import { wrappedLibrary } from "./system-libraries.js";
import type { Workspace } from "./workspace.js";

/** What GitHub and GitLab add to the name of the folder in a ZIP download. */
const DOWNLOAD_SUFFIX = /-(master|main|develop|trunk|\w+-devel|v?\d+(\.\d+)+|[\da-f]{40})( ?\(\d+\))?$/;

/** The name that a package had before it was downloaded as a ZIP file, if it seems to have been. */
export function nameBeforeDownload(name: string): string | undefined {
  return DOWNLOAD_SUFFIX.test(name) ? name.replace(DOWNLOAD_SUFFIX, "") : undefined;
}

/** What to do about a name that is no package. */
export function missingPackageHint(workspace: Workspace, wanted: string): string {
  const name = new Map(Object.entries(workspace.settings.aliases)).get(wanted) ?? wanted;
  if (name !== wanted) return `it is an alias of "${name}", which is neither a package nor a pkg-config module`;

  const downloaded = [...workspace.packages.values()].find((pkg) => nameBeforeDownload(pkg.name) === name);
  if (downloaded !== undefined) return `rename ${downloaded.dir} to ${name}: a package takes its folder's name`;
  if (workspace.stacks.has(name)) return `"${name}" is a stack: name the packages in it that are needed`;

  const library = wrappedLibrary(name);
  if (library !== undefined) {
    const remedy = workspace.strict ? "leave out --strict, and have installed" : "install it: sudo apt install";
    return `${name} was a wrapper for a system library; ${remedy} ${library.debian}`;
  }
  const debian = debianPackagesFor(name);
  if (debian !== undefined) return `install it: sudo apt install ${debian}`;
  return didYouMean(name, workspace.packages.keys()) ?? "add the folder that holds it to ROS_PACKAGE_PATH";
}
