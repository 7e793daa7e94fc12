import { spawnSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode } from "../diagnostic.js";
import { isInForeground, sendSignal } from "./process-table.js";
import { killStrays, type Launch, withMark } from "./strays.js";
import { watchdog } from "./watchdog.js";

export interface ProcessSpec {
  readonly argv: readonly string[];
  readonly cwd?: string;
  /** The whole environment; ours when left out. */
  readonly env?: NodeJS.ProcessEnv;
  /** Stops the process and all that it started: SIGINT, then SIGTERM, then SIGKILL. */
  readonly signal?: AbortSignal;
  /** How long each of those signals gets before the next. */
  readonly graceMs?: number;
  readonly onOutput?: (chunk: Buffer, stream: "stdout" | "stderr") => void;
  /** Open files that the child gets as descriptors 3, 4 and so on. */
  readonly descriptors?: readonly number[];
  /**
   * Also ends descendants that left for a session of their own. For tests and nodes; not for build steps, which are
   * many and short, and whose compiler caches start daemons that are meant to stay.
   */
  readonly contain?: boolean;
}

export type Exit =
  | { readonly kind: "exited"; readonly code: number }
  | { readonly kind: "signalled"; readonly signal: string }
  | { readonly kind: "unstartable"; readonly reason: string };

export interface Captured {
  readonly exit: Exit;
  readonly stdout: string;
  readonly stderr: string;
}

const DEFAULT_GRACE_MS = 1500;
const BRIEF_MS = 30_000;
const FORWARDED_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Output that is still open this long after its process ended is being held by another process. */
const LINGER_MS = 100;

export function isSuccess(exit: Exit): boolean {
  return exit.kind === "exited" && exit.code === 0;
}

/** Completes the sentence "The program …". */
export function describeExit(exit: Exit): string {
  switch (exit.kind) {
    case "exited":
      return `exited with status ${exit.code}`;
    case "signalled":
      return `was killed by ${exit.signal}`;
    case "unstartable":
      return `could not be started (${exit.reason})`;
  }
}

/** Runs a program in a session and process group of its own. When this settles, nothing in the group is left. */
export async function runProcess(spec: ProcessSpec): Promise<Exit> {
  const { execa } = await import("execa");
  if (spec.signal?.aborted) return { kind: "signalled", signal: "SIGINT" };
  const plain: Launch = { argv: spec.argv, env: spec.env ?? process.env, cwd: spec.cwd };
  const { argv, env, cwd, mark } = spec.contain ? withMark(plain) : plain;
  const [program = "", ...args] = argv;
  const guard = watchdog();
  const child = execa(program, args, {
    cwd,
    env,
    extendEnv: false,
    // execa's types list only the standard descriptors, though it passes any number on.
    stdio: ["ignore", "pipe", "pipe", ...((spec.descriptors ?? []) as 2[])],
    detached: true,
    buffer: false,
    reject: false,
  });
  const leader = child.pid;
  if (leader === undefined) return { kind: "unstartable", reason: whyUnstartable(await child) };

  const dismissWatchdog = guard(-leader, mark);
  child.stdout.on("data", (chunk: Buffer) => spec.onOutput?.(chunk, "stdout"));
  child.stderr.on("data", (chunk: Buffer) => spec.onOutput?.(chunk, "stderr"));
  const ended = new AbortController();
  const stop = (): void => void escalate(leader, spec.graceMs ?? DEFAULT_GRACE_MS, ended.signal);
  spec.signal?.addEventListener("abort", stop);
  await new Promise((resolve) => child.once("exit", resolve));
  spec.signal?.removeEventListener("abort", stop);
  ended.abort();

  sendSignal(-leader, "SIGKILL");
  // Searching /proc takes time, which a build step that ended cleanly is spared.
  if (spec.contain || spec.signal?.aborted || !(await endsSoon(child))) await killStrays(leader, mark);
  if (!(await endsSoon(child))) for (const stream of [child.stdout, child.stderr]) stream.destroy();
  dismissWatchdog();
  return exitOf(await child);
}

/** Runs a program as a shell would: with our terminal and standard input, and getting the signals that we get. */
export async function runInTerminal({ argv, cwd, env }: Pick<ProcessSpec, "argv" | "cwd" | "env">): Promise<Exit> {
  const { execa } = await import("execa");
  const [program = "", ...args] = argv;
  const forward = (signal: NodeJS.Signals): void => {
    // A terminal sends Ctrl-C to the whole group, and a second one would cut the program's clean-up short.
    if (child.pid !== undefined && !(signal === "SIGINT" && isInForeground())) sendSignal(child.pid, signal);
  };
  for (const signal of FORWARDED_SIGNALS) process.on(signal, forward);
  const guard = watchdog();
  const child = execa(program, args, { cwd, env, extendEnv: !env, stdio: "inherit", cleanup: false, reject: false });
  const dismissWatchdog = child.pid === undefined ? undefined : guard(child.pid);
  const result = await child;
  for (const signal of FORWARDED_SIGNALS) process.off(signal, forward);
  dismissWatchdog?.();
  return child.pid === undefined ? { kind: "unstartable", reason: whyUnstartable(result) } : exitOf(result);
}

/** Runs a program whose output is short, and keeps that output. */
export async function captureProcess(spec: Omit<ProcessSpec, "onOutput">): Promise<Captured> {
  const chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  const exit = await runProcess({ ...spec, onOutput: (chunk, stream) => chunks[stream].push(chunk) });
  return { exit, stdout: Buffer.concat(chunks.stdout).toString(), stderr: Buffer.concat(chunks.stderr).toString() };
}

function exitOf({ signal, exitCode }: { readonly signal?: string; readonly exitCode?: number }): Exit {
  return signal ? { kind: "signalled", signal } : { kind: "exited", code: exitCode ?? 1 };
}

function endsSoon(work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    // Timers run before I/O, so a busy tsbuild must get one more turn to read what is already in the pipes.
    const timer = setTimeout(() => setImmediate(resolve, false), LINGER_MS);
    void work.then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}

function whyUnstartable(failure: unknown): string {
  const code = errorCode(failure);
  if (code === "ENOENT") return "the program or its interpreter does not exist";
  return code === "EACCES" ? "it is not executable" : (code ?? "its folder or arguments are not valid");
}

async function escalate(group: number, graceMs: number, ended: AbortSignal): Promise<void> {
  for (const signal of ["SIGINT", "SIGTERM", "SIGKILL"] as const) {
    if (ended.aborted) return;
    sendSignal(-group, signal);
    await sleep(graceMs, undefined, { signal: ended }).catch(() => undefined);
  }
}

/**
 * What a program that ends at once prints, for callers that cannot wait. That is empty if it fails by itself, and
 * undefined if it was cut off, which says nothing about it.
 */
export function briefOutput([program = "", ...args]: readonly string[], env: NodeJS.ProcessEnv): string | undefined {
  const { status, stdout, error } = spawnSync(program, args, { env, encoding: "utf8", timeout: BRIEF_MS });
  if (error !== undefined) return ["ENOENT", "ENOEXEC", "EACCES"].includes(errorCode(error) ?? "") ? "" : undefined;
  if (status === null) return undefined;
  return status === 0 ? stdout : "";
}
