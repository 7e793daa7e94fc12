// Chooses what a package is generated from, and reads it as rosbuild CMake files. A model gets there by being emitted.
import { join } from "node:path";
import type { PackageModel } from "../model/model.js";
import { diagnostic, fail, type Diagnostic } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import type { Package } from "../workspace/package.js";
import { inferModel } from "./infer/infer.js";
import { callsRosbuild, CMAKE_LISTS, readListfiles, type Listfiles } from "../listfiles/listfiles.js";
import { GENERATED_MARK, generatedMark, MIGRATED_MARK, findOriginal } from "./originals.js";
import { emitRosbuild } from "./emit/rosbuild.js";
import { readSpec, SPEC_FILE } from "./read-spec.js";
import { exportedUsage } from "./infer/exported-usage.js";

export const formats = ["rosbuild", "cmake", "catkin"] as const;

export type Format = (typeof formats)[number];

export interface Input {
  readonly listfiles: Listfiles;
  /** Set when the CMake files were emitted from a model: the line that says where the model came from. */
  readonly mark?: string;
  readonly diagnostics: readonly Diagnostic[];
}

export function inferPackage(pkg: Package, files: readonly string[]): ReturnType<typeof inferModel> {
  const { model, diagnostics } = inferModel({ name: pkg.name, dir: pkg.dir, files, usage: exportedUsage(pkg) });
  const { file, dependencies } = pkg.manifest;
  const dependsOn = (start: string): boolean => dependencies.some(({ name }) => name.startsWith(start));
  const lacks = (name: string, folder: string): void => {
    const hint = `add <depend package="${name}"/>`;
    diagnostics.push(diagnostic("warning", `under rosbuild, ${folder}/ needs a dependency on ${name}`, { file, hint }));
  };
  if (model.actions.length > 0 && !dependsOn("actionlib")) lacks("actionlib_msgs", "action");
  if (model.configs.length > 0 && !dependsOn("dynamic_reconfigure")) lacks("dynamic_reconfigure", "cfg");
  return { model, diagnostics };
}

export function modelInput(
  pkg: Package,
  model: PackageModel,
  source: string,
  diagnostics: readonly Diagnostic[] = [],
): Input {
  const text = emitRosbuild(model);
  const read = (file: string): string | undefined => (file === CMAKE_LISTS ? text : undefined);
  return {
    listfiles: readListfiles({ name: pkg.name, dir: pkg.dir, read }),
    mark: generatedMark(source),
    diagnostics,
  };
}

export function writtenListfiles({ name, dir }: Package, files: readonly string[]): Listfiles {
  const others = files.filter((file) => file.endsWith(".cmake") || file.endsWith(`/${CMAKE_LISTS}`));
  return readListfiles({
    name,
    dir,
    others,
    read: (file) => findOriginal(join(dir, file))?.text.replace(GENERATED_MARK, ""),
  });
}

export async function readInput(pkg: Package, files: readonly string[], format: Format): Promise<Input> {
  const file = join(pkg.dir, CMAKE_LISTS);
  const text = findOriginal(file)?.text ?? "";
  const isGenerated = GENERATED_MARK.test(text);
  const passedOver = (reason: string): Diagnostic[] =>
    isGenerated || text.trim() === ""
      ? []
      : [diagnostic("warning", `this file is not translated: ${reason}`, { file, line: 1 })];

  if (isFile(join(pkg.dir, SPEC_FILE))) {
    return modelInput(pkg, await readSpec(pkg), SPEC_FILE, passedOver(`${SPEC_FILE} describes the package`));
  }
  if (text.startsWith(MIGRATED_MARK)) {
    fail(`${pkg.name} has been migrated, and its original is not here`, {
      file,
      hint: "generate from the rosbuild package",
    });
  }
  // A generated rosbuild file may have been edited since, and a migration must carry those edits.
  if (!isGenerated || (format !== "rosbuild" && callsRosbuild(text))) {
    const listfiles = writtenListfiles(pkg, files);
    if (listfiles.statements.some(({ name }) => name === "rosbuild_init")) return { listfiles, diagnostics: [] };
  }
  const { model, diagnostics } = inferPackage(pkg, files);
  return modelInput(pkg, model, "the package's folders", [
    ...passedOver("it does not call rosbuild_init()"),
    ...diagnostics,
  ]);
}
