// The package's main export. docs/api.md describes it; all that is here is promised to every later release.
import { resolve } from "node:path";
import { build } from "./make/make.js";
import type { PackageResult } from "./make/events.js";
import { planBuild } from "./make/plan.js";
import { defaultSettings, type BuildSettings } from "./make/build-settings.js";
import { emit, type Generated } from "./generate/generate.js";
import { type Format, formats } from "./generate/input.js";
import type { PackageModel } from "./model/model.js";
import { buildJson, type BuildReport } from "./report/build-summary.js";
import { DiagnosticError, diagnostic, fail } from "./system/diagnostic.js";
import { didYouMean } from "./system/suggest.js";
import { stopwatch } from "./system/stopwatch.js";
import { chooseResultsFolder } from "./testing/results/results-folder.js";
import { hasPassed } from "./testing/runner.js";
import { testPackages } from "./testing/test-run.js";
import type { Flags } from "./workspace/flags/flag-words.js";
import { dependencyFlags } from "./workspace/flags/flags.js";
import { directDependencies } from "./workspace/dependency-graph.js";
import { openWorkspace as openSnapshot } from "./workspace/open-workspace.js";
import type { Workspace as Snapshot } from "./workspace/workspace.js";

export { DiagnosticError, type Diagnostic } from "./system/diagnostic.js";
export type { BuildReport, Flags, Format, Generated, PackageModel };

export interface WorkspaceOptions {
  /** The folder to look from, as if the command were run there. */
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Turns remedies off. */
  readonly strict?: boolean;
}

export interface PackageInfo {
  readonly name: string;
  readonly path: string;
  readonly origin: "source" | "installed" | "builtin";
  readonly dependencies: readonly string[];
}

export interface BuildOptions {
  /** By default, the package around `cwd`, or all below it. */
  readonly packages?: readonly string[];
  readonly jobs?: number;
  readonly keepGoing?: boolean;
  readonly buildType?: string;
  readonly cmakeArgs?: readonly string[];
  /** Stops the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface TestOptions extends Omit<BuildOptions, "keepGoing"> {
  readonly filters?: readonly string[];
  readonly retries?: number;
  readonly resultsDir?: string;
}

export interface TestReport {
  readonly ok: boolean;
  readonly tests: readonly {
    readonly package: string;
    readonly name: string;
    readonly status: "passed" | "flaky" | "failed" | "not-run";
    readonly resultsFile: string;
  }[];
}

/** Every method looks at the disk anew, so one object stays right for as long as a program runs. */
export interface Workspace {
  packages(): PackageInfo[];
  /** The flags that a package gets from its dependencies. */
  flags(name: string): Promise<Flags>;
  /** What a package declares. This configures it, and compiles nothing. */
  model(name: string): Promise<PackageModel>;
  /** The build files for a model of one of the packages. It writes nothing. */
  emit(model: PackageModel, format?: Format): Promise<Generated>;
  build(options?: BuildOptions): Promise<BuildReport>;
  test(options?: TestOptions): Promise<TestReport>;
}

function silently(signal = new AbortController().signal): { signal: AbortSignal; report: () => void } {
  return { signal, report: () => undefined };
}

export function openWorkspace({ cwd = ".", env = process.env, strict = false }: WorkspaceOptions = {}): Workspace {
  const place = { cwd: resolve(cwd), env: { ...env }, strict };
  const open = (signal?: AbortSignal): Snapshot => openSnapshot({ ...place, signal });

  function settingsFrom(options: BuildOptions): BuildSettings {
    const defaults = defaultSettings(place.env);
    const { jobs = defaults.jobs, keepGoing = false, buildType, cmakeArgs = [] } = options;
    if (!Number.isInteger(jobs) || jobs < 1) throw new RangeError("jobs must be a whole number, 1 or more");
    return { ...defaults, jobs, keepGoing, buildType, cmakeArgs, strict };
  }

  async function run(goal: "all" | "model", options: BuildOptions): Promise<PackageResult[]> {
    const { packages: names = [], keepGoing = false, signal } = options;
    const workspace = open(signal);
    const settings = { ...settingsFrom(options), goal };
    const plan = planBuild(workspace, { cwd: place.cwd, names, keepGoing, noDeps: goal === "model" });
    return build({ workspace, plan, settings, cwd: place.cwd }, silently(signal));
  }

  return {
    packages() {
      const workspace = open();
      return [...workspace.packages.values()].map((pkg) => ({
        name: pkg.name,
        path: pkg.dir,
        origin: pkg.origin,
        dependencies: directDependencies(workspace, pkg).map(({ name }) => name),
      }));
    },

    async flags(name) {
      const workspace = open();
      return dependencyFlags(workspace, workspace.require(name));
    },

    async model(name) {
      const result = (await run("model", { packages: [name] })).find(({ requested }) => requested);
      if (result?.model !== undefined && result.failure === undefined) return result.model;
      const { excerpt, diagnostics = [] } = result?.failure ?? {};
      throw new DiagnosticError([
        diagnostic("error", `${name} cannot be configured${excerpt ? `:\n${excerpt}` : ""}`),
        ...diagnostics,
      ]);
    },

    async emit(model, format = "rosbuild") {
      if (!formats.includes(format)) {
        const hint = didYouMean(String(format), formats) ?? `choose from ${formats.join(", ")}`;
        fail(`there is no format "${String(format)}"`, { hint });
      }
      return emit(model, format, open());
    },

    async build(options = {}) {
      const elapsed = stopwatch();
      const results = await run("all", options);
      return buildJson(results, elapsed());
    },

    async test(options = {}) {
      const { packages: names = [], filters = [], retries = 0, signal } = options;
      if (!Number.isInteger(retries) || retries < 0) throw new RangeError("retries must be a whole number, 0 or more");
      const request = {
        workspace: open(signal),
        selection: { cwd: place.cwd, names },
        criteria: { filters, label: place.env.ROS_BUILD_TEST_LABEL, future: false },
        settings: settingsFrom(options),
        resultsFolder: chooseResultsFolder(options.resultsDir, place.cwd, place.env),
        retries,
      };
      // The command goes on past a package that does not resolve. Here that is bad input, as it is for `build`.
      planBuild(request.workspace, request.selection);
      const { outcomes } = await testPackages(request, silently(signal));
      signal?.throwIfAborted();
      return {
        ok: outcomes.every(hasPassed),
        tests: outcomes.map(({ test, verdict, resultsFile }) => ({
          package: test.pkg.name,
          name: test.name,
          status: verdict,
          resultsFile,
        })),
      };
    },
  };
}
