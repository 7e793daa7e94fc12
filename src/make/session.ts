// The state of one run of `make`, shared by its packages.
import { dirname } from "node:path";
import type { Detection } from "../cmake/detection.js";
import { findToolchain, type Toolchain } from "../installed/toolchain.js";
import type { Supervision } from "../system/action.js";
import type { Workspace } from "../workspace/workspace.js";
import { findLaunchers, type Launchers } from "./accelerators/launchers.js";
import { parentBuild, type BuildSettings, type ParentBuild } from "./build-settings.js";
import { buildEnvironment } from "./environment.js";
import type { BuildEvent, PackageResult } from "./events.js";
import { Observer } from "./freshness/observer.js";
import type { JobBudget } from "./job-budget.js";
import type { Plan } from "./plan.js";
import type { Package } from "../workspace/package.js";

/** What the packages of one build share. The costly parts are made when first needed, so a no-op build has none. */
export class Session implements Supervision<BuildEvent> {
  readonly signal: AbortSignal;
  readonly report: (event: BuildEvent) => void;
  readonly env: NodeJS.ProcessEnv;
  readonly observer: Observer;
  readonly parent: ParentBuild | undefined;
  readonly launchers: Launchers;
  /** The packages whose log a head start has begun. */
  readonly openLogs = new Set<Package>();
  /** By folder and targets, the plain CMake projects that were built for packages. */
  readonly carried = new Map<string, PackageResult>();
  #turn: Promise<unknown> = Promise.resolve();
  #toolchain: Toolchain | undefined;
  #detection: Promise<Detection> | undefined;
  #budget: Promise<JobBudget> | undefined;
  #preload: Promise<string | undefined> | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly settings: BuildSettings,
    { signal, report }: Supervision<BuildEvent>,
    readonly plan: Plan = [],
  ) {
    this.signal = signal;
    this.report = report;
    this.env = buildEnvironment(workspace, settings.strict);
    this.observer = new Observer(workspace, this.env);
    this.launchers = findLaunchers(settings, this.env);
    this.parent = parentBuild(workspace.env);
  }

  /** Whether any package has turned out to need work. */
  get hasWork(): boolean {
    return this.#budget !== undefined;
  }

  toolchain(): Toolchain {
    return (this.#toolchain ??= findToolchain(this.env));
  }

  detection(): Promise<Detection> {
    return (this.#detection ??= import("../cmake/detection.js").then(({ detectCompilers }) =>
      detectCompilers(this.toolchain(), this.env, this.signal),
    ));
  }

  budget(): Promise<JobBudget> {
    const { parent, settings } = this;
    return (this.#budget ??= import("./job-budget.js").then(({ JobBudget }) =>
      parent ? JobBudget.join(parent.jobPipe, settings.jobs) : JobBudget.create(settings.jobs),
    ));
  }

  /** The library that logs what processes look at, if it can be had. */
  preload(): Promise<string | undefined> {
    return (this.#preload ??= Promise.all([import("./freshness/preload.js"), this.budget()]).then(
      ([{ provideLibrary }, { pipe }]) => provideLibrary(dirname(pipe), this.env, this.signal),
    ));
  }

  /** Runs `work` once all that was handed in before it has ended. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    return (this.#turn = this.#turn.then(work, work));
  }

  async close(): Promise<void> {
    (await this.#budget?.catch(() => undefined))?.close();
  }
}
