// Decides what `tsbuild generate` writes for a package. Nothing here writes to the disk.
import { join } from "node:path";
import type { PackageModel } from "../model/model.js";
import { diagnostic, fail, type Diagnostic } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { readText } from "../system/text.js";
import { memoised } from "../system/memo.js";
import type { Package } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";
import { findCarried } from "./migrate/carried.js";
import { CMAKE_LISTS, type Listfiles } from "../listfiles/listfiles.js";
import { migrate } from "./migrate/migrate.js";
import { surveyTargets } from "./migrate/workspace-targets.js";
import { inferPackage, modelInput, readInput, type Format, type Input } from "./input.js";
import { MIGRATED_MARK } from "./backups.js";
import { listPackageFiles } from "./package-files.js";
import { MAKEFILE } from "./emit/rosbuild.js";
import { refreshRosbuild } from "./migrate/refresh-rosbuild.js";
import { SPEC_FILE } from "./read-spec.js";

export interface Generated {
  /** The text of each file, by its path in the package. */
  readonly files: ReadonlyMap<string, string>;
  /** What was inferred, what was left out, and what could not be translated. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface PackagePlan extends Generated {
  /** The package's own files that mean nothing in the new format. */
  readonly obsolete: readonly string[];
  /** What the files were translated from. */
  readonly listfiles?: Listfiles;
}

const targetsOf = memoised(surveyTargets);

/** The build files for a model of one of the workspace's packages. */
export async function emit(model: PackageModel, format: Format, workspace: Workspace): Promise<Generated> {
  const pkg = workspace.require(model.name);
  const input = modelInput(pkg, model, "a package model");
  const { files, diagnostics } = await plan(workspace, pkg, listPackageFiles(pkg), input, format);
  return { files, diagnostics };
}

/** The build files for a package, from its tsbuild.json, its rosbuild CMakeLists or its folders. */
export async function planPackage(
  workspace: Workspace,
  pkg: Package,
  files: readonly string[],
  format: Format,
): Promise<PackagePlan> {
  requireRosbuild(pkg);
  return plan(workspace, pkg, files, await readInput(pkg, files, format), format);
}

/** A tsbuild.json for a package, from its folders. */
export async function planSpec(pkg: Package, files: readonly string[]): Promise<PackagePlan> {
  requireRosbuild(pkg);
  const { emitSpec } = await import("./emit/spec-text.js");
  const { model, diagnostics } = inferPackage(pkg, files);
  if (files.includes(CMAKE_LISTS)) {
    const message = `${SPEC_FILE} is inferred from the folders, and holds nothing of this file`;
    diagnostics.push(
      diagnostic("warning", message, {
        file: join(pkg.dir, CMAKE_LISTS),
        hint: "tsbuild builds with it until it is removed",
      }),
    );
  }
  return { files: new Map([[SPEC_FILE, emitSpec(model)]]), diagnostics, obsolete: [] };
}

function requireRosbuild(pkg: Package): void {
  if (pkg.origin !== "source")
    fail(`${pkg.name} is installed, and not a source package`, { hint: "put its sources on ROS_PACKAGE_PATH" });
  if (pkg.manifest.format !== "rosbuild") {
    fail(`${pkg.name} is not a rosbuild package`, {
      file: pkg.manifest.file,
      hint: "generate starts from a manifest.xml",
    });
  }
}

async function plan(
  workspace: Workspace,
  pkg: Package,
  files: readonly string[],
  input: Input,
  format: Format,
): Promise<PackagePlan> {
  const { listfiles, mark } = input;
  const carried = findCarried(pkg, files, workspace.settings);
  const makefile = readMakefile(join(pkg.dir, "Makefile"));
  const marked = (written: Map<string, string>, heading: string): Map<string, string> =>
    new Map([...written].map(([file, text]) => [file, listfiles.scripts.has(file) ? heading + text : text]));

  if (format === "rosbuild") {
    const written = marked(refreshRosbuild(listfiles, carried), mark ?? "");
    if (makefile.kind === "none") written.set("Makefile", MAKEFILE);
    const own = mark !== undefined && makefile.kind === "own" ? [makefile.warning] : [];
    return { files: written, diagnostics: [...input.diagnostics, ...own], obsolete: [], listfiles };
  }
  const nameTargets = await targetsOf(workspace, format);
  const migrated = migrate({ workspace, pkg, files, listfiles, carried, nameTargets }, format);
  // The lines of an emitted CMakeLists are in no file that a person could open.
  const placed = (each: Diagnostic): Diagnostic =>
    mark !== undefined && each.file === join(pkg.dir, CMAKE_LISTS)
      ? { ...each, file: files.includes(SPEC_FILE) ? join(pkg.dir, SPEC_FILE) : pkg.dir, line: undefined }
      : each;
  return {
    files: marked(migrated.files, mark ?? MIGRATED_MARK),
    diagnostics: [
      ...input.diagnostics,
      ...migrated.diagnostics.map(placed),
      ...(makefile.kind === "own" ? [makefile.warning] : []),
    ],
    obsolete: ["manifest.xml", SPEC_FILE, ...(makefile.kind === "own" ? [] : ["Makefile"])].filter((file) =>
      files.includes(file),
    ),
    listfiles,
  };
}

type Makefile = { readonly kind: "none" | "usual" } | { readonly kind: "own"; readonly warning: Diagnostic };

/** One that CMake wrote counts as none: it names the folders of another machine. */
function readMakefile(file: string): Makefile {
  const text = isFile(file) ? readText(file) : "";
  if (text.trim() === "" || text.startsWith("# CMAKE generated file")) return { kind: "none" };
  const index = text.split("\n").findIndex((line) => !/^\s*(#.*|include .*\/cmake\.mk\s*)?$/.test(line));
  if (index < 0) return { kind: "usual" };
  const hint = "move what it does into CMakeLists.txt, or run it by hand";
  return {
    kind: "own",
    warning: diagnostic("warning", "the Makefile's own rules and settings are not translated", {
      file,
      line: index + 1,
      hint,
    }),
  };
}
