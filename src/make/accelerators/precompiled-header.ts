import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, symlinkSync, utimesSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Edge } from "../../cmake/ninja-graph.js";
import { isSystemPath, SYSTEM_PREFIX } from "../../installed/system-folders.js";
import { isSystemError } from "../../system/diagnostic.js";
import { isFile, isWithin, listFolder, makeFolder, remove, statOf, writeIfChanged } from "../../system/files.js";
import { withLock } from "../../system/lock.js";
import { cacheFolder, rosRoot } from "../../system/places.js";
import { loadState, saveState } from "../../system/state.js";
import { buildFolder, isBookkeeping } from "../build-folder.js";
import { StepFailure } from "../failure.js";
import { withDescendants } from "../freshness/access-log.js";
import { Footprints } from "../freshness/footprint.js";
import { fingerprintOf, type Fingerprint } from "../freshness/fingerprint.js";
import { ABSENT, splitPath, type Fact } from "../freshness/probes.js";
import type { Session } from "../session.js";
import type { Task } from "../task.js";
import { contentSum } from "../outputs/backups.js";

interface Header {
  readonly file: string;
  readonly fingerprint: Fingerprint;
  /** Of what went into it. ccache takes this for the file, which is too large to read for each compile. */
  readonly sum: string;
  /** The files and folders that its compile looked for in each folder of the include path. */
  readonly names: readonly string[];
}

const STAMP_VERSION = 3;
/** Precompiling takes one job as long as it then saves on about this many sources. */
const BREAK_EVEN_SOURCES = 4;
/** Each is over 200 MB. */
const KEPT_HEADERS = 3;
const OPENS_WITH_ROS = /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*#\s*include\s*[<"]ros\/ros\.h[>"]/;
/** Options that differ between packages or targets and have no bearing on the header. */
const IRRELEVANT =
  /^-(W(?!p,)|DTSBUILD_NAME=|DROS_PACKAGE_NAME="|D\w+_EXPORTS$|fmacro-prefix-map=|fpch-(deps|preprocess)$|fpermissive$|idirafter|I)/;
const POSITION_INDEPENDENT = /^-fPI[CE]$/;

/**
 * Puts the shared precompiled ros/ros.h where this package's compiles look for it, or takes it away. Either way they
 * mean the same (see cmake/precompiled/), so their command lines and outputs do not depend on the choice. A compile
 * that takes it never looks for the headers in it, so this returns the facts that such a search would have given.
 */
export async function offerPrecompiledHeader(task: Task, edges: readonly Edge[]): Promise<(edge: Edge) => Fact[]> {
  const { session, folder } = task;
  const link = join(folder.tree, "tsbuild", "precompiled", "ros", "ros.h.gch");
  remove(link);
  // After a header that is included first, GCC takes no precompiled one.
  const compiles = edges.filter(({ flags }) => flags.includes("-fpch-deps") && !flags.includes("-include"));
  const users = compiles.filter((edge) => opensWithRos(edge.inputs[0] ?? ""));
  // An executable's flags are the more common ones.
  const typical = users.find((edge) => !edge.flags.includes("-fPIC")) ?? users[0];
  if (typical === undefined || session.settings.distribute) return () => [];

  const isInstalled = (path: string): boolean =>
    isSystemPath(path) ||
    session.workspace.prefixes.some((prefix) => prefix !== SYSTEM_PREFIX && isWithin(prefix, path));
  const flagsOf = (edge: Edge): string[] => [
    ...edge.flags.filter((flag) => !IRRELEVANT.test(flag)),
    ...edge.searchFolders.filter(isInstalled).map((path) => `-I${path}`),
  ];
  // GCC checks position independence and macros, but would overlook a difference in many other options.
  const variants = new Set(
    compiles.map((edge) =>
      flagsOf(edge)
        .filter((flag) => !POSITION_INDEPENDENT.test(flag))
        .join(" "),
    ),
  );
  if (variants.size > 1) return () => [];

  const pending = users.filter((edge) => !isFile(edge.outputs[0] ?? "")).length;
  const header = await provideHeader(task, flagsOf(typical), pending);
  if (header === undefined) return () => [];
  const ownFolders = new Set(
    compiles.flatMap((edge) => edge.searchFolders).filter((path) => !isInstalled(path) && !isBookkeeping(path)),
  );
  const lookups = [...ownFolders].flatMap((path) => {
    const itself = session.observer.fact("entry", path);
    return itself.answer === ABSENT
      ? itself
      : header.names.map((name) => session.observer.fact("entry", join(path, name)));
  });
  if (lookups.some(({ answer }) => answer !== ABSENT)) return () => [];
  writeIfChanged(`${link}.sum`, header.sum);
  symlinkSync(header.file, link);
  return (edge) => (compiles.includes(edge) ? lookups : []);
}

async function provideHeader(task: Task, flags: readonly string[], pending: number): Promise<Header | undefined> {
  const { session } = task;
  const { identity } = session.toolchain();
  const key = createHash("sha1")
    .update(JSON.stringify([identity, rosRoot, flags]))
    .digest("hex");
  const folder = join(cacheFolder(session.env), "precompiled", key);
  const [file, stamp] = [join(folder, "ros.h.gch"), join(folder, "stamp")];
  const current = (): Header | undefined => {
    const header = loadState<Header>(stamp, STAMP_VERSION);
    if (header === undefined || session.observer.changes(header.fingerprint).length > 0) return undefined;
    utimesSync(folder, new Date(), new Date());
    return header;
  };
  const known = current();
  if (known !== undefined || pending + sourcesAhead(session, task) < BREAK_EVEN_SOURCES * session.settings.jobs)
    return known;

  try {
    mkdirSync(folder, { recursive: true });
    return await withLock(folder, session, async () => {
      session.observer.forget();
      if (current() === undefined) {
        saveState(stamp, await precompile(task, flags, file), STAMP_VERSION);
        pruneHeaders(dirname(folder));
      }
      return current();
    });
  } catch (error) {
    // It is only ever a short cut. The compiles themselves will report what is wrong with their flags or the disk.
    if (error instanceof StepFailure || isSystemError(error)) return undefined;
    throw error;
  }
}

async function precompile(task: Task, flags: readonly string[], file: string): Promise<Header> {
  const { observer } = task.session;
  // An empty folder at the head of the include path shows which names are looked for.
  const [draft, empty] = [`${file}.draft`, join(dirname(file), "empty")];
  makeFolder(empty);
  const source = join(rosRoot, "precompiled", "everything.h");
  const argv = [task.session.toolchain().cxx, `-I${empty}`, ...flags, "-w", "-x", "c++-header", source, "-o", draft];
  const log = await task.accessLog();
  await task.run("compile", argv, { cwd: dirname(file), variables: { CCACHE_DISABLE: "1" }, log });
  const roots = log.take();
  const [compiler] = roots;
  const footprint = compiler && new Footprints(roots, observer).of(compiler);
  if (footprint === undefined || footprint.unobserved.length > 0) throw new StepFailure("compile", "");
  renameSync(draft, file);
  observer.forget();

  const sought = withDescendants(roots).flatMap(({ accesses }) => accesses.map(({ subject }) => splitPath(subject)));
  const names = new Set(sought.flatMap(([folder, name]) => (folder === empty && name !== "." ? name : [])));
  const fingerprint = fingerprintOf([...footprint.read, observer.fact("file", file)]);
  return { file, fingerprint, sum: sumOf(flags, footprint.read), names: [...names] };
}

/** The same on every machine with the same headers. ccache sees to the compiler itself. */
function sumOf(flags: readonly string[], read: readonly Fact[]): string {
  const headers = read.filter(
    ({ kind, subject }) => kind === "file" && !/\/lib[^/]*\.so|\/(s?bin|etc|locale)\/|\/cc1plus$/.test(subject),
  );
  const sums = headers.flatMap(({ subject }) =>
    isFile(subject) ? `${subject} ${contentSum(readFileSync(subject))}` : [],
  );
  return contentSum(JSON.stringify([flags, [...new Set(sums)].sort()]));
}

function pruneHeaders(store: string): void {
  const byAge = listFolder(store)
    .map((key) => join(store, key))
    .sort((a, b) => (statOf(b)?.mtimeMs ?? 0) - (statOf(a)?.mtimeMs ?? 0));
  byAge.slice(KEPT_HEADERS).forEach(remove);
}

/** An estimate for the planned packages that were never built, whose CMakeLists has yet to name their sources. */
function sourcesAhead({ plan }: Session, task: Task): number {
  return plan
    .filter(({ pkg, recipe }) => pkg !== task.pkg && "args" in recipe && !isFile(buildFolder(pkg).stamp))
    .flatMap(({ pkg }) => [pkg.dir, join(pkg.dir, "src")])
    .flatMap((folder) => listFolder(folder).map((name) => join(folder, name)))
    .filter((file) => /\.(cpp|cc|cxx)$/.test(basename(file)) && opensWithRos(file)).length;
}

function opensWithRos(source: string): boolean {
  return isFile(source) && OPENS_WITH_ROS.test(readFileSync(source, "latin1").slice(0, 8192));
}
