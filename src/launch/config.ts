// What a launch file comes to once it is loaded.
import type { XmlRpcValue } from "../ros/xmlrpc/value.js";
import { DiagnosticError, type Diagnostic, type Place } from "../system/diagnostic.js";

/** What a launch file comes to, with its includes, conditions and substitutions resolved. */
export interface LaunchConfig {
  readonly nodes: LaunchNode[];
  readonly tests: LaunchTest[];
  /** By full name, in the order in which they are set. */
  readonly params: Map<string, Param>;
  readonly includes: Include[];
  readonly machines: Map<string, Machine>;
  /** A config with an error among these is incomplete, and must not be launched. */
  readonly diagnostics: Diagnostic[];
}

export interface LaunchNode {
  readonly place: Place;
  readonly pkg: string;
  readonly type: string;
  readonly name: string;
  /** Starts and ends with a slash. */
  readonly namespace: string;
  readonly args: readonly string[];
  readonly launchPrefix: readonly string[];
  readonly remaps: ReadonlyMap<string, string>;
  readonly env: ReadonlyMap<string, string>;
  /** Runs in the folder of its program, and not in `ROS_HOME`. */
  readonly runsInPlace: boolean;
  readonly toScreen: boolean;
  readonly required: boolean;
  /** Seconds to wait before starting it again. Undefined for a node that is not respawned. */
  readonly respawnDelay?: number;
  /** The name of a `<machine>`. */
  readonly machine?: string;
}

export interface LaunchTest extends LaunchNode {
  readonly testName: string;
  /** In seconds. */
  readonly timeLimit: number;
  readonly retries: number;
}

export interface Param {
  readonly place: Place;
  readonly value: XmlRpcValue;
}

interface Include {
  readonly place: Place;
  readonly file: string;
}

export interface Machine {
  readonly address: string;
  readonly user?: string;
  /** All else that two declarations of one machine must agree on. */
  readonly settings: readonly unknown[];
}

export function fullName(node: LaunchNode): string {
  return node.namespace + node.name;
}

export function refuseIfFaulty({ diagnostics }: LaunchConfig): void {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new DiagnosticError(errors);
}
