import { join } from "node:path";
import { didYouMean } from "../system/suggest.js";
import { manifestIn } from "./crawl/crawl.js";
import { debianPackagesFor, installHint, PACKAGED_BY_DEBIAN } from "../installed/debian.js";
import { nameBeforeDownload } from "./crawl/download-names.js";
import { sourcePackages } from "./package.js";
import { wrappedLibrary } from "../installed/wrapped-libraries.js";
import type { Workspace } from "./workspace.js";

/** What to do about a name that is no package. */
export function missingPackageHint(workspace: Workspace, name: string): string {
  const { aliases } = workspace.settings;
  if (Object.hasOwn(aliases, name)) {
    return `it is an alias of "${aliases[name]}", which is neither a package nor a pkg-config module`;
  }
  const sources = sourcePackages(workspace);
  const downloaded = sources.find((pkg) => nameBeforeDownload(pkg.name) === name);
  if (downloaded !== undefined) return `rename ${downloaded.dir} to ${name}: a package takes its folder's name`;

  const library = wrappedLibrary(name);
  if (library !== undefined) {
    const remedy = workspace.strict ? `without --strict, ${library.debian} is used` : installHint(library.debian);
    return `${name} was a wrapper for a system library: ${remedy}`;
  }
  const debian = debianPackagesFor(name);
  if (debian !== undefined) return installHint(debian);
  if (workspace.stacks.has(name)) return `"${name}" is a stack: name the packages in it that are needed`;

  const unseen = [...new Set(sources.flatMap(({ dir }) => [join(dir, name), join(dir, "..", name)]))].find(
    (folder) => manifestIn(folder, "manifest.xml") !== undefined,
  );
  if (unseen !== undefined) return `${unseen} is not searched, or is marked to be ignored: add it to ROS_PACKAGE_PATH`;
  const nearMatch = didYouMean(name, [...workspace.packages.keys(), ...PACKAGED_BY_DEBIAN]);
  return `${nearMatch === undefined ? "" : `${nearMatch} If not, `}add the folder that holds it to ROS_PACKAGE_PATH`;
}
