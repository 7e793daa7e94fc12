// What both formats look for on the system, and the flags that both set for the whole package.
import { isBoostLibrary } from "../../libraries/find-library.js";
import { call, ifBlock, paragraphs, propertyItem, section } from "../emit/cmake-layout.js";
import { hasVariable, unquote } from "../../listfiles/variables.js";
import { carriedFlags, SUPPLIED } from "./carried.js";
import type { Migration } from "./migration.js";
import { calls, isAssigned, mentions } from "./lookups.js";

export interface SystemLibraries {
  /** The commands that find them. */
  readonly finds: readonly string[];
  /** What every target of the package links. */
  readonly links: readonly string[];
  /** The prefixes of the `_INCLUDE_DIRS` and `_LIBRARIES` variables that dependants need. */
  readonly offered: readonly string[];
}

export function findBoost(components: readonly string[]): string {
  return call("find_package", ["Boost", "CONFIG", "REQUIRED"], section("COMPONENTS", components));
}

export function boostComponents(args: readonly string[]): string[] {
  return args.flatMap((each) => unquote(each).split(/[, ]+/)).filter(isBoostLibrary);
}

/** With `allBoost`, the components that only some configurations link are looked for too. */
export function systemLibraries(migration: Migration, { allBoost = false } = {}): SystemLibraries {
  const { listfiles, needs, offered, carried, contents } = migration;
  const linked = listfiles.statements
    .filter(({ name, blocks }) => name === "rosbuild_link_boost" && (allBoost || blocks.length === 0))
    .flatMap(({ args }) => boostComponents(allBoost ? args.slice(1).flatMap(listfiles.values) : args.slice(1)))
    .filter((component) => !hasVariable(component));
  const sharedBoost = [...new Set(offered.boost)];
  const boost = [...new Set([...linked, ...sharedBoost])].sort();
  const modules = [...new Set([...needs.wrapped.modules, ...offered.modules])];
  const prefix = (module: string): string => module.toUpperCase().replace(/\W/g, "_");
  const usesBoost =
    boost.length > 0 || (contents.usesBoost && !needs.usesRos && calls(listfiles, /^rosbuild_add_boost_directories$/));
  return {
    finds: [
      ...(usesBoost ? [findBoost(boost)] : []),
      ...(contents.usesThreads || mentions(listfiles, "Threads::Threads", "CMAKE_THREAD_LIBS_INIT")
        ? ["find_package(Threads REQUIRED)"]
        : []),
      ...(modules.length > 0 ? ["find_package(PkgConfig REQUIRED)"] : []),
      ...modules.map((module) => `pkg_check_modules(${prefix(module)} REQUIRED IMPORTED_TARGET ${module})`),
    ],
    links: [
      ...(usesBoost && boost.length === 0 ? ["Boost::boost"] : []),
      ...sharedBoost.map((component) => `Boost::${component}`),
      ...(contents.usesThreads ? ["Threads::Threads"] : []),
      ...modules.map((module) => `PkgConfig::${prefix(module)}`),
      ...[...new Set([...needs.wrapped.libraries, ...carried.libraries])].map(propertyItem),
    ],
    offered: [...(sharedBoost.length > 0 ? ["Boost"] : []), ...modules.map(prefix)],
  };
}

export function packageFlags(migration: Migration): string[] {
  const { carried, contents, self, listfiles, targets } = migration;
  // A package that sets one of rosbuild's variables may be adding to it.
  const flags = (variable: string, command: string, words: string): string[] =>
    isAssigned(variable, migration)
      ? ifBlock(`NOT DEFINED ${variable}`, [`set(${variable} "${words}")`])
      : [`${command}(${words})`];
  const buildType = (name: string, words: string): string[] =>
    (mentions(listfiles, name) ? ["C", "CXX"] : []).map(
      (language) => `set(CMAKE_${language}_FLAGS_${name.toUpperCase()} "${words}")`,
    );
  // Some old code links only when it is optimised, and casts between pointer types freely.
  const defaults = [
    "# As under rosbuild.",
    ...ifBlock("NOT CMAKE_BUILD_TYPE", ["set(CMAKE_BUILD_TYPE RelWithDebInfo)"]),
    ...buildType("RelWithAsserts", "-O3"),
    ...buildType("Coverage", "-O0 -g --coverage"),
    ...flags("ROS_COMPILE_FLAGS", "add_compile_options", "-fno-strict-aliasing -pthread"),
    ...flags("ROS_LINK_FLAGS", "add_link_options", "-pthread"),
    // Plug-ins may call into the program that loads them.
    ...(targets.some(({ kind }) => kind === "program") ? ["set(CMAKE_ENABLE_EXPORTS ON)"] : []),
    ...(contents.usesPackageName ? [`add_compile_definitions(ROS_PACKAGE_NAME="${self}")`] : []),
  ];
  return paragraphs(defaults, migration.needs.hadRosbuildMessages ? MESSAGE_INCLUDES : [], carriedFlags(carried));
}

/** Unlike a forced include, this leaves a source's own #defines in front of the header. */
const MESSAGE_INCLUDES = [
  "# rosbuild's message headers brought ROS_INFO and ROS_ASSERT. Every header of gencpp's includes this one.",
  `file(GENERATE OUTPUT "${SUPPLIED}/ros/message_operations.h" CONTENT [[
#pragma GCC system_header
#include_next <ros/message_operations.h>
#include <limits>
#include <map>
#if __has_include(<ros/assert.h>)
#include <ros/assert.h>
#endif
]])`,
  `include_directories(BEFORE "${SUPPLIED}")`,
];
