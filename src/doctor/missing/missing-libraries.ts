// What a package's manifest asks of the system and does not get.
import { join } from "node:path";
import { installHint, availableOnDebian, isDebianInstalled } from "../../installed/debian.js";
import { libraryFlags } from "../../installed/library-flags.js";
import { hasModule } from "../../installed/pkg-config.js";
import { libraryNamed, libraryProviding } from "../../libraries/find-library.js";
import { KNOWN_LIBRARIES } from "../../libraries/known-libraries.js";
import { debianPackagesFor } from "../../libraries/ros-packages.js";
import { currentModule, modulesAskedFor } from "../../remedies/renamed-modules.js";
import { diagnostic, type Hint } from "../../system/diagnostic.js";
import { findProgram } from "../../system/files.js";
import { extendPath } from "../../system/paths.js";
import { rosRoot } from "../../system/places.js";
import { chooseExports } from "../../workspace/flags/exports.js";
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
    ...["cflags", "lflags"].flatMap((attribute) =>
      chooseExports(pkg, "cpp", attribute).flatMap(({ attributes, line }) => {
        const commands = attributes[attribute]?.match(/`[^`]*`|\$\([^)]*\)/g) ?? [];
        return commands.flatMap((command, index): Lack[] => {
          // The shell's status is that of the last command, and that of a pipe is its end's.
          const stops = isDependedOn && index === commands.length - 1 && !/[|;]/.test(command);
          const lack = (what: string, hint?: Hint): Lack =>
            diagnostic(stops ? "error" : "warning", needs(what), { file, line, hint });
          const program = /^(?:`|\$\()\s*([\w.+-]+)[\s`)]/.exec(command)?.[1];
          if (program !== undefined && !isRunnable(workspace, program))
            return [lack(`the program ${program}`, hintForProgram(program))];
          return modulesAskedFor(command)
            .filter((name) => currentModule(workspace, name) === undefined && !hasModule(workspace, name))
            .map((name) => ({ ...lack(`the pkg-config module ${name}`), wanted: { kind: "module", name } }));
        });
      }),
    ),
  ];
}

/** The check of tools speaks for pkg-config. */
function isRunnable({ env }: Workspace, program: string): boolean {
  const PATH = extendPath([join(rosRoot, "bin")], env.PATH);
  return (
    /^(pkg-config|cd|if|for|case|eval|exec|export|set|command|type)$/.test(program) ||
    findProgram(program, { PATH }) !== undefined
  );
}

/** A program such as `sdl-config` comes with its library. */
function hintForProgram(program: string): Hint {
  const name = program.replace(/-config$/, "");
  const library = libraryNamed(name) ?? libraryProviding(`${name}/`);
  const isWanted = library !== undefined && !library.debian.every(isDebianInstalled);
  return isWanted
    ? installHint(library.debian)
    : `"apt-file search bin/${program}" names the Debian package that has it`;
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
