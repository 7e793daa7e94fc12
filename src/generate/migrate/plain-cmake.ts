// The cmake format: targets that carry their own requirements, CTest, and a package config.
import { basename, join } from "node:path";
import { cmakeArgument } from "../../cmake/syntax.js";
import {
  call,
  callWith,
  fileText,
  ifBlock,
  optionItems,
  paragraphs,
  pathBelow,
  propertyItem,
  section,
} from "../layout.js";
import { claimName } from "../target-names.js";
import { headerFolders, installData, installFiles, installHeaders, prebuiltLibraries } from "./install.js";
import {
  calls,
  compiles,
  hasMessages,
  type Dependency,
  type Dialect,
  type GtestCall,
  type Migration,
} from "./migration.js";
import { spell } from "./references.js";
import { packageFlags, systemLibraries } from "./system-libraries.js";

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
    includeDirs: `$<TARGET_PROPERTY:${common},INTERFACE_INCLUDE_DIRECTORIES>`,
    libraries: common,
    testCommands: { pyunit: "ros_add_pyunit", rostest: "ros_add_rostest", roslaunch_check: "ros_add_launch_check" },
    linkScope: (kind) => [kind === "library" ? "PUBLIC" : "PRIVATE"],
    foreignLink: (library) => {
      const found = needs.libraries.get(library);
      return found === undefined
        ? usesGtest
          ? gtestTargets.get(library)
          : undefined
        : [`${found.pkg}::${found.target}`];
    },
    awaitGenerated: () => [],
    gtest: (test) => gtest(test, migration),
    testProgram: (target, isGtest) => [
      ...(isGtest ? [`target_link_libraries(${target} PRIVATE GTest::GTest)`] : []),
      ...(isExcluded(migration) ? [`set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL FALSE)`] : []),
    ],
    install: (libraries, programs) => [
      ...callWith(
        "install",
        [],
        libraries.length > 0 ? [...section("TARGETS", libraries), `EXPORT ${self}Targets`, "DESTINATION lib"] : [],
      ),
      ...callWith(
        "install",
        [],
        programs.length > 0 ? [...section("TARGETS", programs), `DESTINATION ${programFolder(migration)}`] : [],
      ),
    ],
    heading: [`project(${name} VERSION ${version})`],
    opening: opening(migration, common, usesGtest),
    generation: generateCode(migration, common),
    closing: paragraphs(installRest(migration), installConfig(migration, common)),
    files: new Map([[`cmake/${name}Config.cmake`, packageConfig(migration)]]),
  };
}

/** The target that carries the package's headers and dependencies. */
function interfaceTarget({ name, targets }: Migration): string {
  return claimName(`${name}_interface`, new Set(targets.flatMap(({ names, rename }) => names.map(rename))));
}

/** CTest builds nothing, so test programs must be part of a plain build. */
function isExcluded({ listfiles }: Migration): boolean {
  return listfiles.statements.some(({ args }) => args.includes("EXCLUDE_FROM_ALL"));
}

/** ROS looks for a package's programs in a folder of its own, which also keeps namesakes apart. */
function programFolder({ needs, targets, self }: Migration): string {
  const hasNamesake = targets.some(
    ({ keepsFileName, names, rename }) => keepsFileName && names.some((each) => rename(each) !== basename(each)),
  );
  return needs.usesRos || hasNamesake ? `lib/${self}` : "bin";
}

function packagesToFind(migration: Migration): Dependency[] {
  return [...migration.needs.packages, ...(hasMessages(migration) ? [{ name: "message_runtime" }] : [])];
}

function opening(migration: Migration, common: string, usesGtest: boolean): string[] {
  const { offered, sourceVariable, contents } = migration;
  const packages = packagesToFind(migration);
  const system = systemLibraries(migration);
  const catkinPackages = packages.filter(({ offers }) => offers === undefined).map(({ name }) => name);
  const migrated = packages.flatMap(({ name, offers }) =>
    offers === undefined ? [] : [...new Set([name, ...offers])].map((each) => `${name}::${each}`),
  );
  // The manifest's exports were for other packages only.
  const forDependants = (items: readonly string[]): string[] =>
    items.map(
      (item) => `"$<INSTALL_INTERFACE:${item.replace(/^"|"$/g, "").replace(/(?<!\$<1:\$)>/g, () => "$<ANGLE-R>")}>"`,
    );
  const prebuilt = prebuiltLibraries(migration);
  const libraries = offered.libraries.map((each) =>
    prebuilt.includes(each) ? `$<INSTALL_PREFIX>/lib/${basename(each)}` : each,
  );
  const offer = (what: string, items: readonly string[]): string[] =>
    callWith(`target_${what}`, [common, "INTERFACE"], items);
  const ownHeaders = headerFolders(migration).includes("include")
    ? [`"$<BUILD_INTERFACE:${pathBelow(sourceVariable, "include")}>"`]
    : [];
  return paragraphs(
    ["include(CTest)", "include(CMakePackageConfigHelpers)"],
    [
      ...packages.map(({ name }) => `find_package(${name} REQUIRED)`),
      ...system.finds,
      ...(usesGtest ? ifBlock("BUILD_TESTING", ["find_package(GTest REQUIRED)"]) : []),
    ],
    compiles(migration.listfiles)
      ? [
          "set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)",
          "set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)",
          "set(CMAKE_INSTALL_RPATH ${CMAKE_INSTALL_PREFIX}/lib)",
          "set(CMAKE_INSTALL_RPATH_USE_LINK_PATH TRUE)",
          ...packageFlags(migration),
        ]
      : [],
    [
      "# The headers and dependencies that every target of this package, and every user of it, needs.",
      `add_library(${common} INTERFACE)`,
      ...offer("include_directories", [
        ...ownHeaders,
        ...(headerFolders(migration).length > 0 || migration.needs.generatedHeaders
          ? ["$<INSTALL_INTERFACE:include>"]
          : []),
        ...forDependants(offered.includeDirs.filter((folder) => folder.startsWith("/")).map(propertyItem)),
        ...catkinPackages.map((name) => `\${${name}_INCLUDE_DIRS}`),
      ]),
      ...offer("compile_options", forDependants(optionItems(offered.compileFlags))),
      ...offer("link_directories", forDependants(offered.libraryDirs.map(propertyItem))),
      ...offer("link_options", forDependants(optionItems(offered.linkFlags))),
      ...offer("link_libraries", [
        ...migrated,
        ...catkinPackages.map((name) => `\${${name}_LIBRARIES}`),
        ...system.links,
        ...libraries.map((each) =>
          each.startsWith("$<") ? `"$<INSTALL_INTERFACE:${each}>"` : forDependants([propertyItem(each)]).join(),
        ),
      ]),
    ],
    callWith("ros_add_python", [], pythonPaths(contents.python).map(cmakeArgument)),
  );
}

function pythonPaths(python: Migration["contents"]["python"]): string[] {
  if (python === undefined) return [];
  const names = [
    ...python.packages.filter((name) => !name.includes(".")),
    ...python.modules.map((name) => `${name}.py`),
  ];
  return names.map((name) => join(python.root, name));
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
  return [
    ...installFiles("install", "PROGRAMS", migration.contents.scripts, programFolder(migration)),
    ...installFiles("install", "FILES", prebuiltLibraries(migration), "lib"),
    ...installHeaders(migration, "include"),
    ...installData(migration, `share/${migration.self}`, ["package.xml"]),
    ...(migration.needs.usesRos
      ? [
          "# rosrun and roslaunch search only a prefix that has this file.",
          'install(CODE [[file(TOUCH "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/.catkin")]])',
        ]
      : []),
  ];
}

function installConfig({ self }: Migration, common: string): string[] {
  const destination = `DESTINATION share/${self}/cmake`;
  return [
    `# For find_package() in other projects.`,
    `install(TARGETS ${common} EXPORT ${self}Targets)`,
    call("install", ["EXPORT", `${self}Targets`], [`NAMESPACE ${self}::`, destination]),
    call("write_basic_package_version_file", [`${self}ConfigVersion.cmake`], ["COMPATIBILITY SameMajorVersion"]),
    call(
      "install",
      [],
      [`FILES cmake/${self}Config.cmake \${PROJECT_BINARY_DIR}/${self}ConfigVersion.cmake`, destination],
    ),
  ];
}

/** `<package>::<package>` is the library of that name if there is one, and otherwise stands for all that is offered. */
function packageConfig(migration: Migration): string {
  const { name, offeredLibraries, listfiles } = migration;
  const finds = [
    ...packagesToFind(migration).map((each) => `find_package(${each.name} REQUIRED)`),
    ...systemLibraries(migration, { allBoost: true }).finds,
    ...(calls(listfiles, /^rosbuild_add_openmp_flags$/) ? ["find_package(OpenMP REQUIRED)"] : []),
  ];
  const targets = [...offeredLibraries, interfaceTarget(migration)].map((each) => `${name}::${each}`);
  return fileText(
    paragraphs(
      [
        ...(finds.length > 0 ? ["include(CMakeFindDependencyMacro)"] : []),
        ...finds.map((each) =>
          each.replace("find_package", "find_dependency").replace(/^(find_dependency\(.*?) REQUIRED/s, "$1"),
        ),
      ],
      [`include("\${CMAKE_CURRENT_LIST_DIR}/${name}Targets.cmake")`, call("set", [`${name}_LIBRARIES`], targets)],
      ifBlock(`NOT TARGET ${name}::${name}`, [
        `add_library(${name}::${name} INTERFACE IMPORTED)`,
        `target_link_libraries(${name}::${name} INTERFACE \${${name}_LIBRARIES})`,
      ]),
    ),
  );
}
