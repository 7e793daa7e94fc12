// What a configure's result rests on, and which later changes to that are the build's own doing.
import { basename, join } from "node:path";
import { readNotableCalls, type Call } from "../../cmake/trace.js";
import { isCMakeModule, SYSTEM_PREFIXES } from "../../installed/system-folders.js";
import { isWithin } from "../../system/files.js";
import { foldersUpFrom } from "../../system/paths.js";
import { rosRoot } from "../../system/places.js";
import { sourcePackages } from "../../workspace/package.js";
import type { Workspace } from "../../workspace/workspace.js";
import { withDescendants, type LoggedProcess } from "./access-log.js";
import { Footprints, listingOf } from "./footprint.js";
import type { Observer } from "./observer.js";
import { factsOf, fingerprintOf, type Fingerprint } from "./fingerprint.js";
import { ABSENT, FOLDER, isAboutPath, keyOf, listingDifference, unknowable, type Change, type Fact } from "./probes.js";

export interface ConfigureRun {
  readonly tree: string;
  readonly cmake: string;
  readonly processes: readonly LoggedProcess[];
  /** What the last configure wrote. CMake only reads a configured file that is right already, and leaves the tree's. */
  readonly writtenBefore: readonly string[];
}

/** The facts, and the files that the package's own CMake code wrote. */
export function configureFacts(
  { tree, cmake, processes, writtenBefore }: ConfigureRun,
  workspace: Workspace,
  observer: Observer,
): { facts: Fact[]; written: string[] } {
  // What was started may be a wrapper.
  const main = withDescendants(processes).find(({ program }) => basename(program).startsWith("cmake"));
  if (main === undefined) return { facts: [unknowable("unobserved", cmake)], written: [...writtenBefore] };

  const { commands, clockOrChance, comparesFiles } = readNotableCalls(tree);
  const footprint = new Footprints(processes, observer).of(main, { comparesFiles });
  const read = new Set(footprint.read.flatMap(({ kind, subject }) => (kind === "file" ? subject : [])));
  const kept = writtenBefore.filter((file) => read.has(file) || isWithin(tree, file));
  // What was downloaded into the tree stays there for good, since its URL may be gone.
  const isLeftAlone = (file: string): boolean =>
    isWithin(tree, file) && (isCMakesOwn(file) || (footprint.usedNetwork && !kept.includes(file)));
  const written = [...new Set([...footprint.written.keys(), ...kept])].filter(
    (file) => observer.state(file) && !isLeftAlone(file),
  );

  // The programs that installed modules run are taken to depend only on what they were seen to read.
  const isOwn = ({ file }: Call): boolean => !isInstalledCode(file, workspace);
  const placeOf = ({ file, line }: Call): string => `${file}:${line}`;
  const facts = [
    ...footprint.read.filter((fact) => !(isAboutPath(fact) && (isWithin(tree, fact.subject) || isPartOfCMake(fact)))),
    ...written.map((file) => observer.fact(isWithin(tree, file) ? "entry" : "file", file)),
    ...commands.filter(isOwn).map((call) => unknowable("command", placeOf(call))),
    ...clockOrChance.filter(isOwn).map((call) => unknowable("clock-or-network", placeOf(call))),
    ...(footprint.usedNetwork ? [unknowable("clock-or-network", "CMake")] : []),
    ...footprint.unobserved.map((program) => unknowable("unobserved", program)),
  ];
  return { facts: facts.map((fact) => observer.withSum(fact)), written };
}

/**
 * A clean build configures before its outputs exist. So where a folder has only gained some of those, the configure
 * still stands, and the fingerprint is brought up to date.
 */
export function acceptOutputs(
  fingerprint: Fingerprint,
  changes: readonly Change[],
  outputs: readonly string[],
  observer: Observer,
): Fingerprint {
  const made = new Set(outputs.flatMap(foldersUpFrom));
  const isAccepted = (change: Change): boolean => {
    if (change.kind === "entry") return change.answer === ABSENT && made.has(change.subject);
    if (change.kind !== "listing") return false;
    const { added, removed } = listingDifference(change);
    return removed.length === 0 && added.length > 0 && added.every((path) => made.has(path));
  };
  const accepted = changes.filter(isAccepted);
  if (accepted.length === 0) return fingerprint;

  // Something else may yet come to a folder that was made for outputs.
  const newFolders = accepted
    .flatMap((change) => (change.kind === "listing" ? listingDifference(change).added : change.subject))
    .flatMap((top) =>
      [...made].filter((path) => isWithin(top, path) && observer.fact("entry", path).answer === FOLDER),
    );
  const keys = new Set(accepted.map(keyOf));
  return fingerprintOf([
    ...factsOf(fingerprint).filter((fact) => !keys.has(keyOf(fact))),
    ...accepted.map(({ kind, subject }) => observer.fact(kind, subject)),
    ...newFolders.map((folder) => listingOf(folder, observer)),
  ]);
}

function isCMakesOwn(file: string): boolean {
  return /\/CMakeFiles(\/|$)|\/(CMakeCache\.txt|cmake_install\.cmake|Makefile|build\.ninja|compile_commands\.json)$/.test(
    file,
  );
}

/** These change only with CMake itself, which the toolchain's identity covers. */
function isPartOfCMake({ subject }: Fact): boolean {
  return isCMakeModule(`${subject}/`);
}

function isInstalledCode(file: string, workspace: Workspace): boolean {
  if (isCMakeModule(file)) return true;
  if (isWithin(rosRoot, file) || sourcePackages(workspace).some(({ dir }) => isWithin(dir, file))) return false;
  return [...SYSTEM_PREFIXES, ...workspace.prefixes].some((prefix) =>
    ["lib", "lib64", "share"].some((part) => isWithin(join(prefix, part), file)),
  );
}
