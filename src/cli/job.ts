// What `make` and `test` offer to `--trace`, `--report` and `--watch`.
import type { RunEvent } from "../report/recording.js";
import type { BuildOptions } from "./build-options.js";
import type { Invocation } from "./command.js";

export interface InspectOptions extends BuildOptions {
  readonly trace?: string;
  readonly report?: string;
  readonly watch?: boolean;
}

/** An invocation that may have a listener, which must hear of the plan and of every event. */
export interface Inspected extends Invocation {
  readonly listen?: (event: RunEvent) => void;
}

/** `make` or `test`, in a form that can be run more than once. */
export interface Job<Options extends InspectOptions> {
  readonly command: "make" | "test";
  readonly names: readonly string[];
  readonly options: Options;
  /** Resolves to the exit status. */
  readonly run: (invocation: Inspected, names: readonly string[], options: Options) => Promise<number>;
}
