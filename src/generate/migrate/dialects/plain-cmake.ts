// The cmake format: targets that carry their own requirements, CTest, and a package config.
import { basename } from "node:path";
import { cmakeArgument } from "../../../listfiles/syntax.js";
import { call, callWith, ifBlock, paragraphs, section } from "../../emit/cmake-layout.js";
import { distinct } from "../targets.js";
import { topLevelPaths } from "../contents.js";
import { installContents, installTargets } from "./install.js";
import { compiles, hasMessages, type Dialect, type GtestCall, type Migration } from "../migration.js";
import { declareInterface, findPackages, installConfig, interfaceTarget, packageConfig } from "./package-config.js";
import { spell } from "../rules/references.js";
import { packageFlags, systemLibraries } from "../system-libraries.js";
import { calls, callsTo, mentions, once } from "../lookups.js";

const gtestTargets = new Map([
  ["gtest", ["GTest::GTest"]],
  ["gtest_main", ["GTest::Main"]],
]);

export function cmakeDialect(migration: Migration): Dialect {
  const { name, version, needs, self, interfaces } = migration;
  const common = spell(interfaceTarget(migration), migration);
  const usesGtest = calls(migration.listfiles, /^rosbuild_add_gtest/);
  return {
    testsEnabled: "BUILD_TESTING",
    common: [common],
    gtestLinks: ["GTest::GTest"],
    generators: [
      ...(hasMessages(migration) ? [`${self}_generate_messages`] : []),
      ...(interfaces.configs.length > 0 ? [`${self}_gencfg`] : []),
    ],
    generatedHeaders: "${PROJECT_BINARY_DIR}/include",
    includeDirs: `$<TARGET_PROPERTY:${common},INTERFACE_INCLUDE_DIRECTORIES>`,
    libraries: common,
    testCommands: { pyunit: "ros_add_pyunit", rostest: "ros_add_rostest", roslaunch_check: "ros_add_launch_check" },
    linkScope: (kind) => [kind === "library" ? "PUBLIC" : "PRIVATE"],
    foreignLink: (library) => {
      const found = needs.libraries.get(library);
      if (found?.isOfCatkin) return [];
      if (found !== undefined) return [`${found.pkg}::${found.target}`];
      return usesGtest ? gtestTargets.get(library) : undefined;
    },
    awaitGenerated: () => [],
    gtest: (test) => gtest(test, migration),
    testProgram: (target, isGtest) => [
      ...(isGtest ? [`target_link_libraries(${target} PRIVATE GTest::GTest)`] : []),
      ...(isExcluded(migration) ? [`set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL FALSE)`] : []),
    ],
    install: (libraries, programs) => [
      ...installTargets(libraries, `EXPORT ${self}Targets`, "DESTINATION lib"),
      ...installTargets(programs, `DESTINATION ${programFolder(migration)}`),
    ],
    heading: [`project(${name} VERSION ${version})`],
    opening: opening(migration, common, usesGtest),
    generation: generateCode(migration, common),
    closing: paragraphs(installRest(migration), installConfig(migration, common)),
    files: new Map([[`cmake/${name}Config.cmake`, packageConfig(migration)]]),
  };
}

/** CTest builds nothing, so test programs must be part of a plain build. */
const isExcluded = once(({ listfiles }: Migration) =>
  listfiles.statements.some(({ args }) => args.includes("EXCLUDE_FROM_ALL")),
);

/** ROS looks for a package's programs in a folder of its own, which also keeps namesakes apart. */
const programFolder = once(({ needs, targets, self }: Migration) => {
  const hasNamesake = distinct(targets).some(
    ({ keepsFileName, names, rename }) => keepsFileName && names.some((each) => rename(each) !== basename(each)),
  );
  return needs.usesRos || hasNamesake ? `lib/${self}` : "bin";
});

function opening(migration: Migration, common: string, usesGtest: boolean): string[] {
  const { python } = migration.contents;
  return paragraphs(
    ["include(CTest)", "include(CMakePackageConfigHelpers)"],
    [
      ...findPackages(migration),
      ...systemLibraries(migration).finds,
      ...(usesGtest ? ifBlock("BUILD_TESTING", ["find_package(GTest REQUIRED)"]) : []),
    ],
    compiles(migration.listfiles)
      ? [
          "set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)",
          "set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)",
          "set(CMAKE_INSTALL_RPATH ${CMAKE_INSTALL_PREFIX}/lib)",
          "set(CMAKE_INSTALL_RPATH_USE_LINK_PATH TRUE)",
          "",
          ...packageFlags(migration),
        ]
      : [],
    catkinLeftovers(migration),
    declareInterface(migration, common),
    callWith("ros_add_python", [], (python === undefined ? [] : topLevelPaths(python)).map(cmakeArgument)),
  );
}

/** What the package uses of the state that rosbuild got by loading catkin. */
function catkinLeftovers({ listfiles, contents }: Migration): string[] {
  const isShared = calls(listfiles, /^(add_library|add_subdirectory)$/) || mentions(listfiles, "BUILD_SHARED_LIBS");
  const finds = (name: string): boolean => callsTo(listfiles, "find_package").some(({ args }) => args[0] === name);
  return [
    ...(isShared || contents.testsSharedLibs
      ? ifBlock("NOT DEFINED BUILD_SHARED_LIBS", [
          'option(BUILD_SHARED_LIBS "Whether add_library() makes shared libraries" ON)',
        ])
      : []),
    ...(contents.testsSharedLibs
      ? ifBlock("BUILD_SHARED_LIBS", ["add_compile_definitions(ROS_BUILD_SHARED_LIBS=1)"])
      : []),
    ...(mentions(listfiles, "PYTHON_EXECUTABLE") ? ["find_program(PYTHON_EXECUTABLE python3 HINTS /usr/bin)"] : []),
    ...(mentions(listfiles, "GTEST_FOUND", "GTEST_LIBRARIES", "GTEST_INCLUDE_DIRS") && !finds("GTest")
      ? ["find_package(GTest)"]
      : []),
  ];
}

function generateCode(migration: Migration, common: string): string[] {
  const { messages, services, actions, configs } = migration.interfaces;
  const sections = [
    ...section("MESSAGES", messages.map(cmakeArgument)),
    ...section("SERVICES", services.map(cmakeArgument)),
    ...section("ACTIONS", actions.map(cmakeArgument)),
    ...section("DEPENDENCIES", migration.needs.allMessages),
  ];
  return [
    ...callWith("ros_generate_messages", [common], sections),
    ...callWith("ros_generate_configs", [common], configs.map(cmakeArgument)),
  ];
}

function gtest({ target, sources, timeout, condition }: GtestCall, migration: Migration): string[] {
  const test = [
    call("add_test", ["NAME", target], [`COMMAND ${target}`, `WORKING_DIRECTORY \${${migration.sourceVariable}}`]),
    ...(timeout === undefined ? [] : [`set_tests_properties(${target} PROPERTIES TIMEOUT ${timeout})`]),
  ];
  return [
    call("add_executable", [target], sources),
    ...(isExcluded(migration) ? [`set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL FALSE)`] : []),
    ...(condition === undefined ? test : ifBlock(condition, test)),
  ];
}

function installRest(migration: Migration): string[] {
  const [programs, share] = [programFolder(migration), `share/${migration.self}`];
  return [
    ...installContents(migration, {
      programs,
      libraries: "lib",
      headers: "include",
      python: "${PYTHON_INSTALL_DIR}",
      share,
    }),
    `install(FILES package.xml DESTINATION ${share})`,
    ...(migration.needs.usesRos
      ? [
          "# rosrun and roslaunch search only a prefix that has this file.",
          'install(CODE [[file(TOUCH "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/.catkin")]])',
        ]
      : []),
  ];
}
