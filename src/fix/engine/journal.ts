// Makes edits, and keeps account of them. A kill at any moment leaves each file as it was, or edited and whole.
import { chmodSync, chownSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { saveLike } from "../../generate/saved-text.js";
import { createOwnFolder } from "../../make/build-folder.js";
import { backUp, contentSum, type Backup } from "../../make/outputs/backups.js";
import { fail } from "../../system/diagnostic.js";
import { BACKUPS } from "../../system/places.js";
import { captureProcess, isSuccess } from "../../system/process/process.js";
import type { Fix, Project } from "../fix-rule.js";
import { edited, lineNumber, type Edit, type Source } from "../text/source.js";
import type { Found } from "./build-errors.js";
import type { Editable } from "./editable.js";
import { isWritable } from "../../system/files.js";

/** An edit that was made, or a place for a person to look at. The line is that of the file as `fix` leaves it. */
export interface Entry {
  readonly package: string;
  readonly file: string;
  readonly line: number;
  readonly rule: string;
  readonly reason: string;
}

type Placed = Omit<Entry, "line"> & { offset: number };

export class Journal {
  /** What each edited file held before the first edit. */
  readonly originals = new Map<string, Buffer>();
  readonly backups: Backup[] = [];
  readonly #edits: Placed[] = [];
  readonly #reviews: Placed[] = [];
  readonly #texts = new Map<string, string>();
  /** Every state that a file has been in, so that rules which undo each other come to an end. */
  readonly #states = new Set<string>();

  constructor(private readonly keepsBackups: boolean) {}

  get edits(): Entry[] {
    return this.#entries(this.#edits);
  }

  get reviews(): Entry[] {
    return this.#entries(this.#reviews);
  }

  noteReviews(findings: readonly Found[]): void {
    for (const found of findings) {
      if (found.kind === "review") this.#reviews.push(this.#place(found, found.at.source, found.at.offset));
    }
  }

  /** Makes each fix that is not in the way of an earlier one. Returns how many it made. */
  async apply(findings: readonly Found[], editable: Editable): Promise<number> {
    const { fixes, edits } = compatible(findings.filter((found) => this.#canMake(found)));
    const changes = [...edits].map(([source, each]) => ({ source, edits: each, text: edited(source.text, each) }));
    const stateOf = (file: string, text: string): string => `${file} ${contentSum(text)}`;
    for (const { source } of changes) this.#states.add(stateOf(source.file, source.text));
    if (changes.every(({ source, text }) => this.#states.has(stateOf(source.file, text)))) return 0;

    const unsaved = new Map<Source, Project>();
    for (const { project, edits } of this.keepsBackups ? fixes : []) {
      for (const source of new Set(edits.map((edit) => edit.source))) {
        if (this.originals.has(source.file) || unsaved.has(source)) continue;
        if (!(await canGitRestore(source.file, project))) unsaved.set(source, project);
      }
    }
    // Nothing below waits, so Ctrl-C cannot come between the files of one fix.
    const checked = changes.map((change) => ({ ...change, bytes: unchangedBytes(change.source, editable) }));
    for (const [{ file }, { pkg }] of unsaved) {
      createOwnFolder(join(pkg.dir, BACKUPS));
      this.backups.push(backUp(file, pkg.dir));
    }
    for (const { source, edits, text, bytes } of checked) {
      const { file } = source;
      replaceFile(file, saveLike(bytes, text));
      if (!this.originals.has(file)) this.originals.set(file, bytes);
      for (const found of fixes) {
        const first = found.edits.find((edit) => edit.source === source);
        if (first !== undefined) this.#edits.push(this.#place(found, source, first.start));
      }
      for (const placed of [...this.#edits, ...this.#reviews]) {
        if (placed.file === file) placed.offset = movedOffset(placed.offset, edits, source.text);
      }
      this.#texts.set(file, text);
    }
    return fixes.length;
  }

  /** A file is replaced as a whole, which takes the right to write in its folder. */
  #canMake(found: Found): boolean {
    const edit = found.kind === "fix" ? found.edits.find(({ source }) => !isWritable(dirname(source.file))) : undefined;
    if (edit === undefined) return true;
    const reason = `${found.reason}; not edited, because you may not write in this folder`;
    this.#reviews.push(this.#place({ ...found, reason }, edit.source, edit.start));
    return false;
  }

  #place({ project, rule, reason }: Found, { file, text }: Source, offset: number): Placed {
    this.#texts.set(file, text);
    return { package: project.pkg.name, file, rule, reason, offset };
  }

  #entries(all: readonly Placed[]): Entry[] {
    const entries = all.map(({ package: name, file, offset, rule, reason }) => {
      const line = lineNumber({ source: { file, text: this.#texts.get(file) ?? "" }, offset });
      return [JSON.stringify([file, line, reason]), { package: name, file, line, rule, reason }] as const;
    });
    return [...new Map(entries).values()].sort((a, b) =>
      a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1,
    );
  }
}

/** An edit that several errors call for counts once. A fix that overlaps another waits for the next round. */
function compatible(findings: readonly Found[]): { fixes: (Found & Fix)[]; edits: Map<Source, Edit[]> } {
  const fixes: (Found & Fix)[] = [];
  const edits = new Map<Source, Edit[]>();
  const isSame = (a: Edit, b: Edit): boolean => a.start === b.start && a.end === b.end && a.text === b.text;
  for (const found of findings) {
    if (found.kind !== "fix") continue;
    const fresh = found.edits.filter(
      (edit, index) =>
        edit.source.text.slice(edit.start, edit.end) !== edit.text &&
        !found.edits.slice(0, index).some((other) => other.source === edit.source && isSame(edit, other)) &&
        !edits.get(edit.source)?.some((other) => isSame(edit, other)),
    );
    const overlaps = (edit: Edit): boolean =>
      edits.get(edit.source)?.some(({ start, end }) => edit.start < end && start < edit.end) ?? false;
    if (fresh.length === 0 || fresh.some(overlaps)) continue;
    for (const edit of fresh) edits.set(edit.source, [...(edits.get(edit.source) ?? []), edit]);
    fixes.push({ ...found, edits: fresh });
  }
  return { fixes, edits };
}

/** Where a place is after edits. One within replaced text keeps its line there, as far as that has lines. */
function movedOffset(offset: number, edits: readonly Edit[], before: string): number {
  let moved = offset;
  for (const { start, end, text } of edits.filter((edit) => edit.start < offset)) {
    const lines = before.slice(start, offset).split("\n").length;
    const kept = end <= offset ? text : text.replace(/\n$/, "").split("\n", lines).join("\n");
    moved += kept.length - (Math.min(end, offset) - start);
  }
  return moved;
}

function unchangedBytes(source: Source, editable: Editable): Buffer {
  const bytes = editable.bytesOf(source);
  if (bytes?.equals(readFileSync(source.file))) return bytes;
  return fail("this file changed while tsbuild fix was reading it", { file: source.file, hint: "run it again" });
}

/** Whether Git's index holds the file as it is. Its content is compared, since Git can be told not to look. */
async function canGitRestore(file: string, { workspace, signal }: Project): Promise<boolean> {
  const env = { ...workspace.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const git = async (...args: string[]): Promise<string | undefined> => {
    const { exit, stdout } = await captureProcess({ argv: ["git", ...args], cwd: dirname(file), env, signal });
    signal.throwIfAborted();
    return isSuccess(exit) ? stdout : undefined;
  };
  const stored = await git("rev-parse", "--verify", "--quiet", `:0:./${basename(file)}`);
  return stored !== undefined && stored === (await git("hash-object", "--", basename(file)));
}

function replaceFile(file: string, bytes: Buffer): void {
  const { mode, uid, gid } = statSync(file);
  const draft = join(dirname(file), `.tsbuild-draft-${process.pid}`);
  try {
    writeFileSync(draft, bytes, { mode: 0o600, flush: true });
    if (process.getuid?.() === 0) chownSync(draft, uid, gid);
    else if (process.getgroups?.().includes(gid)) chownSync(draft, -1, gid);
    chmodSync(draft, mode);
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}
