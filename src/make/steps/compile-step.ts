import { join, relative, resolve } from "node:path";
import { legalTargetName } from "../../cmake/configure.js";
import { followersIn, type Edge } from "../../cmake/ninja-graph.js";
import type { Records } from "../../cmake/records.js";
import { readBuildOutput } from "../../compilers/build-output.js";
import type { ToolMessage } from "../../compilers/tool-message.js";
import { hazardsIn } from "../../explain/crash-warnings.js";
import type { Generator } from "../../installed/toolchain.js";
import type { PackageModel } from "../../model/model.js";
import { isWithin, remove } from "../../system/files.js";
import { StepFailure } from "../failure.js";
import { recordRun } from "../freshness/edge-facts.js";
import { EdgeRecords } from "../freshness/edge-records.js";
import { Footprints } from "../freshness/footprint.js";
import { factsOf, fingerprintOf, type Fingerprint } from "../freshness/fingerprint.js";
import { unknowable, type Change } from "../freshness/probes.js";
import type { Task } from "../task.js";
import { makeBuilder, ninjaBuilder, type Builder, type Order } from "./builders.js";
import { isPlainCMake, prefixOf } from "../../workspace/projects.js";

/** How often a step is repeated because a later one changed what it read. Real builds need two or three rounds. */
export const MOST_ROUNDS = 6;

/** Commands that have a remedy from an earlier build are about to run again, or have. */
export class RemediesInDoubt extends Error {
  constructor(readonly outputs: ReadonlySet<string>) {
    super("the remedies may no longer be needed");
  }
}

/** Runs Ninja or Make in a configured tree until all is up to date, and keeps account of what they read and write. */
export class Compiler {
  /** Whether any command has run, as opposed to all being up to date. */
  worked = false;
  /** Everything that the commands printed. */
  output = "";
  /** What was still changing after the last round, if anything. */
  unsettled: Change | undefined;
  /** The warnings of likely bugs from the last run of each command, by its output. */
  readonly hazards: Map<string, readonly ToolMessage[]>;
  #tree: { readonly declared: Records; readonly builder: Builder } | undefined;
  #records: EdgeRecords | undefined;
  readonly #targets = new Set<string>();
  /** The first outputs of the edges that have run. */
  readonly #ran = new Set<string>();
  /** About the last run. */
  #hasWritten: (file: string) => boolean = () => false;

  constructor(
    private readonly task: Task,
    private readonly generator: Generator,
    /** The outputs of the commands that such remedies answer. */
    private readonly tied: ReadonlySet<string>,
    hazards: Readonly<Record<string, readonly ToolMessage[]>>,
  ) {
    this.hazards = new Map(Object.entries(hazards));
  }

  /** Removes the outputs of targets that the package no longer has. */
  prune(declared: Records): void {
    const { graph } = this.#builder(declared);
    const wanted = new Set([...outputsOf(graph), ...this.#binaries(declared.model)]);
    this.#doubt([...this.tied].filter((output) => !wanted.has(output)));
    if (this.task.ledger("compile").removeExcept(wanted).length > 0) this.worked = true;
    const { folder, session } = this.task;
    const orphans = this.#edgeRecords.orphans(graph).filter((file) => isWithin(folder.tree, file));
    for (const file of orphans) remove(file);
    if (orphans.length > 0) session.observer.forget();
  }

  build(declared: Records, wanted: readonly string[], keepGoing = false): Promise<void> {
    return this.#build(declared, wanted.map(legalTargetName), keepGoing);
  }

  /** Builds some edges of `edgesOfAll`. */
  async buildEdges(declared: Records, edges: readonly Edge[], keepGoing: boolean): Promise<void> {
    const targets = edges.map(({ outputs }) => relative(this.task.folder.tree, outputs[0]));
    // Ninja knows a file by the spelling in its graph, which is certain only for one in the tree.
    if (targets.length > 0 && !targets.some((path) => path.startsWith("..")))
      await this.#build(declared, targets, keepGoing);
  }

  /** What a plain build involves, where that is known exactly. */
  edgesOfAll(declared: Records): Edge[] | undefined {
    const builder = this.#builder(declared);
    return builder.isExact ? builder.edgesFor(["all"]) : undefined;
  }

  /** Those of these edges that must run. */
  due(declared: Records, edges: readonly Edge[]): Edge[] {
    return this.#stale(this.#builder(declared), edges).stale;
  }

  #stale(builder: Builder, edges: readonly Edge[]): { stale: Edge[]; changes: Map<Edge, Change> } {
    const records = this.#edgeRecords;
    const isPending = (edge: Edge): boolean =>
      records.has(edge) ? records.isUnknowable(edge) && !this.#ran.has(edge.outputs[0]) : builder.isExact;
    const changes = records.changes(edges);
    return { stale: edges.filter((edge) => edge.kind !== "phony" && (changes.has(edge) || isPending(edge))), changes };
  }

  /**
   * Ninja and Make know only the inputs that were declared, and only by their times. So tsbuild says what is stale,
   * and asks again after each run, since one command may have written what another had read.
   */
  async #build(declared: Records, targets: readonly string[], keepGoing: boolean): Promise<void> {
    const { folder, pkg } = this.task;
    const builder = this.#builder(declared);
    for (const target of targets) this.#targets.add(target);
    const all = builder.edgesFor(targets);
    const edges = all.filter(({ kind }) => kind !== "phony");
    // A package of messages or scripts has only empty targets, and needs no process.
    const isKnown = (name: string): boolean => all.some(({ outputs }) => outputs.includes(join(folder.tree, name)));
    if (edges.length === 0 && targets.every(isKnown)) return;

    const records = this.#edgeRecords;
    // These have ledgers of their own.
    const { downloads, archives } = declared.model;
    const fetched = new Set(
      [...downloads.map(({ file }) => file), ...archives.map(({ unpacked }) => unpacked)].map((file) =>
        resolve(pkg.dir, file),
      ),
    );
    for (let round = 1; ; round++) {
      const { stale, changes } = this.#stale(builder, edges);
      if (round > 1 && stale.length === 0) return;
      if (round > MOST_ROUNDS) {
        [this.unsettled] = changes.values();
        return;
      }
      const followers = followersIn(all);
      const relinked = [...followers(stale.filter(({ kind }) => kind !== "command"))].filter(
        ({ kind }) => kind === "link",
      );
      this.#doubt(outputsOf([...stale, ...relinked]));
      const affected = followers(stale);
      const done = new Set(edges.filter((edge) => records.isAlwaysRun(edge) && !affected.has(edge)));
      const order = { targets, edges: all, done, keepGoing };
      const touched = outputsOf(targets.includes("clean") ? builder.graph : edges);
      const isGuarded = (file: string): boolean => !isWithin(folder.tree, file) && !fetched.has(file);
      const ledger = this.task.ledger("compile");
      await ledger.guard(
        touched.filter(isGuarded),
        () => this.#run(builder, records, order, stale),
        (file) => this.#hasWritten(file),
      );
      // A command may only have touched a person's file, but a linker wrote every byte, be they those that were there.
      const known = new Set(ledger.paths());
      const linked = outputsOf(edges.filter((edge) => edge.kind === "link" && this.#ran.has(edge.outputs[0])));
      ledger.adopt(linked.filter((file) => isGuarded(file) && !known.has(file)));
      // Make decides for itself what to run, and a command may have written a header.
      this.#doubt([...this.#ran]);
    }
  }

  hasTarget(declared: Records, name: string): boolean {
    return this.#builder(declared).hasTarget(name);
  }

  /** What the targets that were asked for rest on, whether or not their commands succeeded. */
  finish(): Fingerprint {
    const { builder } = this.#tree ?? {};
    if (builder === undefined || this.#records === undefined) return fingerprintOf([]);
    this.#records.save(builder.graph);
    const fingerprint = this.#records.fingerprint(builder.edgesFor([...this.#targets]));
    return builder.isExact ? fingerprint : fingerprintOf([unknowable("make"), ...factsOf(fingerprint)]);
  }

  /** The tied outputs whose commands have run, or tried to. */
  rerun(failed: readonly string[]): Set<string> {
    return new Set([...this.#ran, ...failed].filter((output) => this.tied.has(output)));
  }

  /** The files that the targets that were asked for come to. */
  wantedOutputs(): Set<string> {
    return new Set(outputsOf(this.#tree?.builder.edgesFor([...this.#targets]) ?? []));
  }

  get #edgeRecords(): EdgeRecords {
    return (this.#records ??= new EdgeRecords(this.task.folder.tree, this.task.session.observer));
  }

  #doubt(outputs: readonly string[]): void {
    const doubted = outputs.filter((output) => this.tied.has(output));
    if (doubted.length > 0) throw new RemediesInDoubt(new Set(doubted));
  }

  async #run(builder: Builder, records: EdgeRecords, order: Order, stale: readonly Edge[]): Promise<void> {
    const { task } = this;
    const { observer } = task.session;
    builder.outdate(stale);
    for (const edge of stale) records.delete(edge);
    const { argv, variables, needsJobCount, reports } = await builder.prepare(order);
    const log = await task.accessLog();
    const began = Date.now() + 1;
    let certain: readonly Edge[] = [];
    let output = "";
    try {
      const run = (...options: string[]): Promise<string> =>
        task.run("compile", argv.toSpliced(1, 0, ...options), { cwd: task.folder.tree, variables, log });
      const compiles = stale.filter(({ kind }) => kind !== "link").length;
      output = await (needsJobCount ? task.budget.lend(compiles, (jobs) => run(`-j${jobs}`)) : run());
      this.output += output;
      this.worked ||= builder.didWork(output);
      if (builder.isExact) certain = stale;
    } catch (error) {
      if (error instanceof StepFailure) ({ output } = error);
      throw error;
    } finally {
      const roots = log.take();
      const footprints = new Footprints(roots, observer, isPlainCMake(task.pkg) ? prefixOf(task.pkg) : undefined);
      const run = { edges: order.edges, commands: builder.commandsIn(roots), footprints, began, certain };
      const { ran, written } = recordRun({ ...run, reported: reports() }, records, observer);
      for (const { outputs } of ran) this.#ran.add(outputs[0]);
      const outputs = new Set(outputsOf(ran));
      this.#noteHazards([...outputs, ...outputsOf(stale)], output);
      this.#hasWritten = (file) => roots.length === 0 || outputs.has(file) || written.has(footprints.identity(file));
    }
  }

  #noteHazards(remade: readonly string[], printed: string): void {
    for (const output of remade) this.hazards.delete(output);
    for (const command of readBuildOutput(printed, this.task.folder.tree)) {
      const hazards = hazardsIn(command);
      if (command.output !== undefined && hazards.length > 0) this.hazards.set(command.output, hazards);
    }
  }

  /** Each configure gives new records, and may have changed the graph. */
  #builder(declared: Records): Builder {
    if (this.#tree?.declared !== declared) {
      const { task, generator } = this;
      const builder =
        generator === "Ninja"
          ? ninjaBuilder(task, declared.compilers)
          : makeBuilder(task, this.#binaries(declared.model));
      this.#tree = { declared, builder };
    }
    return this.#tree.builder;
  }

  #binaries({ libraries, executables, lispExecutables }: PackageModel): string[] {
    return [...libraries, ...executables, ...lispExecutables].map(({ output = "" }) =>
      resolve(this.task.pkg.dir, output),
    );
  }
}

function outputsOf(edges: readonly Edge[]): string[] {
  return edges.flatMap(({ kind, outputs }) => (kind === "phony" ? [] : outputs));
}
