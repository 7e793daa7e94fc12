import type { Test } from "../model/model.js";
import type { Supervision } from "../system/action.js";
import type { Package } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Results } from "./results/results.js";

/** A test of any kind, ready for the runner. */
export interface PlannedTest {
  readonly pkg: Package;
  /** The executable's target name, or the file as the package names it. Unique in the package. */
  readonly name: string;
  /** `build` stands for a build failure that no test of the package accounts for. */
  readonly kind: Test["kind"] | "build";
  readonly label?: string;
  readonly future?: boolean;
  /** The source that a failure is shown in when it has no place of its own, relative to the package. */
  readonly file?: string;
  /** The name of its JUnit file. */
  readonly resultsName: string;
  /** It did not build, so `run` only says why. */
  readonly unbuilt?: boolean;
  /** Makes one attempt. A DiagnosticError becomes a failure of this test. */
  readonly run: (context: TestContext) => Promise<Results>;
}

/** What every kind of test is given for one attempt. */
export interface TestContext extends Supervision {
  readonly workspace: Workspace;
  readonly pkg: Package;
  /** For the test's processes: the package path, `PYTHONPATH` and the results folder are set. */
  readonly env: NodeJS.ProcessEnv;
  /** The interpreter that the user asked for, to pass to `choosePython`. */
  readonly python?: string;
  /** An empty folder that is removed after the attempt. */
  readonly scratch: string;
  /** Present when the user wants to see output as it comes. */
  readonly onOutput?: (chunk: Buffer) => void;
}
