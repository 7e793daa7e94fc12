// The questions that a build's result depended on, and the form of their answers.
import type { Topic } from "../../cmake/answers.js";

/** What is at a path: the subject of each of these. */
export type PathKind =
  /** A file's content, known by its change time, size and inode. Unlike a modification time, none can be set back. */
  | "file"
  /** Whether it is absent, a folder, a program or another file. */
  | "entry"
  /** The names in a folder. */
  | "listing"
  /** The same for a large folder, known by its change time. */
  | "folder"
  /** Where it leads through symbolic links. */
  | "link";

/** What cannot be known without doing the work again. Such a probe never holds. */
export const UNKNOWABLE_KINDS = ["command", "clock-or-network", "unobserved", "always-run", "make"] as const;

export type ProbeKind =
  | PathKind
  /** Which file `PATH` gives for a name. */
  | "program"
  | "variable"
  /** A macro's question about a package or a stack. */
  | Topic
  | "languages"
  | (typeof UNKNOWABLE_KINDS)[number];

export interface Probe {
  readonly kind: ProbeKind;
  readonly subject: string;
}

/** A probe and the answer that it had. Answers are only ever compared. */
export interface Fact extends Probe {
  readonly answer: string;
}

/** A fact that no longer holds. */
export interface Change extends Fact {
  readonly now: string;
}

export const ABSENT = "absent";
export const FOLDER = "folder";
/** The answer for what changed while it was in use. It never matches. */
export const UNKNOWN = "unknown";

export function probe(kind: ProbeKind, subject: string): Probe {
  return { kind, subject };
}

export function unknowable(kind: (typeof UNKNOWABLE_KINDS)[number], subject = ""): Fact {
  return { kind, subject, answer: UNKNOWN };
}

export function isUnknowable({ kind }: Probe): boolean {
  return (UNKNOWABLE_KINDS as readonly ProbeKind[]).includes(kind);
}

export function isAboutPath({ kind }: Probe): boolean {
  return kind === "file" || kind === "entry" || kind === "listing" || kind === "folder" || kind === "link";
}

/** For maps and sets of probes. */
export function keyOf({ kind, subject }: Probe): string {
  return `${kind} ${subject}`;
}

/** A path's folder and last name. Unlike `dirname`, and `join` on the way back, this leaves `..` to the system. */
export function splitPath(path: string): [folder: string, name: string] {
  const slash = path.lastIndexOf("/");
  return [path.slice(0, slash), path.slice(slash + 1)];
}

/** As much of a `stat` as answers depend on. */
export interface PathState {
  readonly mode: number;
  readonly ctimeMs: number;
  readonly size: number;
  readonly ino: number;
}

const [TYPE_BITS, FOLDER_TYPE, FILE_TYPE, EXECUTE_BITS] = [0o170000, 0o040000, 0o100000, 0o111];

export function isFolderState(state: PathState | undefined): boolean {
  return state !== undefined && (state.mode & TYPE_BITS) === FOLDER_TYPE;
}

export function entryAnswer(state: PathState | undefined): string {
  if (state === undefined) return ABSENT;
  if (isFolderState(state)) return FOLDER;
  return state.mode & EXECUTE_BITS ? "program" : "file";
}

export function fileAnswer(state: PathState | undefined): string {
  const isRegular = state !== undefined && (state.mode & TYPE_BITS) === FILE_TYPE;
  return isRegular ? `${state.ctimeMs} ${state.size} ${state.ino}` : entryAnswer(state);
}

export function folderAnswer(state: PathState | undefined): string {
  return state === undefined ? ABSENT : `${state.ctimeMs} ${state.ino}`;
}

/** No name holds a slash. */
export function listingAnswer(names: Iterable<string>): string {
  return [...names].join("/");
}

/** The paths that came to and left the folder of a changed listing. */
export function listingDifference({ subject, answer, now }: Change): { added: string[]; removed: string[] } {
  const [before, after] = [new Set(answer.split("/")), new Set(now.split("/"))];
  const only = (these: Set<string>, others: Set<string>): string[] =>
    [...these].filter((name) => name !== "" && !others.has(name)).map((name) => `${subject}/${name}`);
  return answer === UNKNOWN ? { added: [], removed: [] } : { added: only(after, before), removed: only(before, after) };
}
