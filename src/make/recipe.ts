// Decides from a package's files how it gets built.
import { join } from "node:path";
import { diagnostic, diagnosticsOf, type Diagnostic, type InstallHint } from "../system/diagnostic.js";
import { isFile, isWritable, listFolder } from "../system/files.js";
import { shellWords } from "../system/shell.js";
import { readText } from "../system/text.js";
import type { Package } from "../workspace/package.js";
import { installHint } from "../installed/debian.js";
import { findCMakeConfig } from "../installed/installed-flags.js";
import { sourcedSpaceOf } from "../workspace/projects.js";
import type { Workspace } from "../workspace/workspace.js";

export type CMakeRecipe =
  | { readonly kind: "cmake"; readonly args: readonly string[] }
  /** From `tsbuild.json`. */
  | { readonly kind: "described"; readonly args: readonly string[] };

/** The ways in which a user leaves a package out. */
export type PackageChoice = "--skip" | "ROS_BUILD_BLACKLIST" | "ROS_NOBUILD";

/** How a package gets built, or why it does not. */
export type Recipe =
  | CMakeRecipe
  | { readonly kind: "make" }
  | {
      readonly kind: "prebuilt" | "nothing-to-build" | "skipped";
      readonly reason: string;
      readonly choice?: PackageChoice;
    }
  /** It has a build that tsbuild does not carry out, though the user has not left it out. */
  | { readonly kind: "prebuilt" | "skipped"; readonly reason: string; readonly remedy: string }
  | { readonly kind: "impossible"; readonly diagnostics: readonly Diagnostic[] };

export const BLACKLISTED: Recipe = {
  kind: "skipped",
  reason: "it holds ROS_BUILD_BLACKLIST",
  choice: "ROS_BUILD_BLACKLIST",
};
const NOT_TO_BUILD: Recipe = { kind: "prebuilt", reason: "it holds ROS_NOBUILD", choice: "ROS_NOBUILD" };

const MAKEFILES = ["GNUmakefile", "makefile", "Makefile"];

/** `named` says that the user asked for this very package, who must then hear of it if it cannot be built. */
export function recipeFor(workspace: Workspace, pkg: Package, named: boolean): Recipe {
  if (pkg.origin !== "source") return { kind: "prebuilt", reason: "it is installed" };
  const files = new Set(listFolder(pkg.dir));
  const marked = markedRecipe(pkg, files);
  if (marked !== undefined) return marked;

  const unable = (reason: string, hint: string | InstallHint): Recipe =>
    named
      ? impossible(diagnostic("error", `${pkg.name} cannot be built: ${reason}`, { file: pkg.manifest.file, hint }))
      : { kind: "prebuilt", reason, remedy: typeof hint === "string" ? hint : hint.text };
  // A folder that can be listed shows its manifest at least.
  if (files.size === 0) return unable("its folder cannot be read", "check the folder's permissions");
  if (pkg.manifest.format === "catkin") {
    const space = sourcedSpaceOf(workspace, pkg);
    const remedy = "to build it here, take that space off CMAKE_PREFIX_PATH";
    if (space !== undefined) return { kind: "prebuilt", reason: `${space} provides it`, remedy };
    const obstacle = projectObstacle(workspace, pkg, files);
    return obstacle ? unable(...obstacle) : { kind: "cmake", args: [] };
  }
  const recipe = recipeFromFiles(pkg.dir, files);
  if (recipe === undefined)
    return { kind: "nothing-to-build", reason: "it has no Makefile, CMakeLists.txt or tsbuild.json" };
  return isWritable(pkg.dir) ? recipe : unable("its folder is read-only", "work on a writable copy");
}

function projectObstacle(
  workspace: Workspace,
  { manifest: { buildType = "catkin" } }: Package,
  files: ReadonlySet<string>,
): [reason: string, hint: string | InstallHint] | undefined {
  if (buildType !== "catkin" && buildType !== "cmake") {
    return [`its build type is ${buildType}`, "build it with its own tool, and put the result on CMAKE_PREFIX_PATH"];
  }
  if (!files.has("CMakeLists.txt")) return ["it is a catkin package with no CMakeLists.txt", "give it one"];
  const lacksCatkin = buildType === "catkin" && findCMakeConfig(workspace, "catkin") === undefined;
  return lacksCatkin ? ["it is a catkin package, and catkin is not installed", installHint("catkin")] : undefined;
}

/** The recipe of a package that the user has marked to be left alone. */
export function markedRecipe(
  { dir }: Package,
  files: ReadonlySet<string> = new Set(listFolder(dir)),
): Recipe | undefined {
  if (files.has("ROS_BUILD_BLACKLIST")) return BLACKLISTED;
  return files.has("ROS_NOBUILD") ? NOT_TO_BUILD : undefined;
}

/** The file that Make would read in a folder. */
export function makefileIn(dir: string): string | undefined {
  return MAKEFILES.map((name) => join(dir, name)).find(isFile);
}

function impossible(...diagnostics: Diagnostic[]): Recipe {
  return { kind: "impossible", diagnostics };
}

function recipeFromFiles(dir: string, files: ReadonlySet<string>): Recipe | undefined {
  const makefile = makefileIn(dir);
  let text: string;
  try {
    text = makefile === undefined ? "" : readText(makefile);
  } catch (error) {
    return impossible(...diagnosticsOf(error));
  }
  const args = standardMakefileArgs(text);
  if (args === undefined) return { kind: "make" };
  return cmakeRecipe(files, args);
}

/** The recipe of a package whose Makefile, if any, is out of the picture. */
export function cmakeRecipe(files: ReadonlySet<string>, args: readonly string[]): CMakeRecipe | undefined {
  if (files.has("CMakeLists.txt")) return { kind: "cmake", args };
  return files.has("tsbuild.json") ? { kind: "described", args } : undefined;
}

/** The `EXTRA_CMAKE_FLAGS` of a Makefile that does nothing but run CMake. Any other Makefile needs Make. */
function standardMakefileArgs(text: string): string[] | undefined {
  // Someone ran cmake in the package folder and committed the result over the real Makefile.
  if (text.startsWith("# CMAKE generated file")) return [];
  let args: string[] = [];
  for (const line of text.replaceAll("\\\n", " ").split("\n")) {
    const statement = line.replace(/#.*/, "").trim();
    const flags = /^(?:export\s+)?EXTRA_CMAKE_FLAGS\s*([:+]?)=([^$`]*)$/.exec(statement);
    if (flags) args = [...(flags[1] === "+" ? args : []), ...shellWords(flags[2] ?? "")];
    else if (statement !== "" && !/^include\s+\$[({].*[)}](\/core)?(\/mk)?\/cmake\.mk$/.test(statement))
      return undefined;
  }
  return args;
}
