// Writes a package model as a rosbuild CMakeLists. The other formats are translated from this text.
import { isAbsolute, join } from "node:path";
import { cmakeArgument } from "../../listfiles/syntax.js";
import type { PackageModel, Test } from "../../model/model.js";
import { fileText, ifBlock, paragraphs } from "./cmake-layout.js";
import { labelCondition, macro, testMacro, timeoutOf } from "./rosbuild-macros.js";
import { type Emission, emitExecutable, emitLibrary, nameBinaries, targetOf } from "./rosbuild-targets.js";

export const MAKEFILE = "include $(shell rospack find mk)/cmake.mk\n";

/** With `root`, the package's absolute folder, the result can be kept outside the package. */
export function emitRosbuild(model: PackageModel, { root }: { readonly root?: string } = {}): string {
  const place = (path: string): string => (root === undefined || isAbsolute(path) ? path : join(root, path));
  const emission = { model, targets: nameBinaries(model), place };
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
