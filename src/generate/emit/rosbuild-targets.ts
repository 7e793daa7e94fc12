// Writes a model's libraries and executables as rosbuild targets.
import { parse } from "node:path";
import { cmakeArgument } from "../../listfiles/syntax.js";
import type { Binary, Executable, Library, PackageModel } from "../../model/model.js";
import { call, callWith, ifBlock, optionItems, pathBelow, propertyItem, section } from "./cmake-layout.js";
import { macroArgument, survivesMacro, testMacro, timeoutOf } from "./rosbuild-macros.js";
import { claimName, reservedTargets, survivesMake, targetName } from "./target-names.js";

export interface Emission {
  readonly model: PackageModel;
  /** The CMake target of each library and executable. */
  readonly targets: ReadonlyMap<Binary, string>;
  /** A path of the model as the CMakeLists must spell it. */
  readonly place: (path: string) => string;
}

export function nameBinaries({ libraries, executables }: PackageModel): Map<Binary, string> {
  const taken = new Set(reservedTargets);
  return new Map(
    [...libraries, ...executables].map((binary) => {
      const name = binary.name.split("/").map(targetName).join("/");
      return [binary, claimName(taken.has(name) ? `${name}_${"type" in binary ? "lib" : "bin"}` : name, taken)];
    }),
  );
}

export function emitLibrary(library: Library, emission: Emission): string[] {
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

export function emitExecutable(executable: Executable, emission: Emission): string[] {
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

export function targetOf(binary: Binary, { targets }: Emission): string {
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

/** CMake drops a definition that has a `#`, and lets Make expand `$(NAME)` in one. As an option it arrives whole. */
function emitDefinitions(target: string, definitions: readonly string[]): string[] {
  const isPlain = (definition: string): boolean => !/[#$;[\]\\]/.test(definition);
  const options = definitions.filter((each) => !isPlain(each)).map((each) => propertyItem(`-D${each}`));
  return [
    ...callWith("target_compile_definitions", [target, "PRIVATE"], definitions.filter(isPlain).map(propertyItem)),
    ...emitOptions("target_compile_options", target, options),
  ];
}

/** In a list, a lone bracket or a last backslash would swallow the next item. */
function emitOptions(command: string, target: string, items: readonly string[]): string[] {
  const lists = items.some((item) => /[[\]]|\\\\"$/.test(item)) ? items.map((item) => [item]) : [items];
  return lists.flatMap((list) => callWith(command, [target, "PRIVATE"], list));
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
      : emitOptions(`target_${step}_options`, target, optionItems(words));
  return [
    ...emitAwkwardSources(binary, emission),
    ...callWith("target_include_directories", [target, "PRIVATE"], binary.includeDirs.map(inPackage)),
    ...emitDefinitions(target, binary.definitions),
    ...flags("compile", binary.compileFlags),
    ...flags("link", binary.linkFlags),
    ...callWith("target_link_libraries", [target], binary.links.map(link)),
    ...callWith("rosbuild_link_boost", [target], binary.boost),
    ...(binary.openmp ? [call("rosbuild_add_openmp_flags", [target])] : []),
  ];
}
