import { basename, delimiter, dirname } from "node:path";
import { compileOption, type MacroContext } from "../../cmake/context-file.js";
import { pythonVersion, systemVariables, threadsLibrary } from "../../installed/catkin-facts.js";
import { findGtest, findGtestSources } from "../../installed/gtest.js";
import { SYSTEM_BIN, SYSTEM_PREFIX } from "../../installed/system-folders.js";
import type { Remedy } from "../../remedies/remedy.js";
import { findPrograms, isFile, isFolder } from "../../system/files.js";
import { memoised } from "../../system/memo.js";
import { BUILD_TREE, testResultsFolder } from "../../system/places.js";
import { shellCommand } from "../../system/shell.js";
import { dependencyOrder } from "../../workspace/dependency-graph.js";
import { exportedValues } from "../../workspace/flags/exports.js";
import { dependencyLinking } from "../../workspace/flags/flags.js";
import { closingGroup, forcedLibraries, unaskedArchives } from "../../workspace/flags/link-order.js";
import { languagePlugins, NATIVE_LANGUAGES } from "../../workspace/language-plugins.js";
import type { Package } from "../../workspace/package.js";
import { buildFolder } from "../build-folder.js";
import type { Session } from "../session.js";
import { remedyContext } from "./remedy-context.js";
import { findCMakeConfig } from "../../installed/installed-flags.js";
import { isPlainCMake, isProject } from "../../workspace/projects.js";
import { prefixesBelow } from "../environment.js";
import { ownPython } from "../../installed/interpreters.js";

/** What the macros are told, grouped by the setting that `--explain` names when one changes. */
export type ContextGroups = Readonly<
  Record<"flags" | "buildType" | "lastFlags" | "remedies" | "tools" | "places", MacroContext>
> & {
  readonly dependencies: { readonly MANIFESTS: readonly string[]; readonly PREFIXES: readonly string[] };
};

export async function contextGroups(
  session: Session,
  pkg: Package,
  remedies: readonly Remedy[],
): Promise<ContextGroups> {
  const { workspace, settings, env } = session;
  const manifests = dependencyOrder(workspace, [pkg]).flatMap((each) =>
    each.origin === "builtin" ? [] : each.manifest.file,
  );
  return {
    dependencies: { MANIFESTS: manifests, PREFIXES: prefixesBelow(workspace, pkg) },
    flags: isProject(pkg) ? projectContext(session, pkg) : await flagContext(session, pkg, remedies),
    buildType: { BUILD_TYPE: settings.buildType ?? "" },
    lastFlags: { STRICT: settings.strict, ...lastFlags(session) },
    remedies: remedyContext(remedies, buildFolder(pkg).supplied, workspace.settings.cxxFlags),
    tools: toolPlaces(session, undefined),
    places: {
      CONFIG_FOLDERS: configFolders(env, pkg),
      TEST_RESULTS_DIR: testResultsFolder(env),
    },
  };
}

async function flagContext({ workspace }: Session, pkg: Package, remedies: readonly Remedy[]): Promise<MacroContext> {
  const { flags, order } = await dependencyLinking(workspace, pkg);
  const archives = unaskedArchives(flags.libraries, order).filter(
    (file) => !remedies.some((remedy) => remedy.kind === "used-members" && remedy.archive === basename(file)),
  );
  return {
    INCLUDE_DIRS: flags.includeDirs.filter((folder) => !holdsOutdatedHeaders(folder)),
    CFLAGS_OTHER: shellCommand(flags.compileFlags),
    LIBRARY_DIRS: flags.libraryDirs,
    LIBRARIES: flags.libraries,
    LDFLAGS_OTHER: shellCommand([...flags.linkFlags, ...forcedLibraries(order, archives)]),
    LINK_GROUP: shellCommand(closingGroup(flags.libraries, order)),
  };
}

/** For cmake/catkin/project.cmake. Such a package finds its flags itself, with `find_package`. */
function projectContext({ workspace, settings }: Session, pkg: Package): MacroContext {
  // conda's catkin needs the modules of the Python beside it.
  const beside = ownPython(findCMakeConfig(workspace, "catkin")?.prefix ?? SYSTEM_PREFIX);
  return {
    PROJECT_TYPE: isPlainCMake(pkg) ? "cmake" : "catkin",
    CATKIN_PYTHON: settings.python === undefined ? (beside ?? "") : "",
  };
}

const toolPlaces = memoised((session: Session): MacroContext => {
  const { settings, env } = session;
  const gtest = findGtest(session.toolchain(), env);
  const [python = "python3"] = findPrograms(settings.python ?? "python3", {
    PATH: [SYSTEM_BIN, env.PATH].join(delimiter),
  });
  return {
    GTEST_INCLUDE_DIRS: gtest?.includeDirs ?? [],
    GTEST_LIBRARIES: gtest?.libraries ?? [],
    GTEST_SOURCES: findGtestSources(env) ?? "",
    BOOST_ROOT: env.ROS_BOOST_ROOT ?? env.BOOST_ROOT ?? "",
    PYTHON: python,
    PYTHON_VERSION: pythonVersion(python),
    THREADS_LIBRARY: threadsLibrary(env),
    SYSTEM_VARIABLES: systemVariables(env),
  };
});

/** Where `rosconfig.cmake` and `rostoolchain.cmake` may lie. The later one wins. */
export function configFolders(env: NodeJS.ProcessEnv, pkg: Package): string[] {
  return [env.TSBUILD_USER_ROS_ROOT ?? [], pkg.dir].flat();
}

/** Before ROS 1.2, headers were generated into `msg/cpp`. Manifests still export it, and some have it committed. */
function holdsOutdatedHeaders(folder: string): boolean {
  return /\/(msg|srv)\/cpp\/?$/.test(folder) && isFolder(folder) && isFile(`${dirname(folder)}_gen/generated`);
}

function lastFlags({ workspace }: Session): MacroContext {
  const { std, cxxFlags, linkFlags } = workspace.settings;
  const own = [...(std ? [`-std=${std}`] : []), ...cxxFlags];
  return {
    LAST_COMPILE_OPTIONS: own.length > 0 ? [compileOption(own, "CXX")] : [],
    LAST_LINK_ITEMS: linkFlags.length > 0 ? [shellCommand(linkFlags)] : [],
  };
}

/** The whole context. What this adds to the groups follows from manifests, so it is read only for a configure. */
export async function macroContext({ workspace }: Session, pkg: Package, groups: ContextGroups): Promise<MacroContext> {
  const exported = async (
    packages: readonly Package[],
    tag: string,
    attribute: string,
  ): Promise<[string, string][]> => {
    const found: [string, string][] = [];
    for (const each of packages.filter(({ origin }) => origin !== "builtin")) {
      for (const value of await exportedValues(workspace, each, tag, attribute)) found.push([each.name, value]);
    }
    return found;
  };
  const dependencies = dependencyOrder(workspace, [pkg]).filter((each) => each !== pkg);
  const languages = languagePlugins(workspace).filter(({ name }) => !NATIVE_LANGUAGES.includes(name));
  const plugins = [
    ...(await exported(languages, "roslang", "cmake")),
    ...(await exported(dependencies, "rosbuild", "cmake")),
  ];
  const modules = await exported(dependencies, "rosbuild", "cmake_directory");
  return {
    PACKAGE_NAME: pkg.name,
    PACKAGE_DIR: pkg.dir,
    TREE_NAME: BUILD_TREE,
    DEPENDENCIES: dependencies.map(({ name }) => name),
    ...Object.fromEntries(Object.values<MacroContext>(groups).flatMap((group) => Object.entries(group))),
    PLUGINS: plugins.map(([, file]) => file),
    MODULE_PACKAGES: modules.map(([name]) => name),
    MODULE_FOLDERS: modules.map(([, folder]) => folder),
  };
}
