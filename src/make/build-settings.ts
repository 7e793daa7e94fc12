import type { Mirror } from "../downloads/download.js";
import { machineJobs } from "../system/capacity.js";
import type { WorkspaceSettings } from "../workspace/workspace-settings.js";

/**
 * How far to take the requested packages. Their dependencies are always built whole, unless nothing is to be compiled.
 * "configure" is "model" for the CMake projects that they carry too.
 */
export type Goal = "model" | "configure" | "all" | "tests";

export interface BuildSettings {
  readonly goal: Goal;
  /** A target of the requested packages to build in place of the goal. */
  readonly target?: string;
  readonly jobs: number;
  readonly keepGoing: boolean;
  readonly preClean: boolean;
  readonly dryRun: boolean;
  /** Has Ninja and Make print each command. */
  readonly verbose: boolean;
  /** Turns remedies off. */
  readonly strict: boolean;
  readonly buildType?: string;
  readonly cmakeArgs: readonly string[];
  readonly offline: boolean;
  readonly mirrors: readonly Mirror[];
  readonly python?: string;
  readonly distribute?: "distcc" | "icecc";
  /** Compiles at once for each package, when they are distributed. */
  readonly remoteJobs?: number;
  /** What the workspace was opened with, for a nested tsbuild to open the same. */
  readonly overrides?: Partial<WorkspaceSettings>;
}

export function defaultSettings(env: NodeJS.ProcessEnv): BuildSettings {
  const jobs = Number(/(?:^|\s)(?:-j\s*|--jobs[= ]|(?=\d+$))(\d+)/.exec(env.ROS_PARALLEL_JOBS ?? "")?.[1]);
  return {
    goal: "all",
    jobs: jobs || machineJobs(),
    keepGoing: false,
    preClean: false,
    dryRun: false,
    verbose: false,
    strict: false,
    cmakeArgs: [],
    offline: false,
    mirrors: [],
  };
}

/** What a build tells a tsbuild that one of its Makefiles or CMake targets starts, through the environment. */
export interface ParentBuild {
  readonly settings: BuildSettings;
  /** The package whose lock the parent holds. */
  readonly packageDir: string;
  readonly buildHome?: string;
  readonly jobPipe: string;
}

export function parentBuild(env: NodeJS.ProcessEnv): ParentBuild | undefined {
  return env.TSBUILD_PARENT ? (JSON.parse(env.TSBUILD_PARENT) as ParentBuild) : undefined;
}
