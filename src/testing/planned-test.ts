import type { Test } from "../model/model.js";
import type { Supervision } from "../system/action.js";
import type { Package } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Results } from "./results/results.js";

/** A test of any kind, as it is chosen and reported. */
export interface TestEntry {
  readonly pkg: Package;
  /** The executable's target name, or the file as the package names it. Unique in the package. */
  readonly name: string;
  /** `make` is a Makefile's `test` rule. `build` stands for a fault of the package, and is no test of its own. */
  readonly kind: Test["kind"] | "ctest" | "make" | "build";
  readonly labels?: readonly string[];
  readonly future?: boolean;
  readonly disabled?: boolean;
  /** The source that a failure is shown in when it has no place of its own, relative to the package. */
  readonly file?: string;
  /** The name of its JUnit file. */
  readonly resultsName: string;
}

export interface Runnable {
  /** Makes one attempt. A DiagnosticError becomes a failure of this test. */
  readonly run: (context: TestContext) => Promise<Results>;
  /** The package's binaries, any of which the test may start or load. */
  readonly programs?: readonly string[];
  /** For the first attempt of tests that rest on one another. */
  readonly group?: { readonly run: GroupRun; readonly member: number };
}

/** Runs some members of a group together, and leaves out those that Ctrl-C kept from starting. */
export type GroupRun = (members: readonly number[], context: TestContext) => Promise<Map<number, TimedResults>>;

export interface TimedResults {
  readonly results: Results;
  readonly seconds: number;
}

/** A test as a package states it, before it has a name and a results file that are its alone. */
export type Declaration = Omit<TestEntry, "pkg" | "resultsName"> &
  Partial<Runnable> & {
    /** Why this one test cannot be run. */
    readonly obstacle?: string;
  };

/** Ready for the runner: it can be run, or else its failure is known beforehand. */
export type PlannedTest = TestEntry & (Runnable | { readonly foregone: Results });

/** What every kind of test is given for one attempt. */
export interface TestContext extends Supervision {
  readonly workspace: Workspace;
  readonly pkg: Package;
  /** For the test's processes: the package path, `PYTHONPATH`, the library path and the results folder are set. */
  readonly env: NodeJS.ProcessEnv;
  /** The interpreter that the user asked for, to pass to `choosePython`. */
  readonly python?: string;
  /** An empty folder that is removed after the attempt. */
  readonly scratch: string;
  /** Present when the user wants to see output as it comes. */
  readonly onOutput?: (chunk: Buffer) => void;
}
