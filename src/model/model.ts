/**
 * What a package builds and tests, whether its CMakeLists, its `tsbuild.json` or its folders said so.
 * Paths are relative to the package folder, or absolute when they lie outside it.
 */
export interface PackageModel {
  readonly name: string;
  readonly libraries: readonly Library[];
  readonly executables: readonly Executable[];
  readonly lispExecutables: readonly LispExecutable[];
  readonly tests: readonly Test[];
  /** `.msg` files to generate code for, apart from those that `actions` expand to. */
  readonly messages: readonly string[];
  readonly services: readonly string[];
  readonly actions: readonly string[];
  /** dynamic_reconfigure's `.cfg` scripts. */
  readonly configs: readonly string[];
  readonly downloads: readonly Download[];
  readonly archives: readonly Archive[];
}

/** What a compiled target adds to the flags that it gets from the package's dependencies. */
export interface Binary {
  readonly name: string;
  readonly sources: readonly string[];
  readonly includeDirs: readonly string[];
  /** `NAME` or `NAME=value`. */
  readonly definitions: readonly string[];
  readonly compileFlags: readonly string[];
  readonly linkFlags: readonly string[];
  /** Targets of this package, library names, or paths. */
  readonly links: readonly string[];
  /** Boost components, such as `thread`. */
  readonly boost: readonly string[];
  readonly openmp: boolean;
  /** The built file. Known once CMake has configured the package. */
  readonly output?: string;
}

export interface Library extends Binary {
  readonly type: "shared" | "static" | "module" | "swigpy";
  /** The name that a `swigpy` library is imported by, less its underscore. */
  readonly module?: string;
}

export interface Executable extends Binary {
  /** Built for the tests only, not by a plain build. */
  readonly testOnly: boolean;
  /** Compiled and linked against gtest. */
  readonly gtest: boolean;
}

export interface LispExecutable {
  readonly output: string;
  readonly system: string;
  readonly entryPoint: string;
}

interface TestCommon {
  /** Set by the `_labeled` macros and matched against `ROS_BUILD_TEST_LABEL`. */
  readonly label?: string;
  /** Expected to fail for now, so run only on request. */
  readonly future: boolean;
}

export type Test = TestCommon &
  (
    | { readonly kind: "gtest"; readonly executable: string; readonly timeout: number }
    | { readonly kind: "pyunit"; readonly file: string; readonly timeout: number }
    | { readonly kind: "rostest"; readonly file: string }
    | { readonly kind: "roslaunch-check"; readonly file: string; readonly env: Readonly<Record<string, string>> }
  );

export const DEFAULT_TEST_TIMEOUT = 60;

export interface Download {
  readonly url: string;
  readonly file: string;
  readonly md5?: string;
  /** Fetched for the tests only, not by a plain build. */
  readonly testOnly: boolean;
}

/** A tar file that is unpacked into its own folder. */
export interface Archive {
  readonly file: string;
  /** What exists once it is unpacked. */
  readonly unpacked: string;
  /** The target that needs it: `all`, `tests` or one of the package's own. Without one, nothing asks for it. */
  readonly target?: string;
}

export function emptyModel(name: string): PackageModel {
  return {
    name,
    libraries: [],
    executables: [],
    lispExecutables: [],
    tests: [],
    messages: [],
    services: [],
    actions: [],
    configs: [],
    downloads: [],
    archives: [],
  };
}
