// What each compile, link and custom command of a build tree last read and left.
import { basename, dirname, join } from "node:path";
import type { Edge } from "../../cmake/ninja-graph.js";
import { checksum, loadState, saveState } from "../../system/state.js";
import type { Observer } from "./observer.js";
import { fingerprintOf, type Fingerprint } from "./fingerprint.js";
import { isUnknowable, keyOf, unknowable, type Change, type Fact } from "./probes.js";

interface EdgeRecord<Facts> {
  /** Of the edge's statement. */
  readonly sum: string;
  readonly read: Facts;
  /** About the files that it wrote. */
  readonly left: Facts;
}

/** Edges share most of their facts, so each is stored once and referred to by its place. */
interface Stored {
  readonly facts: readonly Fact[];
  readonly edges: Readonly<Record<string, EdgeRecord<readonly number[]>>>;
}

export class EdgeRecords {
  readonly #file: string;
  /** By first output. */
  readonly #records = new Map<string, EdgeRecord<readonly Fact[]>>();
  readonly #deleted = new Map<string, EdgeRecord<readonly Fact[]>>();
  readonly #summed = new Map<Fact, Fact>();

  constructor(
    tree: string,
    private readonly observer: Observer,
  ) {
    this.#file = join(tree, "tsbuild", "edges");
    const { facts = [], edges = {} } = loadState<Stored>(this.#file) ?? {};
    const at = (places: readonly number[]): Fact[] => places.flatMap((place) => facts[place] ?? []);
    for (const [output, { sum, read, left }] of Object.entries(edges)) {
      this.#records.set(output, { sum, read: at(read), left: at(left) });
    }
  }

  /** Whether the edge has run as it is now written. */
  has(edge: Edge): boolean {
    return this.#records.get(edge.outputs[0])?.sum === sumOf(edge);
  }

  set(edge: Edge, read: readonly Fact[], left: readonly Fact[]): void {
    const summed = (facts: readonly Fact[]): Fact[] => facts.map((fact) => this.#withSum(fact));
    this.#records.set(edge.outputs[0], { sum: sumOf(edge), read: summed(read), left: summed(left) });
  }

  /** For a custom target, or a command that does not make its output. */
  setAlwaysRun(edge: Edge, missingOutput: string): void {
    this.set(edge, [unknowable("always-run", basename(missingOutput))], []);
  }

  /** What the edge left when it last ran as it is now written, though it may be running again. */
  leftBefore(edge: Edge): readonly Fact[] {
    const record = this.#records.get(edge.outputs[0]) ?? this.#deleted.get(edge.outputs[0]);
    return record?.sum === sumOf(edge) ? record.left : [];
  }

  /** The files from edges that the graph no longer has as they were, unless something has written them since. */
  orphans(graph: readonly Edge[]): string[] {
    const current = new Set(graph.filter((edge) => this.has(edge)).map(({ outputs }) => outputs[0]));
    const gone = [...this.#records].filter(([output]) => !current.has(output));
    if (gone.length === 0) return [];
    const leftBy = (outputs: Iterable<string>): string[] =>
      [...outputs].flatMap((output) => this.#records.get(output)?.left.map(({ subject }) => subject) ?? []);
    const wanted = new Set([
      ...graph.flatMap(({ kind, outputs }) => (kind === "phony" ? [] : outputs)),
      ...leftBy(current),
    ]);
    const savedAt = this.observer.state(this.#file)?.mtimeMs ?? 0;
    return leftBy(gone.map(([output]) => output)).filter((file) => {
      const stats = this.observer.state(file);
      return !wanted.has(file) && stats?.isFile() && stats.ctimeMs <= savedAt;
    });
  }

  delete(edge: Edge): void {
    const record = this.#records.get(edge.outputs[0]);
    if (record !== undefined) this.#deleted.set(edge.outputs[0], record);
    this.#records.delete(edge.outputs[0]);
  }

  /** Whether nothing can show that the edge is up to date. */
  isUnknowable(edge: Edge): boolean {
    return this.#factsOf(edge).some(isUnknowable);
  }

  isAlwaysRun(edge: Edge): boolean {
    return this.#factsOf(edge)[0]?.kind === "always-run";
  }

  /** The first change to what each of these edges read or left, where there is one. */
  changes(edges: readonly Edge[]): Map<Edge, Change> {
    const checked = new Map<Fact, Change | undefined>();
    const changeIn = (fact: Fact): Change | undefined => {
      if (!checked.has(fact)) checked.set(fact, isUnknowable(fact) ? undefined : this.observer.changeIn(fact));
      return checked.get(fact);
    };
    const changes = new Map<Edge, Change>();
    for (const edge of edges) {
      const first = this.#factsOf(edge).find(changeIn);
      if (first !== undefined) changes.set(edge, changeIn(first) as Change);
    }
    return changes;
  }

  /** Where two edges write one file, as a strip after a link does, the later one does not outdate the earlier. */
  acceptWritten(files: ReadonlySet<string>): void {
    for (const [output, record] of this.#records) {
      if (!record.left.some(({ subject }) => files.has(subject))) continue;
      const left = record.left.map((fact) => (files.has(fact.subject) ? this.#renewed(fact) : fact));
      this.#records.set(output, { ...record, left });
    }
  }

  /** In a clean build, a command does not see what those that wait for it write. So that does not outdate it. */
  acceptLater(edge: Edge, files: ReadonlySet<string>): void {
    const record = this.#records.get(edge.outputs[0]);
    if (record === undefined || files.size === 0) return;
    const folders = new Set([...files].map((file) => dirname(file)));
    const isAffected = ({ kind, subject }: Fact): boolean =>
      kind === "listing" || kind === "folder"
        ? folders.has(subject)
        : files.has(subject) && !edge.inputs.includes(subject);
    const read = record.read.map((fact) => (isAffected(fact) ? this.#renewed(fact) : fact));
    this.#records.set(edge.outputs[0], { ...record, read });
  }

  fingerprint(edges: Iterable<Edge>): Fingerprint {
    const facts = new Set<Fact>();
    for (const edge of edges) for (const fact of this.#factsOf(edge)) facts.add(fact);
    return fingerprintOf(facts);
  }

  /** Saves the records of the edges that the tree still has. */
  save(graph: readonly Edge[]): void {
    const facts: Fact[] = [];
    const [byObject, byValue] = [new Map<Fact, number>(), new Map<string, number>()];
    const placeOf = (fact: Fact): number => {
      let place = byObject.get(fact);
      if (place !== undefined) return place;
      const key = `${keyOf(fact)}\0${fact.answer}`;
      place = byValue.get(key) ?? facts.push(fact) - 1;
      byValue.set(key, place);
      byObject.set(fact, place);
      return place;
    };
    const edges = graph.flatMap(({ outputs: [output] }) => {
      const record = this.#records.get(output);
      return record
        ? [[output, { sum: record.sum, read: record.read.map(placeOf), left: record.left.map(placeOf) }]]
        : [];
    });
    saveState(this.#file, { facts, edges: Object.fromEntries(edges) as Stored["edges"] });
  }

  #renewed({ kind, subject }: Fact): Fact {
    return this.#withSum(this.observer.fact(kind, subject));
  }

  /** Edges share the objects of equal facts, and that is kept. */
  #withSum(fact: Fact): Fact {
    let summed = this.#summed.get(fact);
    if (summed === undefined) this.#summed.set(fact, (summed = this.observer.withSum(fact)));
    return summed;
  }

  #factsOf(edge: Edge): readonly Fact[] {
    const record = this.#records.get(edge.outputs[0]);
    return record === undefined ? [] : record.read.concat(record.left);
  }
}

function sumOf({ statement }: Edge): string {
  return checksum(Buffer.from(statement));
}
