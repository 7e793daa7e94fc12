// Foretells what CMake would make of a package, from its text and from what is installed.
import { join } from "node:path";
import { CMAKE_LISTS } from "../../listfiles/listfiles.js";
import { configFolders } from "../../make/steps/macro-context.js";
import { diagnostic } from "../../system/diagnostic.js";
import { isFile } from "../../system/files.js";
import { BUILD_TREE, rosRoot } from "../../system/places.js";
import type { Package } from "../../workspace/package.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Inheritance } from "../inheritance.js";
import type { Machine } from "../machine.js";
import { emptyOutline, isKnown, UNKNOWN, type Outline } from "../outline.js";
import { catkinCommands } from "./catkin-commands.js";
import { packageCommands } from "./find-package.js";
import { projectCommands } from "./project-commands.js";
import { Reader } from "./reader.js";
import type { Handlers, Reading } from "./reading.js";
import { Scope } from "./cmake-scope.js";
import { searchCommands } from "./search-commands.js";
import { targetCommands } from "./target-commands.js";
import { forgetResults, mayAppear, readFolder, variableCommands } from "./variable-commands.js";

export interface ReadRequest {
  readonly workspace: Workspace;
  readonly machine: Machine;
  readonly pkg: Package;
  readonly inheritance: Inheritance;
  readonly willBeBuilt: (file: string) => boolean;
  readonly cmakeArgs: readonly string[];
  /** A Makefile does unknown work before CMake runs. */
  readonly followsMake?: boolean;
  /** That Makefile may not come to the CMakeLists at all. */
  readonly mayGoUnused?: boolean;
  /** In place of the CMakeLists.txt. */
  readonly description?: { readonly file: string; readonly text: string };
}

const otherCommands: Handlers = [
  // These bear on nothing that is checked.
  [
    /^(cmake_(minimum_required|policy)|install|export|mark_as_advanced|enable_(testing|language)|add_test|set_tests_properties|source_group|target_compile_features|include_(guard|regular_expression)|add_file_dependencies|find_package_message|rosbuild_(add_(pyunit|rostest|roslaunch_check|lisp|boost_directories)\w*|make_distribution|download_test_data|catkinize))$/,
    () => undefined,
  ],
  [
    /^(math|get_\w+|try_(compile|run)|check_\w+|site_name|processorcount|rosbuild_(get|check|count)_\w+)$/,
    forgetResults,
  ],
  [
    /^(qt\d_\w+|protobuf_generate\w*)$/,
    (reading, words, name) => {
      reading.outline.mentions.push(...words);
      forgetResults(reading, words.slice(0, name.startsWith("qt") ? 1 : 2));
      if (name.endsWith("use_modules")) reading.folder.flags.push(UNKNOWN);
    },
  ],
  [
    /^(cmake_)?parse_arguments$/,
    ({ scope }, [first = "", , third = ""]) =>
      void scope.doubtfulPrefixes.push(`${first === "PARSE_ARGV" ? third : first}_`.toLowerCase()),
  ],
  [
    /^rosbuild_include$/,
    async ({ reader, outline, scope, inherited }, [pkg = "", module = ""]) => {
      if (module === "cfgbuild") outline.generates.add("cfg");
      if (/^(cfg|action)build$/.test(module)) return;
      const folder = scope.stated(`TSBUILD_MODULES_${pkg}`) ?? UNKNOWN;
      if (scope.stated(`TSBUILD_MODULES_${pkg}`) === undefined && isKnown(pkg) && !inherited.flags.includes(UNKNOWN)) {
        const hint = `depend on ${pkg}, whose manifest must export <rosbuild cmake_directory="…"/>`;
        reader.stop(`${outline.pkg.name} includes the CMake module ${module} of ${pkg}, which no dependency exports`, {
          hint,
        });
      }
      const file = join(folder, `${module}.cmake`);
      if (!isKnown(file) || !isFile(file)) return reader.passOver(`the CMake module ${module} of ${pkg}`);
      scope.set("CMAKE_MODULE_PATH", [...scope.list("CMAKE_MODULE_PATH"), folder]);
      await reader.readFile(file);
    },
  ],
  [
    /^/,
    (reading, words, name) => {
      reading.reader.passOver(`what ${name}() does`);
      reading.outline.mentions.push(...words);
      reading.folder.flags.push(UNKNOWN);
      forgetResults(reading, words);
    },
  ],
];

const HANDLERS = [
  ...variableCommands,
  ...catkinCommands,
  ...packageCommands,
  ...searchCommands,
  ...targetCommands,
  ...projectCommands,
  ...otherCommands,
];

/** As in a build, a newer version is taken only where CMake would otherwise stop. */
export async function readOutline(request: ReadRequest): Promise<Outline> {
  const { outline, hasNewer } = await read(request, false);
  const stops = outline.problems.some(({ severity }) => severity === "error");
  return stops && hasNewer && !request.workspace.strict ? (await read(request, true)).outline : outline;
}

async function read(request: ReadRequest, takesNewer: boolean): Promise<Reading> {
  const { workspace, machine, pkg, inheritance, willBeBuilt, followsMake = false, description } = request;
  const outline = emptyOutline(pkg);
  const scope = firstScope(request);
  const reader = new Reader(outline, scope, {
    follow: (written, words) => {
      const name = todaysName(written);
      return HANDLERS.find(([names]) => names.test(name))?.[1](reading, words, name);
    },
    mayAppear: (path) => mayAppear(reading, path),
    isInstalled: (file) => machine.isInstalled(file),
  });
  const folder = { flags: [], links: [], targets: [], isExcluded: false };
  const reading: Reading = {
    ...{ workspace, machine, outline, reader, scope, willBeBuilt, takesNewer, folder, inherited: inheritance },
    ...{ vouched: new Set(), failures: new Map(), hasNewer: false },
  };
  outline.writesUnseen = followsMake;
  const toolchainFiles = configFolders(workspace.env, pkg).map((each) => join(each, "rostoolchain.cmake"));
  const isCross =
    toolchainFiles.some(isFile) ||
    [...request.cmakeArgs, ...Object.keys(workspace.env)].some((word) => word.includes("CMAKE_TOOLCHAIN_FILE"));
  if (isCross) reader.passOver("what a toolchain file changes");
  reader.doubts = Number(isCross || request.mayGoUnused === true);
  await readFolder(reading, folder, description?.file ?? join(pkg.dir, CMAKE_LISTS), description?.text);
  for (const { name, kind, sources, isCertain, file, line } of outline.targets) {
    if (sources.length > 0 || kind === "interface" || !isCertain || !outline.isComplete || outline.writesUnseen)
      continue;
    const hint = "restore the files that its pattern or variable should name, or take the target out";
    outline.problems.push(
      diagnostic("error", `the target ${name} of ${pkg.name} has no sources`, { file, line, hint }),
    );
  }
  return reading;
}

function todaysName(name: string): string {
  if (name === "rospack") return "rosbuild_init";
  return name.replace(/^rospack_|^(?=(gen(msg|srv)|find_ros_(package|stack)|get_(msgs|srvs))$)/, "rosbuild_");
}

function firstScope({ workspace, machine, pkg, inheritance, cmakeArgs, followsMake }: ReadRequest): Scope {
  const scope = new Scope({ ...workspace.env, ROS_ROOT: rosRoot, ROS_PACKAGE_PATH: workspace.searchPath.join(":") });
  const tree = join(pkg.dir, BUILD_TREE);
  const unset =
    "WIN32 APPLE MSVC MINGW CYGWIN ANDROID BORLAND XCODE MSYS CMAKE_MODULE_PATH CMAKE_HOST_WIN32 CMAKE_HOST_APPLE";
  for (const name of unset.split(" ")) scope.set(name, undefined);
  const values = {
    ...{ UNIX: "1", LINUX: UNKNOWN, CMAKE_HOST_UNIX: "1", CMAKE_SYSTEM_NAME: "Linux", CMAKE_HOST_SYSTEM_NAME: "Linux" },
    ...{
      CMAKE_SOURCE_DIR: pkg.dir,
      CMAKE_CURRENT_SOURCE_DIR: pkg.dir,
      PROJECT_SOURCE_DIR: pkg.dir,
      CMAKE_HOME_DIRECTORY: pkg.dir,
    },
    ...{ CMAKE_BINARY_DIR: tree, CMAKE_CURRENT_BINARY_DIR: tree, PROJECT_BINARY_DIR: tree, PROJECT_NAME: "Project" },
    ...{
      CMAKE_INSTALL_PREFIX: "/usr/local",
      CMAKE_THREAD_LIBS_INIT: "-pthread",
      CMAKE_DL_LIBS: "dl",
      CMAKE_COMMAND: "cmake",
    },
    ...{
      CMAKE_C_FLAGS: workspace.env.CFLAGS ?? "",
      CMAKE_CXX_FLAGS: workspace.env.CXXFLAGS ?? "",
      ROS_COMPILE_FLAGS: "",
    },
    ...{ CMAKE_EXE_LINKER_FLAGS: workspace.env.LDFLAGS ?? "", CMAKE_SHARED_LINKER_FLAGS: workspace.env.LDFLAGS ?? "" },
    TSBUILD_FIRST_FILES: [join(pkg.dir, "rosconfig.cmake")].filter(isFile).concat(inheritance.plugins),
  };
  for (const [name, value] of [...machine.facts, ...Object.entries(values)]) scope.set(name, value);
  for (const [name, folder] of inheritance.moduleFolders) scope.set(`TSBUILD_MODULES_${name}`, folder);
  for (const argument of cmakeArgs) {
    const [, name, value] = /^-D([^:=]+)(?::\w+)?=(.*)$/s.exec(argument) ?? [];
    if (name === undefined) continue;
    scope.variables.delete(name);
    scope.set(`CACHE{${name}}`, value);
  }
  scope.isOpaque = Boolean(followsMake);
  return scope;
}
