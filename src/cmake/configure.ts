import { join } from "node:path";
import type { Generator, Toolchain } from "../installed/toolchain.js";
import { rosRoot } from "../system/places.js";
import { traceFile } from "./trace.js";

export interface Configuration {
  /** The folder of the CMakeLists. */
  readonly source: string;
  readonly tree: string;
  readonly generator: Generator;
  /** Ninja or Make. */
  readonly builder: string;
  readonly args: readonly string[];
}

export function configureCommand(
  toolchain: Toolchain,
  { source, tree, generator, builder, args }: Configuration,
): string[] {
  return [
    ...[toolchain.cmake, "-S", source, "-B", tree, "-G", generator],
    ...["-Wno-dev", "-Wno-deprecated", "--no-warn-unused-cli"],
    ...["--trace", `--trace-redirect=${traceFile(tree)}`],
    `-DCMAKE_MAKE_PROGRAM=${builder}`,
    `-DCMAKE_PROJECT_INCLUDE=${join(rosRoot, "attach.cmake")}`,
    "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
    // tsbuild decides when to configure, from more than CMake itself would look at.
    "-DCMAKE_SUPPRESS_REGENERATION=ON",
    "-DTSBUILD_DRIVEN=ON",
    ...args,
  ];
}

/** The name under which cmake/legacy/target-names.cmake declares a target such as `test/utest`. */
export function legalTargetName(name: string): string {
  return Buffer.from(name)
    .toString("latin1")
    .replace(/[^\w.+-]/g, ".");
}
