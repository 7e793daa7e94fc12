import { lstatSync, readFileSync, readlinkSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { isFile, remove, writeIfChanged } from "../system/files.js";
import { sourcePackages } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";
import { buildFolder, createOwnFolder } from "./build-folder.js";

const NAME = "compile_commands.json";
const LINK_TARGET = join("tsbuild", NAME);

/** Editors look here. It is a link to our file, so it can be told from one that somebody else made. */
export function compileCommandsLink(root: string): string {
  return join(root, "build", NAME);
}

/** Merges the compile commands of every configured package into one file under `root`. */
export function writeCompileCommands(workspace: Workspace, root: string): void {
  const lists = sourcePackages(workspace)
    .map((pkg) => join(buildFolder(pkg).tree, NAME))
    .filter(isFile)
    .map((file) => /^\s*\[\s*(\{.*\})\s*\]\s*$/s.exec(readFileSync(file, "utf8"))?.[1] ?? "");
  // Clang-based tools refuse these options of GCC.
  const merged = lists
    .filter(Boolean)
    .join(",\n")
    .replace(/ -fpch-(deps|preprocess)\b/g, "");
  const folder = buildFolder({ dir: root });
  createOwnFolder(folder.root);
  writeIfChanged(join(folder.root, NAME), `[\n${merged}\n]\n`);
  try {
    symlinkSync(LINK_TARGET, compileCommandsLink(root));
  } catch {
    // Ours from an earlier build, or somebody else's.
  }
}

export function removeCompileCommands(root: string): void {
  const link = compileCommandsLink(root);
  if (lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() && readlinkSync(link) === LINK_TARGET) remove(link);
}
