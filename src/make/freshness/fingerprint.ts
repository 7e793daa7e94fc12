// The form in which facts are stored, so that a build with nothing to do reads and checks them quickly.
import { ABSENT, isAboutPath, splitPath, type Fact, type ProbeKind } from "./probes.js";

/**
 * The JSON text of each group. Packages have most of their groups in common, those of the system's headers above all,
 * and as text an equal one is known without being parsed.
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
  return [...groups.values()].map(({ kind, prefix, isAbsent, known }) => {
    const pairs = [...known].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, pair]) => pair);
    const answers = isAbsent ? undefined : pairs.map(([, answer]) => answer);
    return JSON.stringify({ kind, prefix, names: pairs.map(([name]) => name), answers });
  });
}

export function parseGroup(text: string): FactGroup {
  return JSON.parse(text) as FactGroup;
}

export function factsOf(fingerprint: Fingerprint): Fact[] {
  return fingerprint
    .map(parseGroup)
    .flatMap(({ kind, prefix, names, answers }) =>
      names.map((name, index) => ({ kind, subject: prefix + name, answer: answers?.[index] ?? ABSENT })),
    );
}
