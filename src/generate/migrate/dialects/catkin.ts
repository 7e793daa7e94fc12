// The catkin format.
import { basename, dirname, relative } from "node:path";
import { cmakeArgument } from "../../../listfiles/syntax.js";
import { isFolder } from "../../../system/files.js";
import {
  call,
  callWith,
  fileText,
  ifBlock,
  optionItems,
  paragraphs,
  pathBelow,
  section,
  tallCall,
} from "../../emit/cmake-layout.js";
import type { Python } from "../contents.js";
import { headerFolders, installContents, installTargets, ownHeaderFolders, prebuiltLibraries } from "./install.js";
import { installEach, installFiles, isInstallable } from "./install-files.js";
import { compiles, hasMessages, type Dialect, type GtestCall, type Migration } from "../migration.js";
import { spell } from "../rules/references.js";
import { packageFlags, systemLibraries } from "../system-libraries.js";
import { calls } from "../lookups.js";

export function catkinDialect(migration: Migration): Dialect {
  const { name, needs, contents, offered, self } = migration;
  const generators = [`\${${self}_EXPORTED_TARGETS}`, "${catkin_EXPORTED_TARGETS}"];
  const files = new Map<string, string>();
  if (contents.python !== undefined) files.set("setup.py", setupPy(contents.python));
  if (offered.compileFlags.length > 0) {
    files.set(
      `cmake/${name}-extras.cmake`,
      fileText([call("add_compile_options", [], optionItems(offered.compileFlags))]),
    );
  }
  return {
    testsEnabled: "CATKIN_ENABLE_TESTING",
    testsTarget: "tests",
    common: ["${catkin_LIBRARIES}", ...systemLibraries(migration).links],
    gtestLinks: [],
    generators: needs.generatedHeaders ? generators : [],
    generatedHeaders: "${CATKIN_DEVEL_PREFIX}/include",
    includeDirs: "${catkin_INCLUDE_DIRS}",
    libraries: "${catkin_LIBRARIES}",
    testCommands: { pyunit: "catkin_add_pyunit", rostest: "add_rostest", roslaunch_check: "roslaunch_add_file_check" },
    linkScope: () => [],
    foreignLink: (library) => {
      const found = needs.libraries.get(library);
      return found && (found.offered ? [] : [found.target]);
    },
    awaitGenerated: (target) => callWith("add_dependencies", [target], needs.generatedHeaders ? generators : []),
    gtest: (test) => gtest(test, migration),
    testProgram: (target, isGtest) => [
      `set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL TRUE)`,
      `add_dependencies(tests ${target})`,
      ...(isGtest ? [`target_link_libraries(${target} \${GTEST_LIBRARIES})`] : []),
    ],
    install: (libraries, programs) => [
      ...installTargets(libraries, "DESTINATION ${CATKIN_PACKAGE_LIB_DESTINATION}"),
      ...installTargets(programs, "DESTINATION ${CATKIN_PACKAGE_BIN_DESTINATION}"),
    ],
    heading: [`project(${name})`],
    opening: opening(migration),
    generation: paragraphs(...generateCode(migration), [catkinPackage(migration)]),
    closing: installRest(migration),
    files,
  };
}

function opening(migration: Migration): string[] {
  const { needs, contents, listfiles } = migration;
  const components = [
    ...needs.packages.map(({ name }) => name),
    ...(hasMessages(migration) ? ["message_generation"] : []),
  ];
  const testTools = [
    ...(calls(listfiles, /^rosbuild_add_rostest/) ? ["find_package(rostest REQUIRED)"] : []),
    ...(calls(listfiles, /^rosbuild_add_roslaunch_check$/) ? ["find_package(roslaunch REQUIRED)"] : []),
  ];
  const ownHeaders = ownHeaderFolders(migration);

  return paragraphs(
    [
      call("find_package", ["catkin", "REQUIRED", ...(components.length > 0 ? ["COMPONENTS"] : [])], components),
      ...systemLibraries(migration).finds,
      ...(testTools.length > 0 ? ifBlock("CATKIN_ENABLE_TESTING", testTools) : []),
    ],
    compiles(listfiles) ? packageFlags(migration) : [],
    compiles(listfiles) ? [call("include_directories", [...ownHeaders, "${catkin_INCLUDE_DIRS}"])] : [],
    contents.python === undefined ? [] : ["catkin_python_setup()"],
  );
}

function generateCode(migration: Migration): string[][] {
  const { messages, services, actions, configs } = migration.interfaces;
  const add = (kind: string, files: readonly string[]): string[] =>
    callWith(
      `add_${kind}_files`,
      ["FILES"],
      files.map((file) => cmakeArgument(basename(file))),
    );
  const generate = call("generate_messages", [], section("DEPENDENCIES", migration.needs.messages));
  return [
    [
      ...add("message", messages),
      ...add("service", services),
      ...add("action", actions),
      ...(hasMessages(migration) ? [generate] : []),
    ],
    callWith("generate_dynamic_reconfigure_options", [], configs.map(cmakeArgument)),
  ];
}

function catkinPackage(migration: Migration): string {
  const { name, needs, offered, offeredLibraries, sourceVariable } = migration;
  const prebuilt = prebuiltLibraries(migration);
  const external = [...offered.libraries, ...needs.wrapped.libraries].map((each) =>
    prebuilt.includes(each)
      ? pathBelow(sourceVariable, each)
      : cmakeArgument(each.startsWith("/") ? each : `-l${each}`),
  );
  // catkin refuses a folder that does not exist, where rosbuild passed it on.
  const foreignFolders = offered.includeDirs.filter((folder) => folder.startsWith("/") && isFolder(folder));
  const sections = [
    ...section("INCLUDE_DIRS", [...headerFolders(migration), ...foreignFolders].map(cmakeArgument)),
    ...section("LIBRARIES", [
      ...offeredLibraries.map((library) => spell(library, migration)),
      ...offered.libraryDirs.map((folder) => cmakeArgument(`-L${folder}`)),
      ...external,
      ...offered.linkFlags.map(cmakeArgument),
    ]),
    ...section("CATKIN_DEPENDS", [
      ...needs.packages.flatMap((each) => (each.isPlainCMake ? [] : each.name)),
      ...(hasMessages(migration) ? ["message_runtime"] : []),
    ]),
    ...section("DEPENDS", [
      ...needs.packages.flatMap((each) => (each.isPlainCMake ? each.name : [])),
      ...systemLibraries(migration).offered,
    ]),
    ...section("CFG_EXTRAS", offered.compileFlags.length > 0 ? [`${name}-extras.cmake`] : []),
  ];
  return sections.length > 1 ? tallCall("catkin_package", [], sections) : call("catkin_package", [], sections);
}

/** catkin ignores a gtest's TIMEOUT, so it goes to CTest, which can run the same tests. */
function gtest({ target, sources, timeout, condition }: GtestCall, { self, sourceVariable }: Migration): string[] {
  const test = [
    call("catkin_add_gtest", [target], [...sources, `WORKING_DIRECTORY \${${sourceVariable}}`]),
    ...(timeout === undefined
      ? []
      : [`set_tests_properties(_ctest_${self}_gtest_${target} PROPERTIES TIMEOUT ${timeout})`]),
  ];
  if (condition === undefined) return test;
  const programOnly = call("catkin_add_executable_with_gtest", [target], [...sources, "EXCLUDE_FROM_ALL"]);
  return ifBlock(condition, test, [programOnly]);
}

const destinations = {
  programs: "${CATKIN_PACKAGE_BIN_DESTINATION}",
  libraries: "${CATKIN_PACKAGE_LIB_DESTINATION}",
  headers: "${CATKIN_GLOBAL_INCLUDE_DESTINATION}",
  python: "${CATKIN_GLOBAL_PYTHON_DESTINATION}",
  share: "${CATKIN_PACKAGE_SHARE_DESTINATION}",
};

function installRest(migration: Migration): string[] {
  const { scripts, links, python, pythonFiles } = migration.contents;
  // catkin would write its new #! line through a link.
  const relayed = scripts.relayed.filter((file) => !links.has(file) && isInstallable(file));
  const data = pythonFiles.filter((file) => !file.endsWith(".py"));
  return [
    ...installFiles("catkin_install_python", "PROGRAMS", relayed, destinations.programs),
    ...installEach(migration, data, destinations.python, (file) => dirname(relative(python?.root ?? "", file))),
    ...installContents(migration, destinations, relayed),
  ];
}

function setupPy({ root, packages, modules }: Python): string {
  const list = (key: string, names: readonly string[]): string[] =>
    names.length === 0 ? [] : [`    ${key}=[${names.map((each) => JSON.stringify(each)).join(", ")}],`];
  return fileText([
    "# catkin runs this file through catkin_python_setup(). Do not run it yourself.",
    "from catkin_pkg.python_setup import generate_distutils_setup",
    "from setuptools import setup",
    "",
    "arguments = generate_distutils_setup(",
    ...list("packages", packages),
    ...list("py_modules", modules),
    `    package_dir={"": ${JSON.stringify(root)}},`,
    ")",
    "",
    "setup(**arguments)",
  ]);
}
