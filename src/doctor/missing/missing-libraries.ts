// What a package's manifest asks of the system and does not get.
import { installHint, availableOnDebian, isDebianInstalled } from "../../installed/debian.js";
import { libraryFlags } from "../../installed/library-flags.js";
import { hasModule } from "../../installed/pkg-config.js";
import { libraryNamed } from "../../libraries/find-library.js";
import { KNOWN_LIBRARIES } from "../../libraries/known-libraries.js";
import { debianPackagesFor } from "../../libraries/ros-packages.js";
import { currentModule } from "../../remedies/renamed-modules.js";
import { diagnostic, type Hint } from "../../system/diagnostic.js";
import { findProgram } from "../../system/files.js";
import { exportedModules } from "../../workspace/flags/exports.js";
import type { Package } from "../../workspace/package.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Lack } from "../outline.js";

/** Only a package that depends on this one has its exports expanded, so `isDependedOn` decides whether a build fails. */
export function missingLibraries(workspace: Workspace, pkg: Package, isDependedOn: boolean): Lack[] {
  const { file, format, rosdeps } = pkg.manifest;
  const needs = (what: string): string => `${pkg.name} needs ${what}, which is not installed`;
  return [
    // No build reads a <rosdep>. Where one is really needed, a header or a library is missed too.
    ...(format === "rosbuild" ? rosdeps : []).flatMap(({ name, line }) => {
      const hint = hintForRosdep(workspace, name);
      return hint === undefined
        ? []
        : diagnostic("warning", needs(`the system dependency ${name}`), { file, line, hint });
    }),
    ...exportedModules(pkg)
      .filter(({ name }) => currentModule(workspace, name) === undefined && !hasModule(workspace, name))
      .map(({ name, line }): Lack => ({
        ...diagnostic(isDependedOn ? "error" : "warning", needs(`the pkg-config module ${name}`), { file, line }),
        wanted: { kind: "module", name },
      })),
  ];
}

/** Undefined if it is there. */
function hintForRosdep(workspace: Workspace, name: string): Hint | undefined {
  if (workspace.settings.ignore.includes(name) || workspace.packages.has(name)) return undefined;
  const library = libraryNamed(name);
  if (library !== undefined) {
    return libraryFlags(workspace, library) === undefined ? (library.advice ?? installHint(library.debian)) : undefined;
  }
  const debian = name.replace(/^python-/, "python3-");
  const spellings = [debian, `${name}-dev`, `lib${name}-dev`];
  if (spellings.some(isDebianInstalled) || hasModule(workspace, name) || findProgram(name, workspace.env))
    return undefined;
  const ofRos = debianPackagesFor(name);
  if (ofRos.length > 0) return installHint(ofRos);
  // Many keys were the names of Debian packages, but one that is gone would spoil the whole line of apt-get.
  const isListed = (each: string): boolean => KNOWN_LIBRARIES.some((known) => known.debian.includes(each));
  const found = spellings.find(isListed) ?? availableOnDebian(spellings, workspace.env);
  return found ? installHint(found) : `"apt-cache search ${name}" lists candidates`;
}
