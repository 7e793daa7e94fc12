import { join } from "node:path";
import { findSystemLibrary, SYSTEM_PREFIXES, systemCMakeFolders } from "../installed/system-folders.js";
import { libraryNamed, libraryWithModule } from "../libraries/find-library.js";
import { debianPackagesFor } from "../libraries/ros-packages.js";
import { replaceLibrary } from "../remedies/linker-rules.js";
import { type Diagnostic, diagnostic, type Place } from "../system/diagnostic.js";
import { findProgram, isFile, listFolder } from "../system/files.js";
import { installHint, isDebianInstalled } from "../installed/debian.js";
import { findCMakeConfig } from "../installed/installed-flags.js";
import { boostPackages, type Library } from "../libraries/known-libraries.js";
import { exportedModules } from "../workspace/flags/exports.js";
import type { Package } from "../workspace/package.js";
import { hasModule } from "../installed/pkg-config.js";
import { currentModule } from "../remedies/renamed-modules.js";
import { libraryFlags } from "../installed/library-flags.js";
import type { Workspace } from "../workspace/workspace.js";
import { type BuildFiles, type Call, isLiteral } from "./build-files.js";

/** Something that a package asks the system for, and that is not there. */
interface Lack {
  readonly what: string;
  readonly debian: readonly string[];
  /** What to do, where no Debian package is known. */
  readonly hint?: string;
}

const SEARCH_HINT = '"apt-cache search" or "apt-file search" finds its Debian package';

/** What a package's manifest and CMakeLists ask of the system and do not get. No command of theirs is run. */
export function missingLibraries(workspace: Workspace, { pkg, calls }: BuildFiles): Diagnostic[] {
  const report = (severity: Diagnostic["severity"], place: Place, lacks: readonly Lack[]): Diagnostic[] =>
    lacks.map(({ what, debian, hint = SEARCH_HINT }) =>
      diagnostic(severity, `${pkg.name} needs ${what}, which is not installed`, {
        ...place,
        hint: debian.length > 0 ? installHint(debian) : hint,
      }),
    );
  const { file, format, rosdeps } = pkg.manifest;
  const compiles = calls.some(({ name }) => /add_(executable|library)$/.test(name));
  return [
    // A <rosdep> may as well name a program that is needed only at run time.
    ...(format === "rosbuild" ? rosdeps : []).flatMap(({ name, line }) =>
      report(compiles && libraryNamed(name) ? "error" : "warning", { file, line }, rosdepLack(workspace, name)),
    ),
    ...exportedModules(pkg)
      .filter(({ name }) => currentModule(workspace, name) === undefined)
      .flatMap(({ name, line }) => report("error", { file, line }, moduleLack(workspace, name))),
    ...calls.flatMap((call) => report(call.isCertain ? "error" : "warning", call, callLacks(workspace, pkg, call))),
  ];
}

function callLacks(workspace: Workspace, pkg: Package, { name, args }: Call): Lack[] {
  const [first = "", ...rest] = args;
  const named = rest.filter(
    (each) => isLiteral(each) && !/^(REQUIRED|QUIET|COMPONENTS|IMPORTED_TARGET|[\d.]+)$/.test(each),
  );
  const modules = named.map((each) => each.replace(/[<>=].*/, "")).filter(Boolean);
  if (name === "rosbuild_link_boost") {
    return named.flatMap((each) => each.split(/[, ]+/)).flatMap((component) => boostLack(workspace, component));
  }
  if (!args.includes("REQUIRED") || !isLiteral(first)) return [];
  if (name === "pkg_check_modules") return modules.flatMap((module) => moduleLack(workspace, module));
  if (name === "pkg_search_module" && !modules.some((module) => hasModule(workspace, module))) {
    return modules.slice(0, 1).flatMap((module) => moduleLack(workspace, module));
  }
  return name === "find_package" && first !== "catkin" ? packageLack(workspace, pkg, first) : [];
}

function rosdepLack(workspace: Workspace, name: string): Lack[] {
  const what = `the system dependency ${name}`;
  if (workspace.settings.ignore.includes(name) || workspace.packages.has(name)) return [];
  const library = libraryNamed(name);
  if (library !== undefined) return isPresent(workspace, library) ? [] : [{ what, debian: library.debian }];

  const debian = name.replace(/^python-/, "python3-");
  const spellings = [debian, `${name}-dev`, `lib${name}-dev`];
  if (spellings.some(isDebianInstalled) || hasModule(workspace, name) || findProgram(name, workspace.env)) return [];
  // Most later keys are the names of Debian packages.
  return [{ what, debian: /^python3-|^lib.*-dev$/.test(debian) ? [debian] : debianPackagesFor(name) }];
}

function moduleLack(workspace: Workspace, module: string): Lack[] {
  if (hasModule(workspace, module)) return [];
  return [
    { what: `the pkg-config module ${module}`, debian: libraryWithModule(module)?.debian ?? debianPackagesFor(module) },
  ];
}

/** Asks the remedy that a build would ask, so that the two agree. */
function boostLack({ env, strict }: Workspace, component: string): Lack[] {
  if (env.ROS_BOOST_ROOT || !/^[\w-]+$/.test(component)) return [];
  const name = `boost_${component}`;
  const hasLibrary = (each: string): boolean => findSystemLibrary(each, env) !== undefined;
  if (hasLibrary(name)) return [];
  const what = `Boost's ${component} library`;
  if (replaceLibrary(name, hasLibrary) === undefined) return [{ what, debian: boostPackages(component) }];
  return strict ? [{ what, debian: [], hint: "without --strict, a remedy does without it" }] : [];
}

function packageLack(workspace: Workspace, pkg: Package, name: string): Lack[] {
  const what = `the CMake package ${name}`;
  const everywhere = { env: workspace.env, prefixes: [...workspace.prefixes, ...SYSTEM_PREFIXES] };
  if (workspace.env[`${name}_DIR`] || workspace.packages.has(name) || findCMakeConfig(everywhere, name)) return [];
  const library = libraryNamed(name);
  if (library !== undefined) return isPresent(workspace, library) ? [] : [{ what, debian: library.debian }];
  // Only running a find module could tell whether it succeeds.
  return hasFindModule(pkg, name) ? [] : [{ what, debian: debianPackagesFor(name) }];
}

function hasFindModule(pkg: Package, name: string): boolean {
  const subfolders = (folder: string): string[] => listFolder(folder).map((each) => join(folder, each));
  const near = [pkg.dir, join(pkg.dir, ".."), ...subfolders(pkg.dir), ...subfolders(join(pkg.dir, ".."))];
  return [...systemCMakeFolders(), ...near]
    .flatMap((folder) => ["", "Modules", "cmake", "cmake/Modules"].map((part) => join(folder, part)))
    .some((folder) => isFile(join(folder, `Find${name}.cmake`)));
}

function isPresent(workspace: Workspace, library: Library): boolean {
  return libraryFlags(workspace, library) !== undefined;
}
