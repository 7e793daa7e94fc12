// Writes a package model as a rosbuild CMakeLists. The other formats are translated from this text.
import { isAbsolute, join, parse } from "node:path";
import { cmakeArgument } from "../../listfiles/syntax.js";
import { DEFAULT_TEST_TIMEOUT } from "../../model/model.js";
import type { Binary, Executable, Library, PackageModel, Test } from "../../model/model.js";
import { fail } from "../../system/diagnostic.js";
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
} from "./cmake-layout.js";
import { claimName, reservedTargets, survivesMake, targetName } from "./target-names.js";

interface Emission {
  readonly model: PackageModel;
  /** The CMake target of each library and executable. */
  readonly targets: ReadonlyMap<Binary, string>;
  /** A path of the model as the CMakeLists must spell it. */
  readonly place: (path: string) => string;
}

/** With `root`, the package's absolute folder, the result can be kept outside the package. */
export function emitRosbuild(model: PackageModel, { root }: { readonly root?: string } = {}): string {
  const place = (path: string): string => (root === undefined || isAbsolute(path) ? path : join(root, path));
  const emission = { model, targets: nameTargets(model), place };
  const binaries = [...model.libraries, ...model.executables];
  const include = (pkg: string, file: string): string[] => [
    `rosbuild_find_ros_package(${pkg})`,
    `include(\${${pkg}_PACKAGE_PATH}/cmake/${file})`,
  ];
  const when = (items: readonly unknown[], ...lines: string[]): string[] => (items.length > 0 ? lines : []);
  return fileText(
    paragraphs(
      ["cmake_minimum_required(VERSION 2.4.6)", "include($ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake)"],
      when(model.actions, ...include("actionlib_msgs", "actionbuild.cmake"), "genaction()"),
      ["rosbuild_init()"],
      [
        ...when(model.executables, "set(EXECUTABLE_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/bin)"),
        ...when(model.libraries, "set(LIBRARY_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/lib)"),
      ],
      [
        ...when([...model.messages, ...model.actions], "rosbuild_genmsg()"),
        ...when(model.services, "rosbuild_gensrv()"),
      ],
      when(model.configs, ...include("dynamic_reconfigure", "cfgbuild.cmake"), "gencfg()"),
      when(
        binaries.flatMap(({ boost }) => boost),
        "rosbuild_add_boost_directories()",
      ),
      ...model.libraries.map((library) => emitLibrary(library, emission)),
      ...model.executables.map((executable) => emitExecutable(executable, emission)),
      model.lispExecutables.map(({ output, system, entryPoint }) =>
        macro("rosbuild_add_lisp_executable", [output, system, entryPoint]),
      ),
      emitData(emission),
      model.tests.flatMap((test) => emitScriptTest(test, emission)),
    ),
  );
}

/** A macro reads its arguments a second time, so these would not arrive as they were written. */
function survivesMacro(text: string): boolean {
  return !/[;\\]|\$\w*[{<]|@\w+@/.test(text) && text.split("[").length === text.split("]").length;
}

function macroArgument(text: string): string {
  if (survivesMacro(text)) return cmakeArgument(text);
  return fail(`a rosbuild macro cannot be given ${JSON.stringify(text)}`, { hint: "choose a name without ; \\ or ${" });
}

function macro(name: string, args: readonly string[]): string {
  return call(name, args.map(macroArgument));
}

function nameTargets({ libraries, executables }: PackageModel): Map<Binary, string> {
  const taken = new Set(reservedTargets);
  return new Map(
    [...libraries, ...executables].map((binary) => {
      const name = binary.name.split("/").map(targetName).join("/");
      return [binary, claimName(taken.has(name) ? `${name}_${"type" in binary ? "lib" : "bin"}` : name, taken)];
    }),
  );
}

function emitLibrary(library: Library, emission: Emission): string[] {
  const target = targetOf(library, emission);
  const declare = (name: string, ...extra: string[]): string[] => [
    call(name, [target, ...extra], plainSources(library, emission)),
    ...emitSettings(library, emission),
  ];
  switch (library.type) {
    case "shared":
      return [...declare("rosbuild_add_library"), ...outputName(library, emission)];
    case "static":
      return [
        ...declare("rosbuild_add_library", "STATIC"),
        ...outputName(library, emission),
        `set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)`,
      ];
    case "module":
      return [...declare("rosbuild_add_library_module"), ...outputName(library, emission)];
    case "swigpy":
      return declare("rosbuild_add_swigpy_library", targetName(library.module ?? library.name));
  }
}

function emitExecutable(executable: Executable, emission: Emission): string[] {
  const test = emission.model.tests.find((each) => each.kind === "gtest" && each.executable === executable.name);
  const target = targetOf(executable, emission);
  const sources = plainSources(executable, emission);
  const settings = emitSettings(executable, emission);
  if (test !== undefined) {
    const { name, label } = testMacro(test);
    const declaration = call(
      name,
      [...label.map(macroArgument), target],
      [...sources, ...section("TIMEOUT", timeoutOf(test))],
    );
    // Under another label the target does not exist.
    return [
      declaration,
      ...(label.length > 0 && settings.length > 0 ? ifBlock(`TARGET ${target}`, settings) : settings),
    ];
  }
  const role = executable.gtest ? "rosbuild_add_gtest_build_flags" : "rosbuild_declare_test";
  return [
    call("rosbuild_add_executable", [target], sources),
    // The gtest flags replace a target's link flags, so they come before its settings.
    ...(executable.gtest || executable.testOnly ? [call(role, [target])] : []),
    ...outputName(executable, emission),
    ...settings,
  ];
}

function outputName(binary: Binary, { targets }: Emission): string[] {
  const target = targets.get(binary);
  if (target === binary.name) return [];
  const name = cmakeArgument(binary.name.replaceAll("$<", () => "$<1:$><"));
  return [`set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name})`];
}

function targetOf(binary: Binary, { targets }: Emission): string {
  return targets.get(binary) ?? binary.name;
}

function plainSources({ sources }: Binary, { place }: Emission): string[] {
  return sources.filter(survivesMake).map(place).filter(survivesMacro).map(cmakeArgument);
}

/** Make cannot spell some file names at all, so such a source is compiled through a link with a plain name. */
function emitAwkwardSources(binary: Binary, emission: Emission): string[] {
  const target = targetOf(binary, emission);
  const direct = binary.sources
    .filter(survivesMake)
    .map(emission.place)
    .filter((source) => !survivesMacro(source));
  const taken = new Set<string>();
  const linked = binary.sources
    .filter((source) => !survivesMake(source))
    .map((source) => {
      const { dir, name, ext } = parse(source);
      return {
        source,
        dir: dir || ".",
        link: pathBelow("PROJECT_BINARY_DIR", claimName(targetName(`${target}_${name}`), taken) + ext),
      };
    });
  const folders = [...new Set(linked.map(({ dir }) => dir))].filter(survivesMake);
  return [
    ...linked.map(({ source, link }) =>
      call("file", ["CREATE_LINK"], [pathBelow("PROJECT_SOURCE_DIR", source), link, "SYMBOLIC"]),
    ),
    ...callWith(
      "target_sources",
      [target, "PRIVATE"],
      [...direct.map(propertyItem), ...linked.map(({ link }) => link)],
    ),
    ...callWith("target_include_directories", [target, "PRIVATE"], folders.map(inPackage)),
  ];
}

function inPackage(path: string): string {
  return pathBelow("PROJECT_SOURCE_DIR", path, propertyItem);
}

function emitSettings(binary: Binary, emission: Emission): string[] {
  const target = targetOf(binary, emission);
  const link = (name: string): string => {
    const library = emission.model.libraries.find((each) => each.name === name);
    if (library !== undefined) return targetOf(library, emission);
    return /^(?!-).*\//.test(name) ? inPackage(name) : propertyItem(name);
  };
  const flags = (step: "compile" | "link", words: readonly string[]): string[] =>
    words.every((word) => cmakeArgument(word) === word)
      ? callWith(`rosbuild_add_${step}_flags`, [target], words)
      : [call(`target_${step}_options`, [target, "PRIVATE"], optionItems(words))];
  return [
    ...emitAwkwardSources(binary, emission),
    ...callWith("target_include_directories", [target, "PRIVATE"], binary.includeDirs.map(inPackage)),
    ...callWith("target_compile_definitions", [target, "PRIVATE"], binary.definitions.map(propertyItem)),
    ...flags("compile", binary.compileFlags),
    ...flags("link", binary.linkFlags),
    ...callWith("target_link_libraries", [target], binary.links.map(link)),
    ...callWith("rosbuild_link_boost", [target], binary.boost),
    ...(binary.openmp ? [call("rosbuild_add_openmp_flags", [target])] : []),
  ];
}

function emitData(emission: Emission): string[] {
  const { downloads, archives, libraries, executables } = emission.model;
  const neededBy = (name: string): string => {
    const binary = [...libraries, ...executables].find((each) => each.name === name);
    return name === "all" ? "ALL" : binary === undefined ? name : targetOf(binary, emission);
  };
  return [
    ...downloads.map(({ url, file, md5, testOnly }) =>
      macro(`rosbuild_download_${testOnly ? "test_" : ""}data`, [url, file, ...(md5 === undefined ? [] : [md5])]),
    ),
    ...archives.map(({ file, unpacked, target }) =>
      macro("rosbuild_untar_file", [file, unpacked, ...(target === undefined ? [] : [neededBy(target)])]),
    ),
  ];
}

/** A gtest is declared with its executable. */
function emitScriptTest(test: Test, { place }: Emission): string[] {
  if (test.kind === "gtest") return [];
  if (test.kind === "roslaunch-check") {
    const variables = Object.entries(test.env).map(([name, value]) => `${name}=${value}`);
    const check = [macro("rosbuild_add_roslaunch_check", [place(test.file), ...variables])];
    return test.label === undefined ? check : ifBlock(labelCondition(cmakeArgument(test.label)), check);
  }
  const { name, label } = testMacro(test);
  return [macro(name, [...label, place(test.file), ...timeoutOf(test).flatMap((seconds) => ["TIMEOUT", seconds])])];
}

/** No macro is both: a future test runs only on request, whatever its label. */
function testMacro({ kind, future, label }: Test): { name: string; label: string[] } {
  if (future) return { name: `rosbuild_add_${kind}_future`, label: [] };
  if (label !== undefined) return { name: `rosbuild_add_${kind}_labeled`, label: [label] };
  return { name: `rosbuild_add_${kind}`, label: [] };
}

function timeoutOf(test: Test): string[] {
  return "timeout" in test && test.timeout !== DEFAULT_TEST_TIMEOUT ? [String(test.timeout)] : [];
}

/** When rosbuild declares a test that has this label, which is given as a CMake argument. */
export function labelCondition(label: string): string {
  const quoted = label.startsWith('"') ? label : `"${label}"`;
  return `"$ENV{ROS_BUILD_TEST_LABEL}" STREQUAL "" OR "$ENV{ROS_BUILD_TEST_LABEL}" STREQUAL ${quoted}`;
}
