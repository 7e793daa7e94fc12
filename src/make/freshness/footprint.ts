// Turns what processes looked at into the facts on which their result rests.
import { closeSync, openSync, readSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { isSystemPath } from "../../installed/system-folders.js";
import { findProgram, isExecutable, isWithin } from "../../system/files.js";
import { pathEntries, realPath } from "../../system/paths.js";
import { buildHomes, cacheFolder, rosHome, rosRoot } from "../../system/places.js";
import { sourcePackages } from "../../workspace/package.js";
import { isBookkeeping } from "../build-folder.js";
import { entryAt } from "../outputs/backups.js";
import { withDescendants, type Access, type LoggedProcess } from "./access-log.js";
import type { Observer } from "./observer.js";
import {
  ABSENT,
  entryAnswer,
  fileAnswer,
  folderAnswer,
  isFolderState,
  splitPath,
  UNKNOWN,
  type Fact,
} from "./probes.js";

export interface Footprint {
  /** With the answers that the processes got, which may be out of date already. */
  readonly read: Fact[];
  /** What they wrote and left there, with whether one of them read what another had written. */
  readonly written: ReadonlyMap<string, { readonly wasRead: boolean }>;
  /** The programs that left no full log: static, set-uid or Go ones, or those given an empty environment. */
  readonly unobserved: string[];
  readonly usedNetwork: boolean;
}

/** These keep state of their own, and leave the real work to their children. */
const LAUNCHERS = ["ccache", "distcc", "icecc"];
/** What tsbuild does when it is called back has its own record. */
const CALL_BACK = join(rosRoot, "bin", "tsbuild");
const NEVER_INPUT = /^\/(proc|sys|dev(?!\/shm\/))(\/|$)|\/__pycache__(\/|$)/;
const MOST_LISTED_NAMES = 500;

/** Variables that differ from run to run, or from terminal to terminal. */
const PASSING_VARIABLES = new RegExp(
  "^(PWD|OLDPWD|_|SHLVL|TERM|TERM_URLS|TERMINFO|COLUMNS|LINES|COLORTERM|CLICOLOR(_FORCE)?|(NO|FORCE)_COLOR|" +
    "(GCC|LS|GREP)_COLORS?|GCC_URLS|MAKE(FLAGS|LEVEL|_TERM(OUT|ERR))|MFLAGS|NINJA_STATUS|TSBUILD_\\w+|CCACHE_\\w+|LD_PRELOAD|ASAN_OPTIONS)$",
);
/** Every tool reads these, and only CMake code does something with them that `program` probes would miss. */
const TOOL_VARIABLES = /^(PATH|LANG|LANGUAGE|LC_\w+|TMPDIR|TMP|TEMP|TEMPDIR)$/;

/** Works out footprints for the processes of one log. */
export class Footprints {
  readonly #facts = new Map<Access, Fact[]>();
  readonly #folders = new Map<string, { readonly tidy: string; readonly real: string }>();
  readonly #writtenByItself = new Map<LoggedProcess, Set<string>>();
  readonly #onPath: ReadonlySet<string>;
  readonly #caches: readonly string[];
  readonly #buildHomes: string;
  /** The real paths of the folders that any process of the log made, removed or wrote in. */
  readonly #writtenIn = new Set<string>();
  /** The identities of the files whose change time moved during the log, though none wrote them. */
  readonly #touched: Set<string>;
  readonly #packageDirs: readonly string[];

  constructor(
    roots: readonly LoggedProcess[],
    private readonly observer: Observer,
    /** Where the package is installed afterwards. A clean build finds nothing there. */
    private readonly installPrefix?: string,
  ) {
    const { env } = observer;
    observer.forget();
    this.#onPath = new Set(pathEntries(env.PATH).map((folder) => resolve(folder)));
    this.#packageDirs = sourcePackages(observer.workspace).map(({ dir }) => dir);
    this.#caches = [cacheFolder(env), rosHome(env)].filter((folder) => !this.#holdsPackages(folder));
    this.#buildHomes = buildHomes(env);
    const processes = withDescendants(roots);
    this.#touched = new Set(this.#identities(processes, "touch"));
    for (const { subject } of accessesOf(processes, isChange)) {
      this.#writtenIn.add(this.#folder(splitPath(subject)[0]).real).add(this.identity(subject));
      this.#touched.delete(this.identity(subject));
    }
  }

  /** One path for a file, whatever links and `..` lead to its folder. */
  identity(path: string): string {
    const [folder, name] = splitPath(path.replace(/(?<=.)(\/\.?)+$/, ""));
    return join(this.#folder(folder).real, name);
  }

  /** The identities of the files that a process and its descendants opened for writing. */
  writtenBy(process: LoggedProcess): string[] {
    return this.#identities(withDescendants([process]), "write");
  }

  get touched(): ReadonlySet<string> {
    return this.#touched;
  }

  /**
   * The footprint of a process and its descendants. A configuring CMake is given as `cmake`: its variables and links
   * all count, and it asks after many files, every source for one, only to learn that they exist.
   */
  of(top: LoggedProcess, cmake?: { readonly comparesFiles: boolean }): Footprint {
    const all = unlessCalledBack(top);
    const working = all.filter(({ program }) => !LAUNCHERS.includes(basename(program)));
    const changed = new Set(accessesOf(working, isChange).map(({ subject }) => this.identity(subject)));
    const changedNames = new Set([...changed].map((path) => basename(path)));
    const written = new Map(
      [...changed]
        .filter((path) => this.#isInput(path) && this.observer.state(path))
        .map((path) => [path, { wasRead: false }]),
    );

    const read = new Set<Fact>();
    for (const process of working) {
      for (const access of process.accesses) {
        const facts = cmake && process === top ? this.#ofCMake(access, cmake.comparesFiles) : this.#ofTool(access);
        for (const fact of facts) {
          const mayBeOwn = (fact.kind === "file" || fact.kind === "entry") && changedNames.has(basename(fact.subject));
          const path = mayBeOwn ? this.identity(fact.subject) : "";
          const own = written.get(path);
          if (!changed.has(path)) read.add(fact);
          else if (own && fact.answer !== ABSENT)
            own.wasRead ||= access.kind === "read" && !this.#writes(process, path);
          // It made the folder after looking for something below it, which may yet come.
          else if (own && isFolderState(this.observer.state(path))) read.add(listingOf(path, this.observer));
        }
      }
    }
    const usedNetwork = accessesOf(working, ({ kind }) => kind === "network").length > 0;
    return { read: [...read], written, unobserved: this.#unobserved(top, all), usedNetwork };
  }

  #identities(processes: readonly LoggedProcess[], kind: Access["kind"]): string[] {
    return accessesOf(processes, (access) => access.kind === kind).map(({ subject }) => this.identity(subject));
  }

  #writes(process: LoggedProcess, identity: string): boolean {
    let written = this.#writtenByItself.get(process);
    if (written === undefined)
      this.#writtenByItself.set(process, (written = new Set(this.#identities([process], "write"))));
    return written.has(identity);
  }

  #ofCMake(access: Access, comparesFiles: boolean): Fact[] {
    const { kind, subject, state } = access;
    if (kind === "variable") return PASSING_VARIABLES.test(subject) ? [] : [this.observer.fact("variable", subject)];
    if (kind !== "resolve" && (kind !== "stat" || comparesFiles)) return this.#ofTool(access);
    const path = this.#tidy(subject);
    if (!this.#isInput(path)) return [];
    const entry: Fact = { kind: "entry", subject: path, answer: entryAnswer(state) };
    return kind === "resolve" && !isSystemPath(path) ? [entry, this.observer.fact("link", path)] : [entry];
  }

  #ofTool(access: Access): Fact[] {
    let facts = this.#facts.get(access);
    if (facts === undefined) this.#facts.set(access, (facts = this.#derive(access)));
    return facts;
  }

  #derive({ kind, subject, state }: Access): Fact[] {
    const { observer } = this;
    if (kind === "variable") return variableFacts(subject, observer);
    if (kind === "spawn" && !subject.includes("/")) return [observer.fact("program", subject)];
    if (["network", "unseen", "write", "remove", "touch"].includes(kind)) return [];

    const path = this.#tidy(subject);
    if (!this.#isInput(path)) return [];
    if (kind === "list") {
      const listing = listingOf(path, observer);
      const isUnsure = folderAnswer(state) !== observer.fact("folder", path).answer;
      return [isUnsure && !this.#writtenIn.has(this.#folder(path).real) ? { ...listing, answer: UNKNOWN } : listing];
    }
    if (kind === "resolve") {
      const isLink = !isSystemPath(path) && entryAt(path)?.isSymbolicLink();
      return isLink ? [observer.fact("link", path)] : [];
    }
    const [folder, name] = splitPath(path);
    const isTouched = this.#touched.size > 0 && state !== undefined && this.#touched.has(this.identity(path));
    const fact: Fact = { kind: "file", subject: path, answer: fileAnswer(isTouched ? observer.state(path) : state) };
    return this.#onPath.has(folder) ? [fact, observer.fact("program", name)] : [fact];
  }

  #unobserved(top: LoggedProcess, processes: readonly LoggedProcess[]): string[] {
    const started = new Set(withDescendants([top]).map(({ calledAs }) => basename(calledAs)));
    const silent = accessesOf(processes, ({ kind, subject }) => kind === "spawn" && !started.has(basename(subject)))
      .flatMap(({ subject }) => findProgram(subject, this.observer.env) ?? [])
      .filter(startsByItself);
    const partlySeen = processes.filter(({ accesses }) => accesses.some(({ kind }) => kind === "unseen"));
    return [...silent, ...partlySeen.map(({ program }) => program)];
  }

  #isInput(path: string): boolean {
    const isCached = this.#caches.some((cache) => isWithin(cache, path)) && !isWithin(this.#buildHomes, path);
    if (NEVER_INPUT.test(path) || isCached) return false;
    if (this.installPrefix !== undefined && isWithin(this.installPrefix, path)) return false;
    // A workspace may itself lie below a folder with the name of one of ours.
    const owner = isBookkeeping(path) ? this.#packageDirs.find((dir) => isWithin(dir, path)) : undefined;
    return !isBookkeeping(path.slice(owner?.length));
  }

  #holdsPackages(folder: string): boolean {
    const real = realPath(folder);
    return this.#packageDirs.some((dir) => isWithin(real, dir));
  }

  /** The shortest spelling that means the same. Its links stay, so that one which is turned elsewhere is noticed. */
  #tidy(path: string): string {
    if (!/\/\.{0,2}(\/|$)/.test(path)) return path;
    const [folder, name] = splitPath(path);
    if (!["", ".", ".."].includes(name)) return `${this.#folder(folder).tidy.replace(/\/$/, "")}/${name}`;
    return isFolderState(this.observer.state(path)) ? this.#folder(path).tidy : path;
  }

  #folder(spelled: string): { readonly tidy: string; readonly real: string } {
    let known = this.#folders.get(spelled);
    if (known === undefined) {
      const [plain, real] = [resolve("/", spelled), realPath(spelled || "/")];
      known = { real, tidy: plain === spelled || realPath(plain) === real ? plain : spelled };
      this.#folders.set(spelled, known);
    }
    return known;
  }
}

export function listingOf(folder: string, observer: Observer): Fact {
  const isLarge = isSystemPath(folder) || (observer.names(folder)?.size ?? Infinity) > MOST_LISTED_NAMES;
  return observer.fact(isLarge ? "folder" : "listing", folder);
}

/** For a variable that a tool or a shell read. */
export function variableFacts(name: string, observer: Observer): Fact[] {
  return PASSING_VARIABLES.test(name) || TOOL_VARIABLES.test(name) ? [] : [observer.fact("variable", name)];
}

function isChange({ kind }: Access): boolean {
  return kind === "write" || kind === "remove";
}

function accessesOf(processes: readonly LoggedProcess[], isWanted: (access: Access) => boolean): Access[] {
  return processes.flatMap(({ accesses }) => accesses.filter(isWanted));
}

function unlessCalledBack(process: LoggedProcess): LoggedProcess[] {
  return resolve(process.calledAs) === CALL_BACK ? [] : [process, ...process.children.flatMap(unlessCalledBack)];
}

/** A shell runs any other file as a script, under its own name. */
function startsByItself(program: string): boolean {
  if (!isExecutable(program)) return false;
  const start = Buffer.alloc(4);
  try {
    const descriptor = openSync(program, "r");
    readSync(descriptor, start);
    closeSync(descriptor);
  } catch {
    return true;
  }
  return start.toString("latin1") === "\x7fELF" || start.toString("latin1").startsWith("#!");
}
