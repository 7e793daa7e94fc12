import { setTimeout as sleep } from "node:timers/promises";
import type { RosNode } from "../../ros/index.js";
import { toSeconds } from "../../ros/node/clock.js";
import type { ParamValue } from "../../ros/param-value.js";

/** One test case. It passes unless it throws. */
export type Check = (node: RosNode) => Promise<void>;

export interface StockNode {
  /** The names in the report are those that rostest's own node gives. */
  readonly classname: string;
  readonly checks: Readonly<Record<string, Check>>;
}

export class CheckFailure extends Error {}

export function ensure(condition: unknown, message: string): asserts condition {
  if (!condition) throw new CheckFailure(message);
}

const POLL_MS = 20;
const CLOCK_PATIENCE_SECONDS = 10;

export function wallSeconds(): number {
  return performance.now() / 1000;
}

export function rosSeconds(node: RosNode): number {
  return toSeconds(node.now());
}

/** Resolves to whether `condition` came true within `seconds` on `clock`. */
export async function within(
  node: RosNode,
  seconds: number,
  condition: () => boolean | Promise<boolean>,
  clock: (node: RosNode) => number = wallSeconds,
): Promise<boolean> {
  for (const deadline = clock(node) + seconds; ; await sleep(POLL_MS)) {
    ensure(node.ok, "the node was shut down before the test was over");
    if (await condition()) return true;
    if (clock(node) >= deadline) return false;
  }
}

export async function waitForClock(node: RosNode): Promise<void> {
  const ticks = await within(node, CLOCK_PATIENCE_SECONDS, () => rosSeconds(node) > 0);
  ensure(ticks, `/use_sim_time is set, but nothing came on /clock in ${CLOCK_PATIENCE_SECONDS} s`);
}

/** Lets every check finish, and fails with all that went wrong. */
export async function allOf(checks: readonly Promise<void>[]): Promise<void> {
  const reasons = (await Promise.allSettled(checks)).flatMap((each): unknown[] =>
    each.status === "rejected" ? [each.reason] : [],
  );
  for (const reason of reasons) if (!(reason instanceof CheckFailure)) throw reason;
  ensure(reasons.length === 0, reasons.map((reason) => (reason as CheckFailure).message).join("; "));
}

export async function textParam(node: RosNode, name: string): Promise<string> {
  const value = await node.getParam(name);
  ensure(typeof value === "string" && value !== "", `the parameter ${node.resolveName(name)} must be set to a name`);
  return value;
}

export async function numberParam(node: RosNode, name: string, fallback?: number): Promise<number> {
  const value = (await node.getParam(name)) ?? fallback;
  ensure(value !== undefined, `the parameter ${node.resolveName(name)} is not set`);
  return amount(value, `the parameter ${node.resolveName(name)}`);
}

function amount(value: ParamValue, what: string): number {
  const number = typeof value === "string" ? Number(value.trim() || NaN) : value;
  ensure(typeof number === "number" && number >= 0, `${what} must be a number, 0 or more`);
  return number;
}

/** An entry of `~topics` or `~services`. */
export interface Expectation {
  readonly name: string;
  readonly timeout: number;
  /** The thing must not happen. */
  readonly negative: boolean;
  readonly type?: string;
}

export async function expectations(node: RosNode, param: string): Promise<Expectation[]> {
  const entries = await node.getParam(param, []);
  ensure(Array.isArray(entries), `the parameter ${node.resolveName(param)} must be a list`);
  return entries.map((entry: ParamValue) => {
    const { name, timeout = 10, negative, type } = Object(entry) as Record<string, ParamValue>;
    ensure(typeof name === "string", `each entry of ${node.resolveName(param)} needs a "name"`);
    return {
      name,
      timeout: amount(timeout, `the timeout of ${name}`),
      negative: Boolean(negative),
      type: type ? String(type) : undefined,
    };
  });
}
