// What a configured build tree tells of its CTest tests.
import { dirname, join } from "node:path";
import { isFile, isWithin } from "../system/files.js";
import { readText } from "../system/text.js";
import { edgesFor, readNinjaGraph } from "./ninja-graph.js";

function textOf(...path: string[]): string {
  return isFile(join(...path)) ? readText(join(...path)) : "";
}

/** The folders of the project that was last configured here. The tree may also hold those of older or nested ones. */
function projectFolders(tree: string): string[] {
  const targets = textOf(tree, "CMakeFiles", "TargetDirectories.txt").split("\n");
  return [...new Set([tree, ...targets.filter(Boolean).map((folder) => dirname(dirname(folder)))])];
}

/** The folders to run CTest in. That is the tree itself, unless only subdirectories call `enable_testing()`. */
export function ctestFolders(tree: string): string[] {
  const enabled = projectFolders(tree).filter((folder) => isFile(join(folder, "CTestTestfile.cmake")));
  if (enabled.includes(tree)) return [tree];
  return enabled.filter((folder) => !enabled.some((other) => other !== folder && isWithin(other, folder)));
}

/** The CTest that belongs to the tree's CMake, set to the tree's build type. */
export function ctestCommand(tree: string): string[] {
  const program = /^CMAKE_CTEST_COMMAND:\w+=(.+)/m.exec(textOf(tree, "CMakeCache.txt"))?.[1] ?? "ctest";
  // rosbuild sets the build type as an ordinary variable, so the cache does not hold it.
  const buildType = /set\(CMAKE_INSTALL_CONFIG_NAME "(\w+)"\)/.exec(textOf(tree, "cmake_install.cmake"))?.[1];
  return [program, ...(buildType ? ["-C", buildType] : [])];
}

/** The binaries that a build for tests does not make, so that any which exists is left from another. */
export function excludedBinaries(tree: string): Set<string> {
  const graph = readNinjaGraph(tree);
  const built = edgesFor(graph, tree, ["all", "tests"]);
  return new Set(graph.flatMap((edge) => (edge.kind === "link" && !built.has(edge) ? edge.outputs : [])));
}
