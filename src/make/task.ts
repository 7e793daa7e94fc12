// Runs one package's steps, with its lock, its job, its environment and its log.
import { appendFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { StringDecoder } from "node:string_decoder";
import { stripVTControlCharacters } from "node:util";
import { runAction, type Action, type Step } from "../system/action.js";
import type { Diagnostic } from "../system/diagnostic.js";
import { diagnostic } from "../system/diagnostic.js";
import { isFolder, remove } from "../system/files.js";
import { withLock } from "../system/lock.js";
import { extendPath } from "../system/paths.js";
import { describeExit, isSuccess, runProcess, type Exit } from "../system/process/process.js";
import { shellCommand, withOneStream } from "../system/shell.js";
import { rosPackageOf, type Package } from "../workspace/package.js";
import { pythonPath } from "../workspace/programs/python.js";
import { buildFolder, createOwnFolder, type BuildFolder } from "./build-folder.js";
import type { ParentBuild } from "./build-settings.js";
import { StepFailure } from "./failure.js";
import { AccessLog } from "./freshness/preload.js";
import type { JobBudget } from "./job-budget.js";
import { DisplacedFiles } from "./outputs/displaced-files.js";
import { Ledger } from "./outputs/ledger.js";
import { withSpareLedgers } from "./outputs/spare-ledgers.js";
import { relayNote, takeRelayedNotes } from "./outputs/relayed-notes.js";
import type { Session } from "./session.js";
import { sourcingVariables } from "../installed/sourcing.js";
import { directDependencies } from "../workspace/dependency-graph.js";
import { isProject } from "../workspace/projects.js";
import { prefixesBelow } from "./environment.js";
import type { HeadersReady } from "./scheduling/schedule.js";

/** How much of a step's output is kept to find its errors in. The log has all of it. */
const KEPT_CHARACTERS = 32 * 1024 * 1024;
const PROGRESS = /^\[ *(\d+\/\d+|\d+%)\] .*/gm;

interface RunOptions {
  readonly cwd?: string;
  readonly variables?: NodeJS.ProcessEnv;
  readonly log?: AccessLog;
}

interface TaskOptions {
  readonly headersReady?: HeadersReady;
  /** Given for a head start, which a failure elsewhere may call off. */
  readonly ahead?: AbortSignal;
}

/** The work on one package, for as long as it holds the package's lock and one job. */
export class Task {
  readonly folder: BuildFolder;
  readonly #env: NodeJS.ProcessEnv;

  private constructor(
    readonly session: Session,
    readonly pkg: Package,
    readonly budget: JobBudget,
    readonly options: TaskOptions,
  ) {
    const { workspace, settings, env } = session;
    const parent: ParentBuild = { settings, packageDir: pkg.dir, buildHome: pkg.buildHome, jobPipe: budget.pipe };
    const isPreCleaned =
      settings.preClean && session.plan.some((each) => each.pkg === rosPackageOf(pkg) && each.requested);
    // A project's own modules are not there in a first build, so no build gets them.
    const users = isProject(pkg) ? directDependencies(workspace, pkg) : [pkg];
    this.folder = buildFolder(pkg);
    this.#env = {
      ...env,
      ...sourcingVariables(prefixesBelow(workspace, pkg), env),
      PYTHONPATH: extendPath(pythonPath(workspace, users), env.PYTHONPATH),
      ...(isProject(pkg) && { PYTHONDONTWRITEBYTECODE: "1" }),
      // A build from clean takes nothing from a cache either.
      ...(isPreCleaned && { CCACHE_RECACHE: "1" }),
      MAKEFLAGS: budget.makeFlags,
      TSBUILD_PARENT: JSON.stringify(parent),
    };
  }

  static async perform<T>(
    session: Session,
    pkg: Package,
    work: (task: Task) => Promise<T>,
    options: TaskOptions = {},
  ): Promise<T> {
    const { report } = session;
    const signal = options.ahead ?? session.signal;
    const budget = await session.budget();
    const task = new Task(session, pkg, budget, options);
    const begin = (): Promise<T> =>
      budget.run(signal, async () => {
        createOwnFolder(task.folder.root);
        task.#upgradeFolder();
        session.observer.forget();
        return withSpareLedgers(task.folder, () => work(task)).finally(() => session.observer.forget());
      });
    if (task.isNested) return begin();
    const waiting = diagnostic("note", `waiting for another tsbuild to finish with ${pkg.name}`);
    return withLock(pkg.dir, { signal, onWait: () => report({ kind: "diagnostic", diagnostic: waiting }) }, begin);
  }

  /** Whether this package's own Makefile started us, under a tsbuild that holds the lock and keeps the log. */
  get isNested(): boolean {
    return this.session.parent?.packageDir === this.pkg.dir;
  }

  startLog(): void {
    if (!this.isNested && !this.session.openLogs.delete(this.pkg)) writeFileSync(this.folder.log, "");
  }

  readonly notify = (note: Diagnostic): void => {
    const { parent, report } = this.session;
    if (parent === undefined) report({ kind: "diagnostic", diagnostic: note });
    else relayNote(parent, note);
  };

  ledger(step: string): Ledger {
    return Ledger.ofStep(this.pkg, step, this.notify);
  }

  async accessLog(): Promise<AccessLog> {
    return new AccessLog(join(this.folder.root, "accesses"), await this.session.preload());
  }

  /** Does a step of the work in this process. */
  async step<T>(
    step: Step,
    label: string | undefined,
    work: (action: Action, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const { ahead } = this.options;
    const { signal, report } = this.session;
    const action = { pkg: this.pkg.name, step, label, ...(ahead && { isAhead: true }) };
    const { value } = await runAction(action, { signal: ahead ?? signal, report }, (own) => work(action, own));
    return value;
  }

  /** Runs a command as a step. Returns its output, or throws that in a `StepFailure`. */
  run(step: Step, argv: readonly string[], { cwd = this.pkg.dir, variables, log }: RunOptions = {}): Promise<string> {
    return this.step(step, undefined, async (action, signal) => {
      const decoder = new StringDecoder();
      let output = "";
      const onOutput = (chunk: Buffer): void => {
        const text = decoder.write(chunk);
        // The first error is near the start, and a linker's is at the end.
        if (output.length > KEPT_CHARACTERS)
          output = output.slice(0, KEPT_CHARACTERS / 2) + output.slice(-KEPT_CHARACTERS / 4);
        output += text;
        this.#log(action, text);
        const progress = text.match(PROGRESS)?.at(-1);
        if (progress !== undefined) this.session.report({ kind: "action-progress", action, text: progress });
      };
      this.#log(action, `$ ${shellCommand(argv)}\n`);
      const start = (observing: NodeJS.ProcessEnv = {}): Promise<Exit> =>
        runProcess({
          // Make names a folder or a target on one stream, and its errors follow on the other.
          argv: basename(argv[0] ?? "") === "make" ? withOneStream(argv) : argv,
          cwd,
          env: { ...this.#env, PWD: cwd, ...variables, ...log?.variables(this.#env), ...observing },
          signal,
          onOutput,
          descriptors: this.budget.descriptors,
        });
      const exit = await (log ? new DisplacedFiles(this.pkg, this.session.env, this.notify).around(start) : start());
      for (const note of takeRelayedNotes(this.pkg)) this.notify(note);
      signal.throwIfAborted();
      output = stripVTControlCharacters(output).replace(/[‘’]/g, "'");
      if (!isSuccess(exit)) throw new StepFailure(step, `${output}${argv[0]} ${describeExit(exit)}\n`);
      return output;
    });
  }

  /** The first release had its build tree in this folder, and ledgers that can be read only beside its log. */
  #upgradeFolder(): void {
    const oldTree = join(this.folder.root, "tree");
    if (!isFolder(oldTree)) return;
    for (const ledger of Ledger.all(this.pkg, this.notify)) ledger.save();
    remove(oldTree);
  }

  #log(action: Action, text: string): void {
    this.session.report({ kind: "action-output", action, text });
    try {
      if (!this.isNested) appendFileSync(this.folder.log, text);
    } catch {
      // On a full disk the step itself is about to fail, with a better message.
    }
  }
}
