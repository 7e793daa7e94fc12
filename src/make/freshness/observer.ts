import { createHash } from "node:crypto";
import { readdirSync, readFileSync, type Stats } from "node:fs";
import { answer as answerQuestion } from "../../cmake/answers.js";
import { isSystemPath } from "../../installed/system-folders.js";
import { errorCode } from "../../system/diagnostic.js";
import { losslessText, originalBytes } from "../../system/encodings/lossless.js";
import { findProgram, statOf } from "../../system/files.js";
import { realPath } from "../../system/paths.js";
import { languagePlugins } from "../../workspace/language-plugins.js";
import type { Workspace } from "../../workspace/workspace.js";
import { parseGroup, type FactGroup, type Fingerprint } from "./fingerprint.js";
import {
  ABSENT,
  entryAnswer,
  fileAnswer,
  folderAnswer,
  listingAnswer,
  UNKNOWN,
  type Change,
  type Fact,
  type Probe,
  type ProbeKind,
} from "./probes.js";

/** From this many names on, reading a folder is quicker than asking for each. */
const NAMES_WORTH_LISTING = 12;
const LARGEST_SUMMED = 4 * 2 ** 20;
const SUM_MARK = "#";

/** Answers probes. Packages share most of their headers, so answers are kept until work may have changed them. */
export class Observer {
  readonly #answers = new Map<ProbeKind, Map<string, string>>();
  /** By a file's state and path, so these never go out of date. */
  readonly #sums = new Map<string, string | undefined>();
  readonly #groups = new Map<string, readonly Change[]>();
  readonly #states = new Map<string, Stats | undefined>();
  readonly #listings = new Map<string, Set<string> | undefined>();

  constructor(
    readonly workspace: Workspace,
    readonly env: NodeJS.ProcessEnv,
  ) {}

  forget(): void {
    for (const cache of [this.#answers, this.#groups, this.#states, this.#listings]) cache.clear();
  }

  answer({ kind, subject }: Probe): string {
    return this.#answer(kind, subject);
  }

  /** A probe with its present answer. */
  fact(kind: ProbeKind, subject: string): Fact {
    return { kind, subject, answer: this.#answer(kind, subject) };
  }

  /** For a file that work begun at `since` has read. If it changed meanwhile, it may have been read in either state. */
  fileReadSince(since: number, file: string): Fact {
    const stats = this.state(file);
    const isUnsure = stats !== undefined && stats.isFile() && stats.ctimeMs > since;
    return isUnsure ? { kind: "file", subject: file, answer: UNKNOWN } : this.fact("file", file);
  }

  changeIn(fact: Fact): Change | undefined {
    const now = this.#answer(fact.kind, fact.subject);
    if (now === fact.answer) return undefined;
    const [state, sum] = fact.kind === "file" ? fact.answer.split(SUM_MARK) : [];
    const holds = sum !== undefined && (state === now || sum === this.#sumOf(fact.subject));
    return holds ? undefined : { ...fact, now };
  }

  /**
   * The fact, with a sum of its file if that is still as it says. A change of mode or of links moves the change time
   * too, and CMake makes one whenever it finds that a configured file is right already.
   */
  withSum(fact: Fact): Fact {
    const { kind, subject, answer } = fact;
    if (kind !== "file" || answer === ABSENT || isSystemPath(subject) || subject.endsWith(".o")) return fact;
    const sum = answer === this.#answer(kind, subject) ? this.#sumOf(subject) : undefined;
    return sum === undefined ? fact : { kind, subject, answer: answer + SUM_MARK + sum };
  }

  changes(fingerprint: Fingerprint): Change[] {
    // Loops, because flatMap is several times slower.
    const changes: Change[] = [];
    for (const part of fingerprint) for (const change of this.#changesInText(part)) changes.push(change);
    return changes;
  }

  state(path: string): Stats | undefined {
    if (!this.#states.has(path)) this.#states.set(path, statOf(originalBytes(path)));
    return this.#states.get(path);
  }

  /** Undefined for a folder that is there and cannot be listed. */
  names(folder: string): ReadonlySet<string> | undefined {
    if (!this.#listings.has(folder)) this.#listings.set(folder, readNames(folder));
    return this.#listings.get(folder);
  }

  /** With the modification time, so that `touch` still asks for a rebuild. */
  #sumOf(file: string): string | undefined {
    const stats = this.state(file);
    if (stats === undefined || !stats.isFile() || stats.size > LARGEST_SUMMED) return undefined;
    const key = `${this.#answer("file", file)} ${file}`;
    if (!this.#sums.has(key)) this.#sums.set(key, sumOf(file, `${stats.mtimeMs} ${entryAnswer(stats)}`, stats));
    return this.#sums.get(key);
  }

  /** In a part of a fingerprint, or in one line of that. */
  #changesInText(text: string): readonly Change[] {
    let found = this.#groups.get(text);
    if (found === undefined) {
      found = text.includes("\n") ? this.changes(text.split("\n")) : this.#changesIn(parseGroup(text));
      this.#groups.set(text, found);
    }
    return found;
  }

  #changesIn({ kind, prefix, names, answers }: FactGroup): Change[] {
    const folder = prefix.slice(0, -1) || "/";
    const usesListing = answers === undefined && (names.length >= NAMES_WORTH_LISTING || this.#listings.has(folder));
    const listed = usesListing ? this.names(folder) : undefined;
    const changes: Change[] = [];
    for (let index = 0; index < names.length; index++) {
      const name = names[index] as string;
      if (listed?.has(name) === false) continue;
      const change = this.changeIn({ kind, subject: prefix + name, answer: answers?.[index] ?? ABSENT });
      if (change !== undefined) changes.push(change);
    }
    return changes;
  }

  #answer(kind: ProbeKind, subject: string): string {
    let known = this.#answers.get(kind);
    if (known === undefined) this.#answers.set(kind, (known = new Map<string, string>()));
    let answer = known.get(subject);
    if (answer === undefined) known.set(subject, (answer = this.#look(kind, subject)));
    return answer;
  }

  #look(kind: ProbeKind, subject: string): string {
    const { workspace, env } = this;
    switch (kind) {
      case "file":
        return fileAnswer(this.state(subject));
      case "entry":
        return entryAnswer(this.state(subject));
      case "folder":
        return folderAnswer(this.state(subject));
      case "listing":
        return listingAnswer([...(this.names(subject) ?? [])].sort());
      case "link":
        return realPath(subject);
      case "program": {
        const program = findProgram(subject, env);
        return program === undefined ? ABSENT : realPath(program);
      }
      case "variable":
        return env[subject] === undefined ? "" : `=${env[subject]}`;
      case "package":
      case "container":
      case "stack":
      case "version":
        return answerQuestion(workspace, kind, subject);
      case "languages":
        return [env.ROS_LANG_DISABLE, workspace.find("genlisp")?.dir]
          .concat(languagePlugins(workspace).map((plugin) => plugin.dir))
          .join();
      case "command":
      case "clock-or-network":
      case "unobserved":
      case "always-run":
      case "make":
        return "";
    }
  }
}

/** Nothing for a file that cannot be read, or that is no longer in this state. */
function sumOf(file: string, salt: string, { ctimeMs }: Stats): string | undefined {
  try {
    const sum = createHash("md5")
      .update(salt)
      .update(readFileSync(originalBytes(file)))
      .digest("base64url");
    return statOf(originalBytes(file))?.ctimeMs === ctimeMs ? sum : undefined;
  } catch {
    return undefined;
  }
}

function readNames(folder: string): Set<string> | undefined {
  try {
    const names = readdirSync(originalBytes(folder));
    const isLossy = names.some((name) => name.includes("\ufffd"));
    return new Set(isLossy ? readdirSync(originalBytes(folder), "buffer").map(losslessText) : names);
  } catch (error) {
    return errorCode(error) === "EACCES" ? undefined : new Set();
  }
}
