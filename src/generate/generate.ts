// Decides what `tsbuild generate` writes for a package. Nothing here writes to the disk.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { PackageModel } from "../model/model.js";
import { diagnostic, fail, type Diagnostic } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { decodeText, readText } from "../system/text.js";
import { memoised } from "../system/memo.js";
import type { Package } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";
import { findCarried } from "./migrate/carried.js";
import { CMAKE_LISTS, type Listfiles } from "../listfiles/listfiles.js";
import { migrate } from "./migrate/migrate.js";
import { surveyTargets } from "./migrate/workspace-targets.js";
import { inferPackage, modelInput, readInput, type Format, type Input } from "./input.js";
import { findOriginal, MIGRATED_MARK } from "./originals.js";
import { formUnknownToCMake, saveLike, toBytes } from "./saved-text.js";
import { startedScripts } from "./migrate/running/mentions.js";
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

interface PlannedFile {
  readonly bytes: Buffer;
  /** Whether it is the package's own file with changes, and not a new one. */
  readonly isEdit: boolean;
}

export interface PackagePlan extends Pick<Generated, "diagnostics"> {
  readonly files: ReadonlyMap<string, PlannedFile>;
  /** The scripts that must be executable for the package to work. ZIP downloads lose that bit. */
  readonly started: ReadonlySet<string>;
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
  return { files: new Map([...files].map(([path, { bytes }]) => [path, decodeText(bytes)])), diagnostics };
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
  return { files: new Map([[SPEC_FILE, newFile(emitSpec(model))]]), diagnostics, obsolete: [], started: new Set() };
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
  const started = startedScripts(pkg.dir, files, listfiles);

  if (format === "rosbuild") {
    const saved = save(pkg.dir, refreshRosbuild(listfiles, carried), input, { heading: mark ?? "", edited: new Set() });
    if (makefile.kind === "none") saved.files.set("Makefile", newFile(MAKEFILE));
    const own = mark !== undefined && makefile.kind === "own" ? [makefile.warning] : [];
    const diagnostics = [...input.diagnostics, ...saved.diagnostics, ...own];
    return { files: saved.files, diagnostics, obsolete: [], listfiles, started };
  }
  const nameTargets = await targetsOf(workspace, format);
  const migrated = migrate({ workspace, pkg, files, listfiles, carried, nameTargets }, format);
  const saved = save(pkg.dir, migrated.files, input, { heading: mark ?? MIGRATED_MARK, edited: migrated.edited });
  // The lines of an emitted CMakeLists are in no file that a person could open.
  const placed = (each: Diagnostic): Diagnostic =>
    mark !== undefined && each.file === join(pkg.dir, CMAKE_LISTS)
      ? { ...each, file: files.includes(SPEC_FILE) ? join(pkg.dir, SPEC_FILE) : pkg.dir, line: undefined }
      : each;
  return {
    files: saved.files,
    diagnostics: [
      ...input.diagnostics,
      ...saved.diagnostics,
      ...migrated.diagnostics.map(placed),
      ...(makefile.kind === "own" ? [makefile.warning] : []),
    ],
    obsolete: ["manifest.xml", SPEC_FILE, ...(makefile.kind === "own" ? [] : ["Makefile"])].filter((file) =>
      files.includes(file),
    ),
    listfiles,
    started,
  };
}

function newFile(text: string): PlannedFile {
  return { bytes: toBytes(text), isEdit: false };
}

/** Gives each CMake file that changed its heading, and each of the package's own files the form that it was saved in. */
function save(
  dir: string,
  texts: ReadonlyMap<string, string>,
  { listfiles, mark }: Input,
  { heading, edited }: { readonly heading: string; readonly edited: ReadonlySet<string> },
): { files: Map<string, PlannedFile>; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const saved = (path: string, text: string): PlannedFile => {
    const file = join(dir, path);
    if (edited.has(path)) return { bytes: saveLike(readFileSync(file), text), isEdit: true };
    if (!listfiles.scripts.has(path)) return newFile(text);
    const original = mark === undefined ? findOriginal(file) : undefined;
    if (original === undefined) return newFile(heading + text);
    const [bytes, marked] = [readFileSync(original.file), text === original.text ? text : heading + text];
    const form = formUnknownToCMake(bytes);
    if (form === undefined) return { bytes: saveLike(bytes, marked), isEdit: true };
    diagnostics.push(diagnostic("note", `CMake cannot read ${form}, so this is saved anew, with line feeds`, { file }));
    return { bytes: toBytes(marked), isEdit: true };
  };
  return { files: new Map([...texts].map(([path, text]) => [path, saved(path, text)])), diagnostics };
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
