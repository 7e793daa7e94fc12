import type { Records } from "../../cmake/records.js";
import type { ToolMessage } from "../../compilers/tool-message.js";
import { describeHazards, hazardsBehind } from "../../explain/crash-warnings.js";
import { remedyNotes } from "../../explain/remedy-notes.js";
import { installHint } from "../../installed/debian.js";
import { buildGtest, findGtest } from "../../installed/gtest.js";
import type { PackageModel } from "../../model/model.js";
import { describeRemedies, type Remedy } from "../../remedies/remedy.js";
import { DiagnosticError, diagnostic, fail, type Diagnostic } from "../../system/diagnostic.js";
import { remove } from "../../system/files.js";
import { StepFailure } from "../failure.js";
import { acceptOutputs } from "../freshness/configure-facts.js";
import { isUnknowable, type Change } from "../freshness/probes.js";
import { reasonFor } from "../freshness/reasons.js";
import {
  loadStamp,
  newStamp,
  removeStamp,
  saveStamp,
  stalenessOf,
  type Configured,
  type Staleness,
  type Stamp,
} from "../freshness/stamp.js";
import { writtenFiles } from "../outputs/ledger.js";
import { Compiler, MOST_ROUNDS, RemediesInDoubt } from "../steps/compile-step.js";
import { configure } from "../steps/configure-step.js";
import { fetchDownloads } from "../steps/download-step.js";
import { generateCode } from "../steps/generate-step.js";
import type { Task } from "../task.js";
import type { CMakeInputs } from "./cmake-inputs.js";
import { isPlainCMake, isProject } from "../../workspace/projects.js";
import { NO_FACTS } from "../freshness/fingerprint.js";
import { install } from "../steps/install-step.js";
import { EarlyWork } from "./early-work.js";

/** One try at bringing a CMake package up to date: configure, download, generate, compile. */
export class Attempt {
  readonly staleness: Staleness;
  readonly compiler: Compiler;
  /** The package itself is built, and only something of its tests is not. */
  reachedTests = false;
  /** It failed at the sources that were compiled first, and tried no other. */
  endedEarly = false;
  readonly #stamp: Stamp;
  #suspectsFirst = true;
  #worked = false;
  #unsettled: Change | undefined;

  constructor(
    private readonly task: Task,
    private readonly inputs: CMakeInputs,
    tiedOutputs: ReadonlySet<string>,
  ) {
    const last = loadStamp(task.pkg);
    this.staleness = stalenessOf(last, inputs, task.session.observer);
    this.#stamp = last === undefined || this.staleness.needsNewTree ? newStamp(inputs) : last;
    this.compiler = new Compiler(task, inputs.generator, tiedOutputs, this.#stamp.hazardsByOutput);
  }

  get records(): Records | undefined {
    return this.#stamp.configured?.records;
  }

  /** Whether anything came of it, beyond finding that all was in order. */
  get worked(): boolean {
    return this.#worked || this.compiler.worked;
  }

  get hazards(): readonly ToolMessage[] {
    return this.#stamp.hazards;
  }

  get warnings(): Diagnostic[] {
    const hazards = describeHazards(this.hazards);
    const change = this.#unsettled ?? this.compiler.unsettled;
    if (change === undefined) return hazards;
    const message = `the build of ${this.task.pkg.name} never settles: after ${MOST_ROUNDS} rounds, ${reasonFor(change)} again`;
    const hint = "a step rewrites what an earlier one reads, so the result lags a step behind and is never up to date";
    return [...hazards, diagnostic("warning", message, { hint })];
  }

  /** A line for each of these, and for each remedy that the workspace, the macros or a command applied by itself. */
  remedyLines(remedies: readonly Remedy[]): string[] {
    const { session, pkg } = this.task;
    return [
      ...remedyNotes(session.workspace, pkg),
      ...(this.records?.remedies ?? []),
      ...describeRemedies(remedies),
      ...new Set(this.compiler.output.match(/(?<=^tsbuild remedy: ).*/gm)),
    ];
  }

  run({ suspectsFirst }: { readonly suspectsFirst: boolean }): Promise<void> {
    this.#suspectsFirst = suspectsFirst;
    return this.#configuredFor(() => this.#buildUntilSettled());
  }

  /** Goes as far as is possible without the dependencies' binaries. */
  runAhead(): Promise<void> {
    return this.#configuredFor(async () => {
      this.#stamp.finished = [];
      const { hasPregeneration, model } = this.#configured.records;
      if (hasPregeneration || model.downloads.length > 0) return;
      this.compiler.prune(this.#configured.records);
      await this.#generate();
      const early = new EarlyWork(this.task, this.compiler, this.#configured.records);
      early.announceHeaders();
      await early.compileSuspects();
      await early.compileObjects();
    });
  }

  async #configuredFor(build: () => Promise<void>): Promise<void> {
    const { task, staleness } = this;
    removeStamp(task.pkg);
    if (staleness.needsNewTree) remove(task.folder.tree);
    try {
      const { needsNewTree, hasNewSettings, configuration } = staleness;
      if (needsNewTree || hasNewSettings || configuration.length > 0) {
        this.#worked = needsNewTree || hasNewSettings || !configuration.every(isUnknowable);
        await this.#configure(staleness.hasNewInputs);
      }
      if (this.inputs.targets.length > 0) await this.#compiling(build);
    } finally {
      this.#stamp.remedies = this.remedyLines(this.inputs.remedies);
      saveStamp(task.pkg, this.#stamp);
    }
  }

  /** After the tests failed to build: which of their executables do, one by one, and what the others print. */
  async findUnbuilt(): Promise<Map<string, string>> {
    const unbuilt = new Map<string, string>();
    await this.#compiling(async () => {
      for (const { name, gtest } of this.#model.executables.filter(({ testOnly }) => testOnly)) {
        // Without gtest, the compiler's own words would only hide the cause.
        const lack = await this.#provideGtest(() => gtest).catch((error: unknown) => error);
        if (lack instanceof DiagnosticError) {
          unbuilt.set(name, lack.message);
          continue;
        }
        await this.compiler.build(this.#configured.records, [name]).catch((error: unknown) => {
          // One that is still in doubt is no part of the tests, or the build would have come to it.
          if (error instanceof RemediesInDoubt) return;
          if (!(error instanceof StepFailure)) throw error;
          unbuilt.set(name, error.output);
        });
      }
    });
    saveStamp(this.task.pkg, this.#stamp);
    return unbuilt;
  }

  get #configured(): Configured {
    return this.#stamp.configured as Configured;
  }

  get #model(): PackageModel {
    return this.#configured.records.model;
  }

  async #configure(hasNewInputs = false): Promise<void> {
    const stamp = this.#stamp;
    const writtenBefore = stamp.configured?.written ?? [];
    Object.assign(stamp, { configured: undefined, finished: [] });
    stamp.configured = await configure(this.task, this.inputs, { writtenBefore, hasNewInputs });
  }

  /** A custom command may write what the CMakeLists or a generator reads. */
  async #buildUntilSettled(): Promise<void> {
    const { session } = this.task;
    for (let round = 1; ; round++) {
      await this.#build();
      const changes = this.#changesBesideOutputs(() => true);
      const [change] = [...changes, ...session.observer.changes(this.#stamp.generation)];
      if (round === MOST_ROUNDS) this.#unsettled = change;
      if (change === undefined || round === MOST_ROUNDS) return;
      if (changes.length > 0) await this.#configure();
    }
  }

  /** What has changed under the configure, once the build's own outputs are accepted where `mayAccept` allows. */
  #changesBesideOutputs(mayAccept: (change: Change) => boolean): Change[] {
    const { pkg, session } = this.task;
    const { observer } = session;
    const changes = (): Change[] =>
      observer.changes(this.#configured.fingerprint).filter((each) => !isUnknowable(each));
    observer.forget();
    const acceptable = changes().filter(mayAccept);
    if (acceptable.length > 0) {
      const fingerprint = acceptOutputs(this.#configured.fingerprint, acceptable, writtenFiles(pkg), observer);
      this.#stamp.configured = { ...this.#configured, fingerprint };
    }
    return changes();
  }

  async #build(): Promise<void> {
    const { compiler } = this;
    const stamp = this.#stamp;
    const [first = "all", ...others] = this.inputs.targets;
    stamp.finished = [];
    this.reachedTests = false;

    await this.#download(false);
    compiler.prune(this.#configured.records);
    if (this.records?.hasPregeneration) await compiler.build(this.#configured.records, ["rosbuild_premsgsrvgen"]);
    await this.#generate();
    await this.#provideGtest(({ testOnly }) => !testOnly || first !== "all");
    if (first === "all") await this.#workEarly();
    // Remedies are chosen for all the failures of a round at once.
    const { keepGoing, strict } = this.task.session.settings;
    await compiler.build(this.#configured.records, [first], keepGoing || !strict);
    if (first === "all") {
      if (isPlainCMake(this.task.pkg)) await this.#install();
      stamp.finished = [first];
    }
    if (others.length > 0 && this.#hasTests()) {
      this.reachedTests = true;
      await this.#download(true);
      await this.#provideGtest(() => true);
      await compiler.build(this.#configured.records, others, true);
    }
    stamp.finished = [...stamp.finished, ...others];
  }

  async #workEarly(): Promise<void> {
    const early = new EarlyWork(this.task, this.compiler, this.#configured.records);
    await early.releaseDependants();
    this.endedEarly = true;
    if (this.#suspectsFirst) await early.compileSuspects();
    this.endedEarly = false;
  }

  async #install(): Promise<void> {
    const stamp = this.#stamp;
    const changes = this.task.session.observer.changes(stamp.installation);
    if (stamp.installation.length > 0 && changes.length === 0) return;
    stamp.installation = NO_FACTS;
    stamp.installation = await install(this.task);
    this.#worked ||= !changes.some(isUnknowable);
  }

  async #generate(): Promise<void> {
    const { fingerprint, worked } = await generateCode(this.task, this.#model);
    this.#stamp.generation = fingerprint;
    this.#worked ||= worked;
    // What was generated may be what a glob in the CMakeLists looks for. But CMake itself asks after every
    // include folder, and makes nothing of the answer.
    const isHeaderFolder = ({ kind, subject }: Change): boolean => kind === "entry" && /\/(msg|srv)_gen$/.test(subject);
    if (worked && this.#changesBesideOutputs(isHeaderFolder).length > 0) await this.#configure();
    if (worked || fingerprint.length > 0) this.task.session.observer.forget();
  }

  /** Whatever happens, the stamp then describes the tree as it is. */
  async #compiling(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } finally {
      const { compiler } = this;
      const outputs = compiler.wantedOutputs();
      this.#stamp.compilation = compiler.finish();
      this.#stamp.hazardsByOutput = Object.fromEntries(compiler.hazards);
      this.#stamp.hazards = [
        ...[...outputs].flatMap((output) => compiler.hazards.get(output) ?? []),
        ...hazardsBehind(this.inputs.remedies.filter(({ answers = "" }) => outputs.has(answers))),
      ];
    }
  }

  async #download(testOnly: boolean): Promise<void> {
    const wanted = this.#model.downloads.filter((download) => download.testOnly === testOnly);
    if (wanted.length === 0) return;
    if (await fetchDownloads(this.task, wanted)) this.#worked = true;
    this.task.session.observer.forget();
  }

  #hasTests(): boolean {
    const { tests, executables, downloads, archives } = this.#model;
    if (isProject(this.task.pkg)) return this.compiler.hasTarget(this.#configured.records, "tests");
    return tests.length + downloads.length + archives.length > 0 || executables.some(({ testOnly }) => testOnly);
  }

  async #provideGtest(isWanted: (executable: { readonly testOnly: boolean }) => boolean): Promise<void> {
    const { session } = this.task;
    if (!this.#model.executables.some((executable) => executable.gtest && isWanted(executable))) return;
    const gtest =
      findGtest(session.toolchain(), session.env) ??
      fail("gtest is not installed", { hint: installHint("libgtest-dev") });
    await buildGtest(gtest, session.toolchain(), (argv) => this.task.run("compile", argv));
  }
}
