// Compares a plan with a folder, and brings the folder up to it without losing anything.
import { chmodSync, constants, copyFileSync, existsSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { diagnostic, fail, type Diagnostic } from "../system/diagnostic.js";
import { isFile, remove, writeIfChanged } from "../system/files.js";
import { decodeText } from "../system/text.js";
import type { PackagePlan } from "./generate.js";
import { packagePath } from "../listfiles/listfiles.js";
import { findDeclarations } from "./migrate/targets.js";
import { unquote } from "../listfiles/variables.js";
import { nextBackup } from "./backups.js";
import { firstBytes } from "./package-files.js";

/** A file that is missing from the destination, or differs there. */
export type Change = { readonly file: string; readonly replaces: boolean } & (
  | { readonly kind: "write"; readonly text: string; readonly executable: boolean }
  | { readonly kind: "copy"; readonly source: string }
);

/** What it takes for `destination` to hold the plan's files, which come from the package in `dir`. */
export function plannedChanges({ files }: PackagePlan, dir: string, destination: string): Change[] {
  return [...files].flatMap(([path, text]): Change[] => {
    const file = join(destination, path);
    // Line ends and encodings are the checkout's business.
    if (isFile(file) && decodeText(readFileSync(file)) === text) return [];
    return [{ kind: "write", file, text, replaces: isOccupied(file), executable: isScript(join(dir, path)) }];
  });
}

/** What it takes for `destination` to hold the rest of the package too. */
export function copiedChanges(plan: PackagePlan, dir: string, files: readonly string[], destination: string): Change[] {
  const names = (plan.listfiles ? findDeclarations(plan.listfiles) : []).flatMap((each) =>
    each.names.map((name) => basename(name)),
  );
  const isBuilt = (path: string): boolean =>
    names.includes(basename(path).replace(/^(?:lib|_)(.*)\.(?:so|a)$/, "$1")) &&
    /^(.ELF|!<arch>)/.test(firstBytes(join(dir, path)));
  return files
    .filter((path) => !plan.files.has(path) && !plan.obsolete.includes(path) && !isBuilt(path))
    .map((path) => ({ source: join(dir, path), file: join(destination, path) }))
    .filter(({ source, file }) => !haveSameBytes(source, file))
    .map(({ source, file }) => ({ kind: "copy", source, file, replaces: isOccupied(file) }));
}

/** What a copy lacks: what the CMake files name outside the package, and the files that the plan replaces. */
export function copyWarnings(
  { listfiles, files: written }: PackagePlan,
  dir: string,
  files: readonly string[],
): Diagnostic[] {
  const outside = (listfiles?.statements ?? []).flatMap(({ args, file, command }) => {
    const path = args
      .map(unquote)
      .find((text) => /(^|\}\/)\.\.\//.test(text) && packagePath(text, dirname(file)).startsWith("../"));
    const details = { file: join(dir, file), line: command.line, hint: "put it at the same place beside the copy" };
    return path === undefined
      ? []
      : [diagnostic("warning", `${path} is outside the package, and is not copied`, details)];
  });
  const replaced = ["package.xml", "setup.py"].filter((path) => files.includes(path) && written.has(path));
  return [
    ...outside,
    ...replaced.map((path) =>
      diagnostic("warning", "the copy has a new file in place of this one", { file: join(dir, path) }),
    ),
  ];
}

/** Returns where the file that was there before is kept, if there was one. */
export function applyChange(change: Change): string | undefined {
  const { file } = change;
  const backup = change.replaces ? nextBackup(file) : undefined;
  if (backup !== undefined) copyFileSync(file, backup, constants.COPYFILE_EXCL);
  if (change.kind === "write") {
    writeIfChanged(file, change.text, change.executable ? 0o755 : undefined);
    return backup;
  }
  mkdirSync(dirname(file), { recursive: true });
  remove(file);
  copyFileSync(change.source, file, constants.COPYFILE_FICLONE);
  // The copy is there to be worked on, and ZIP downloads lose the execute bit.
  chmodSync(file, statSync(file).mode | 0o200 | (isScript(file) ? 0o111 : 0));
  return backup;
}

function isScript(file: string): boolean {
  return firstBytes(file).startsWith("#!");
}

function isOccupied(file: string): boolean {
  if (existsSync(file) && !isFile(file))
    fail("a file must go here, where there is a folder", { file, hint: "move it away" });
  return existsSync(file);
}

function haveSameBytes(a: string, b: string): boolean {
  return isFile(b) && statSync(a).size === statSync(b).size && readFileSync(a).equals(readFileSync(b));
}
