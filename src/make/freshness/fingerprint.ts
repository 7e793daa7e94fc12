// The form in which facts are stored, so that a build with nothing to do reads and checks them quickly.
import { isAmongSystemHeadersOrLibraries, isSystemPath } from "../../installed/system-folders.js";
import { isWithin } from "../../system/files.js";
import { rosRoot } from "../../system/places.js";
import { ABSENT, isAboutPath, splitPath, type Fact, type ProbeKind } from "./probes.js";

/**
 * Parts, each with the JSON text of one or more groups, a line for each. Packages have most of their groups in common,
 * and often the whole part that is about the system. As text, an equal one is known without being parsed.
 */
export type Fingerprint = readonly string[];

/** The facts of one kind whose subjects begin alike, which for paths is with one folder. */
export interface FactGroup {
  readonly kind: ProbeKind;
  readonly prefix: string;
  readonly names: readonly string[];
  /** Left out where all the paths are absent. Header searches make those the great majority. */
  readonly answers?: readonly string[];
}

export const NO_FACTS: Fingerprint = [];

/** Where one probe has several answers, each must hold. */
export function fingerprintOf(facts: Iterable<Fact>): Fingerprint {
  const groups = new Map<
    string,
    Omit<FactGroup, "names"> & { isAbsent: boolean; known: Map<string, [string, string]> }
  >();
  for (const fact of facts) {
    const { subject, answer } = fact;
    const isAbsent = answer === ABSENT && (fact.kind === "file" || fact.kind === "entry");
    const kind = isAbsent ? "entry" : fact.kind;
    const name = isAboutPath(fact) ? splitPath(subject)[1] : subject;
    const prefix = subject.slice(0, subject.length - name.length);
    const key = `${isAbsent ? ABSENT : kind} ${prefix}`;
    let group = groups.get(key);
    if (group === undefined) groups.set(key, (group = { kind, prefix, isAbsent, known: new Map() }));
    group.known.set(`${name}\0${answer}`, [name, answer]);
  }
  const [system, own]: [string[], string[]] = [[], []];
  for (const { kind, prefix, isAbsent, known } of groups.values()) {
    const pairs = [...known].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, pair]) => pair);
    const answers = isAbsent ? undefined : pairs.map(([, answer]) => answer);
    const text = JSON.stringify({ kind, prefix, names: pairs.map(([name]) => name), answers });
    (isShared(prefix) ? system : own).push(text);
  }
  return system.length > 0 ? [...own, system.join("\n")] : own;
}

function isShared(folder: string): boolean {
  return isSystemPath(folder) || isAmongSystemHeadersOrLibraries(folder) || isWithin(rosRoot, folder);
}

export function parseGroup(text: string): FactGroup {
  return JSON.parse(text) as FactGroup;
}

export function factsOf(fingerprint: Fingerprint): Fact[] {
  return fingerprint
    .flatMap((part) => part.split("\n"))
    .map(parseGroup)
    .flatMap(({ kind, prefix, names, answers }) =>
      names.map((name, index) => ({ kind, subject: prefix + name, answer: answers?.[index] ?? ABSENT })),
    );
}
