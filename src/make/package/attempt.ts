import { resolve } from "node:path";
import { buildGtest, findGtest } from "../../installed/gtest.js";
import type { Records } from "../../cmake/records.js";
import type { PackageModel } from "../../model/model.js";
import { fail } from "../../system/diagnostic.js";
import { remove } from "../../system/files.js";
import { loadState, saveState } from "../../system/state.js";
import { installHint } from "../../installed/debian.js";
import type { CMakeInputs } from "./cmake-inputs.js";
import { Compiler } from "../steps/compile-step.js";
import { configure } from "../steps/configure-step.js";
import { fetchDownloads } from "../steps/download-step.js";
import { StepFailure } from "../failure.js";
import { generateCode } from "../steps/generate-step.js";
import { subjectOf, type Probe } from "../freshness/probes.js";
import { stalenessOf, type Staleness, type Stamp } from "../freshness/stamp.js";
import type { Task } from "../task.js";

/** One try at bringing a CMake package up to date: configure, download, generate, compile. */
export class Attempt {
  readonly staleness: Staleness;
  readonly compiler: Compiler;
  /** The package itself is built, and only something of its tests is not. */
  reachedTests = false;
  readonly #stamp: Stamp;
  #worked = false;

  constructor(
    private readonly task: Task,
    private readonly inputs: CMakeInputs,
  ) {
    const last = loadState<Stamp>(task.folder.stamp);
    this.staleness = stalenessOf(last, inputs, task.session.observer);
    this.compiler = new Compiler(task, inputs.generator);
    const fresh = { foundation: inputs.foundation, generation: {}, compilation: {}, finished: [] };
    this.#stamp = last !== undefined && this.staleness.foundation.length === 0 ? last : fresh;
    if (this.#stamp === fresh) remove(task.folder.tree);
  }

  get records(): Records | undefined {
    return this.#stamp.records;
  }

  /** Whether anything came of it, beyond finding that all was in order. */
  get worked(): boolean {
    return this.#worked || this.compiler.worked;
  }

  async run(): Promise<void> {
    const { task, staleness } = this;
    const stamp = this.#stamp;
    remove(task.folder.stamp);
    try {
      if (stamp.configuration === undefined || staleness.configuration.length > 0) {
        await this.#configure(staleness.configuration);
      }
      if (this.inputs.targets.length > 0) await this.#build();
    } finally {
      saveState(task.folder.stamp, stamp);
    }
  }

  /** After the tests failed to build: which of their executables do, one by one, and what the others print. */
  async findUnbuilt(): Promise<Map<string, string>> {
    const unbuilt = new Map<string, string>();
    await this.#compiling(async () => {
      for (const { name } of this.#model.executables.filter(({ testOnly }) => testOnly)) {
        await this.compiler.build(this.#model, [name]).catch((error: unknown) => {
          if (!(error instanceof StepFailure)) throw error;
          unbuilt.set(name, error.output);
        });
      }
    });
    saveState(this.task.folder.stamp, this.#stamp);
    return unbuilt;
  }

  get #model(): PackageModel {
    return (this.#stamp.records as Records).model;
  }

  async #configure(changed: readonly Probe[]): Promise<void> {
    const stamp = this.#stamp;
    const isRoutine = stamp.configuration !== undefined && changed.every((probe) => probe.startsWith("always:"));
    Object.assign(stamp, { configuration: undefined, records: undefined, finished: [] });
    Object.assign(stamp, await configure(this.task, this.inputs, isRoutine));
    const { messages, services, actions } = this.#model;
    if (messages.length + services.length + actions.length > 0) {
      stamp.configuration = { ...stamp.configuration, ...this.task.session.observer.record(["languages:"]) };
    }
    this.#worked ||= !isRoutine;
  }

  async #build(): Promise<void> {
    const { task, compiler } = this;
    const { observer, settings } = task.session;
    const stamp = this.#stamp;
    const [first = "all", ...others] = this.inputs.targets;
    stamp.finished = [];

    await this.#download(false);
    compiler.outdate(observer.changes(stamp.compilation), stamp.compilation);
    await this.#compiling(async () => {
      compiler.prune(this.#model);
      if (stamp.records?.hasPregeneration) await compiler.build(this.#model, ["rosbuild_premsgsrvgen"]);
      await this.#generate();
      await this.#provideGtest(({ testOnly }) => !testOnly || first !== "all");
      await compiler.build(this.#model, [first], settings.keepGoing);
      if (first === "all") stamp.finished = [first];
      if (others.length === 0 || !this.#hasTests()) return;

      this.reachedTests = true;
      await this.#download(true);
      await this.#provideGtest(() => true);
      await compiler.build(this.#model, others, true);
    });
    stamp.finished = [...stamp.finished, ...others.filter((target) => compiler.alwaysRun(target).length === 0)];
  }

  async #generate(): Promise<void> {
    const { observer } = this.task.session;
    const stamp = this.#stamp;
    const { fingerprint, worked } = await generateCode(this.task, this.#model);
    stamp.generation = fingerprint;
    this.#worked ||= worked;
    // What was generated may be what a glob in the CMakeLists looks for.
    const changed = observer
      .changes(stamp.configuration ?? {}, this.inputs.settings)
      .filter((probe) => /^(\S*glob|exists):/.test(probe));
    if (worked && changed.length > 0) await this.#configure(changed);
    this.compiler.provided((Object.keys(fingerprint) as Probe[]).map(subjectOf));
  }

  /** Whatever happens, the stamp then describes the tree as it is. */
  async #compiling(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } finally {
      this.#stamp.compilation = this.compiler.fingerprint();
    }
  }

  async #download(testOnly: boolean): Promise<void> {
    const { pkg, session } = this.task;
    const wanted = this.#model.downloads.filter((download) => download.testOnly === testOnly);
    if (await fetchDownloads(this.task, wanted)) this.#worked = true;
    this.compiler.provided(wanted.map(({ file }) => resolve(pkg.dir, file)));
    session.observer.forget();
  }

  #hasTests(): boolean {
    const { tests, executables, downloads, archives } = this.#model;
    return tests.length + downloads.length + archives.length > 0 || executables.some(({ testOnly }) => testOnly);
  }

  async #provideGtest(isWanted: (executable: { readonly testOnly: boolean }) => boolean): Promise<void> {
    const { session } = this.task;
    if (!this.#model.executables.some((executable) => executable.gtest && isWanted(executable))) return;
    const gtest =
      findGtest(session.toolchain(), session.env) ??
      fail("gtest is not installed", { hint: installHint("libgtest-dev") });
    await buildGtest(gtest, session.toolchain(), (argv) => this.task.run("compile", argv));
    this.compiler.provided(gtest.libraries);
  }
}
