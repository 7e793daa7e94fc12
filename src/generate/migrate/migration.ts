// What is known of a package that is leaving rosbuild, and what a format must supply to receive it.
import type { Diagnostic } from "../../system/diagnostic.js";
import type { Interfaces } from "../infer/interfaces.js";
import type { Listfiles, Statement } from "../../listfiles/listfiles.js";
import type { Target, TargetKind } from "./targets.js";
import type { Carried } from "./carried.js";
import type { Usage } from "../infer/exported-usage.js";
import type { Contents } from "./contents.js";
import { calls } from "./lookups.js";

export interface Dependency {
  readonly name: string;
  /** For a rosbuild package, which is taken to be migrated too: the libraries that it offers. */
  readonly offers?: readonly string[];
  /** It is a plain CMake package already. */
  readonly isPlainCMake?: boolean;
}

/** A library that a dependency builds. */
export interface ForeignLibrary {
  /** Its package is a catkin package already, and so offers variables in place of targets. */
  readonly isOfCatkin: boolean;
  readonly pkg: string;
  readonly target: string;
  readonly offered: boolean;
}

/** The system libraries that retired wrapper packages stood for. */
export type Wrapped = Pick<Usage, "modules" | "libraries">;

export interface Needs {
  /** The packages that CMake must find. */
  readonly packages: readonly Dependency[];
  /** The packages that only running needs. */
  readonly runtime: readonly string[];
  /** The packages whose messages this one's embed directly, and those that they embed at any depth. */
  readonly messages: readonly string[];
  readonly allMessages: readonly string[];
  /** By the name that they have under rosbuild. */
  readonly libraries: ReadonlyMap<string, ForeignLibrary>;
  readonly wrapped: Wrapped;
  /** Whether compiling must wait for generated headers, this package's or another's. */
  readonly generatedHeaders: boolean;
  /** Whether some message headers were rosbuild's, this package's or another's, and the array fields of those. */
  readonly hadRosbuildMessages: boolean;
  readonly arrayFields: ReadonlySet<string>;
  readonly usesRos: boolean;
  readonly versionOf: (kind: "package" | "stack", name: string) => string | undefined;
  /** The folder that a package offers to `rosbuild_include`, relative to it. */
  readonly moduleFolderOf: (name: string) => string | undefined;
}

export interface Migration {
  readonly name: string;
  readonly version: string;
  /** How the CMake files spell the package's name, and the variable that holds its folder. */
  readonly self: string;
  readonly sourceVariable: string;
  readonly listfiles: Listfiles;
  readonly targets: readonly Target[];
  /** Those that the CMake files ask to generate. */
  readonly interfaces: Interfaces;
  readonly contents: Contents;
  readonly needs: Needs;
  /** What the manifest exports, less the package's own libraries, which are `offeredLibraries`. */
  readonly offered: Usage;
  readonly offeredLibraries: readonly string[];
  readonly carried: Carried;
  /** About a file of the package. */
  readonly warnOf: (path: string, message: string, hint?: string) => void;
  readonly report: (severity: Diagnostic["severity"], statement: Statement, message: string, hint?: string) => void;
}

export interface GtestCall {
  readonly target: string;
  readonly sources: readonly string[];
  readonly timeout?: string;
  /** The test runs only under this condition. Its program exists regardless. */
  readonly condition?: string;
}

/** Names and arguments are CMake text. Each list of lines has one item for each command. */
export interface Dialect {
  /** The variable that turns tests on. */
  readonly testsEnabled: string;
  /** The target that builds what tests need. Without one, a plain build does. */
  readonly testsTarget?: string;
  /** What every target links, to get the package's dependencies. */
  readonly common: readonly string[];
  /** What a gtest must link besides. */
  readonly gtestLinks: readonly string[];
  /** The targets that generate code from messages and `.cfg` files. */
  readonly generators: readonly string[];
  /** The folder that generated headers are written below. */
  readonly generatedHeaders: string;
  /** What stands for the `<package>_INCLUDE_DIRS` and `<package>_LIBRARIES` of rosbuild. */
  readonly includeDirs: string;
  readonly libraries: string;
  readonly testCommands: Readonly<Record<"pyunit" | "rostest" | "roslaunch_check", string>>;
  /** The keyword, if any, that starts the items of `target_link_libraries`. */
  linkScope(kind: TargetKind): string[];
  /** How to link a library that the CMake files name, when the format knows it better. */
  foreignLink(name: string): string[] | undefined;
  awaitGenerated(target: string): string[];
  gtest(test: GtestCall): string[];
  testProgram(target: string, gtest: boolean): string[];
  install(libraries: readonly string[], programs: readonly string[]): string[];
  /** What follows `project()`, what stands for `rosbuild_init()`, for code generation, and what ends the file. */
  readonly heading: readonly string[];
  readonly opening: readonly string[];
  readonly generation: readonly string[];
  readonly closing: readonly string[];
  /** The format's other files, relative to the package. */
  readonly files: ReadonlyMap<string, string>;
}

export function hasMessages({ interfaces }: Pick<Migration, "interfaces">): boolean {
  return interfaces.messages.length + interfaces.services.length + interfaces.actions.length > 0;
}

export function compiles(listfiles: Listfiles): boolean {
  return calls(listfiles, /add_(executable|library|swigpy_library|gtest)/);
}
