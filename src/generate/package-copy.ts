// What a copy of a package holds: everything that tsbuild is not known to have built. The rest is named.
import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join, relative } from "node:path";
import { packagePath } from "../listfiles/listfiles.js";
import { unquote } from "../listfiles/variables.js";
import { diagnostic, errorCode, isSystemError, type Diagnostic } from "../system/diagnostic.js";
import { isFolder, isWithin } from "../system/files.js";
import { BUILD_TREE } from "../system/places.js";
import type { PackagePlan } from "./generate.js";
import { backupName } from "./originals.js";
import { foldersAbove, VERSION_CONTROL, type Exclusions } from "./package-files.js";
import { fromBytes, toBytes } from "./saved-text.js";

export type Entry =
  | { readonly kind: "copy"; readonly source: string; readonly mode: number }
  | { readonly kind: "link"; readonly target: string }
  | { readonly kind: "folder"; readonly mode: number };

export interface Copy {
  /** By path in the package, each folder before what it holds. The plan's own files are not among them. */
  readonly entries: ReadonlyMap<string, Entry>;
  readonly diagnostics: readonly Diagnostic[];
}

export function planCopy(dir: string, plan: PackagePlan, exclusions: Exclusions): Copy {
  const walk = new Walk(dir, plan, exclusions);
  const built = walk.folder(".", [realOf(dir) ?? dir]);
  const { entries } = walk;
  const diagnostics = [...walk.diagnostics, ...outsideWarnings(dir, plan)];
  if (built.length > 0) {
    const message = `the copy leaves out what tsbuild built: ${built.join(", ")}`;
    diagnostics.push(diagnostic("note", message, { file: dir }));
  }
  for (const [path, { bytes, isEdit }] of plan.files) {
    const entry = entries.get(path);
    if (entry?.kind === "folder") continue;
    entries.delete(path);
    if (entry === undefined || isEdit || (entry.kind === "copy" && fs.readFileSync(entry.source).equals(bytes)))
      continue;
    let index = 0;
    while (entries.has(backupName(path, index))) index++;
    entries.set(backupName(path, index), entry);
    const message = `the copy has a new file in place of this one, and keeps it as ${basename(backupName(path, index))}`;
    diagnostics.push(diagnostic("warning", message, { file: join(dir, path) }));
  }
  return { entries, diagnostics };
}

class Walk {
  readonly entries = new Map<string, Entry>();
  readonly diagnostics: Diagnostic[] = [];
  /** The plan's files and their folders, none of which can be a link in the copy. */
  readonly #written: ReadonlySet<string>;

  constructor(
    private readonly dir: string,
    private readonly plan: PackagePlan,
    private readonly exclusions: Exclusions,
  ) {
    this.#written = new Set([...plan.files.keys()].flatMap((path) => [path, ...foldersAbove(path)]));
  }

  /** `trail` has the real folders on the way here, the package's first. Returns the paths that tsbuild built. */
  folder(path: string, trail: readonly string[], mode?: number): string[] {
    const names = fs.readdirSync(toBytes(join(this.dir, path)), "buffer").map(fromBytes);
    if (mode !== undefined) this.entries.set(path, { kind: "folder", mode });
    const paths = names.sort().map((name) => join(path, name));
    const built = paths.flatMap((each) => this.#visit(each, trail));
    const isBuilt = new Set(built);
    const isOwnEmpty = paths.length === 0 && !this.exclusions.built.has(join(this.dir, path));
    if (mode === undefined || isOwnEmpty || !paths.every((each) => isBuilt.has(each))) return built;
    this.entries.delete(path);
    return [path];
  }

  #visit(path: string, trail: readonly string[]): string[] {
    const file = join(this.dir, path);
    // A folder that the build made, as by unpacking, may have gained a person's files.
    if (isFolder(file) ? /(^|\/)build\/tsbuild$/.test(path) : this.exclusions.built.has(file)) return [path];
    if (basename(path) === BUILD_TREE) return [path];
    const reason = this.#whyLeftOut(path);
    if (reason !== undefined) return this.#say("note", path, `this is not copied: ${reason}`);
    try {
      if (fs.lstatSync(toBytes(file)).isSymbolicLink() && this.#isLinkSettled(path, trail)) return [];
      const stats = fs.statSync(toBytes(file));
      if (stats.isDirectory()) return this.folder(path, [...trail, realOf(file) ?? file], stats.mode);
      if (!stats.isFile()) return this.#say("warning", path, "this is not copied: it is a pipe, socket or device");
      fs.accessSync(toBytes(file), fs.constants.R_OK);
      const lacksBit = this.plan.started.has(path) && (stats.mode & 0o100) === 0;
      if (lacksBit) this.#say("note", path, "the copy of this script is executable, since the package starts it");
      this.entries.set(path, { kind: "copy", source: file, mode: stats.mode | (lacksBit ? 0o111 : 0) });
      return [];
    } catch (error) {
      if (!isSystemError(error)) throw error;
      const message = `this is not copied: it cannot be read (${errorCode(error)})`;
      return this.#say("warning", path, message, "check its permissions, and generate again");
    }
  }

  #whyLeftOut(path: string): string | undefined {
    if (realOf(join(this.dir, path)) === this.exclusions.out) return "the copy goes there";
    if (this.plan.obsolete.includes(path)) return "only rosbuild reads it";
    if (VERSION_CONTROL.test(basename(path))) return "it belongs to version control";
    return basename(path) === "CMakeCache.txt" ? "CMake refuses a cache that has moved" : undefined;
  }

  /** A link within the package stays a link. For any other, false says to copy what it leads to. */
  #isLinkSettled(path: string, trail: readonly string[]): boolean {
    const [top = ""] = trail;
    const file = join(this.dir, path);
    const real = realOf(file);
    const text = fromBytes(fs.readlinkSync(toBytes(file), "buffer"));
    const link = (target: string): true => {
      this.entries.set(path, { kind: "link", target });
      return true;
    };
    const isInItsPlace = trail.at(-1) === join(top, dirname(path));
    const staysInside = isInItsPlace && !isAbsolute(text) && !/^\.\.(\/|$)/.test(join(dirname(path), text));
    if (real === undefined) {
      if (!staysInside) this.#say("warning", path, `this link leads nowhere, and is copied as it is: ${text}`);
      return link(text);
    }
    if (this.#written.has(path)) return false;
    if (staysInside) return link(text);
    if (isWithin(top, real)) return link(relative(join(top, dirname(path)), real) || ".");
    if ([...trail, this.exclusions.out ?? top].some((folder) => isWithin(real, folder))) {
      this.#say("warning", path, `this link is not copied: it leads to ${real}, which holds the link or the copy`);
      return true;
    }
    this.#say("note", path, `this link leads out of the package, so the copy has what is at ${real}`);
    return false;
  }

  #say(severity: Diagnostic["severity"], path: string, message: string, hint?: string): [] {
    this.diagnostics.push(diagnostic(severity, message, { file: join(this.dir, path), hint }));
    return [];
  }
}

function realOf(path: string): string | undefined {
  return fs.existsSync(toBytes(path)) ? fromBytes(fs.realpathSync.native(toBytes(path), "buffer")) : undefined;
}

function outsideWarnings(dir: string, { listfiles }: PackagePlan): Diagnostic[] {
  return (listfiles?.statements ?? []).flatMap(({ args, file, command }) => {
    const path = args
      .map(unquote)
      .find((text) => /(^|\}\/)\.\.\//.test(text) && packagePath(text, dirname(file)).startsWith("../"));
    if (path === undefined) return [];
    const details = { file: join(dir, file), line: command.line, hint: "put it at the same place beside the copy" };
    return [diagnostic("warning", `${path} is outside the package, and is not copied`, details)];
  });
}
