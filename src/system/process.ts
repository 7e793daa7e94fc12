import { setTimeout as sleep } from "node:timers/promises";
import { errorCode } from "./diagnostic.js";
import { guardGroup } from "./watchdog.js";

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

/** Runs a program in a process group of its own. When this settles, nothing in the group is left. */
export async function runProcess(spec: ProcessSpec): Promise<Exit> {
  const { execa } = await import("execa");
  if (spec.signal?.aborted) return { kind: "signalled", signal: "SIGINT" };
  const [program = "", ...args] = spec.argv;
  const child = execa(program, args, {
    cwd: spec.cwd,
    env: spec.env,
    extendEnv: spec.env === undefined,
    // execa's types list only the standard descriptors, though it passes any number on.
    stdio: ["ignore", "pipe", "pipe", ...((spec.descriptors ?? []) as 2[])],
    detached: true,
    buffer: false,
    reject: false,
  });
  const group = child.pid;
  if (group === undefined) return { kind: "unstartable", reason: whyUnstartable(await child) };

  const dismissWatchdog = guardGroup(group);
  child.stdout.on("data", (chunk: Buffer) => spec.onOutput?.(chunk, "stdout"));
  child.stderr.on("data", (chunk: Buffer) => spec.onOutput?.(chunk, "stderr"));
  const ended = new AbortController();
  const stop = (): void => void escalate(group, spec.graceMs ?? DEFAULT_GRACE_MS, ended.signal);
  spec.signal?.addEventListener("abort", stop);
  child.once("exit", () => {
    ended.abort();
    signalGroup(group, "SIGKILL");
  });

  const result = await child;
  spec.signal?.removeEventListener("abort", stop);
  dismissWatchdog();
  return result.signal ? { kind: "signalled", signal: result.signal } : { kind: "exited", code: result.exitCode ?? 1 };
}

/** Runs a program whose output is short, and keeps that output. */
export async function captureProcess(spec: Omit<ProcessSpec, "onOutput">): Promise<Captured> {
  const chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  const exit = await runProcess({ ...spec, onOutput: (chunk, stream) => chunks[stream].push(chunk) });
  return { exit, stdout: Buffer.concat(chunks.stdout).toString(), stderr: Buffer.concat(chunks.stderr).toString() };
}

function whyUnstartable(failure: unknown): string {
  const code = errorCode(failure);
  if (code === "ENOENT") return "the program or its interpreter does not exist";
  return code === "EACCES" ? "it is not executable" : (code ?? "its folder or arguments are not valid");
}

async function escalate(group: number, graceMs: number, ended: AbortSignal): Promise<void> {
  for (const signal of ["SIGINT", "SIGTERM", "SIGKILL"] as const) {
    if (ended.aborted) return;
    signalGroup(group, signal);
    await sleep(graceMs, undefined, { signal: ended }).catch(() => undefined);
  }
}

function signalGroup(group: number, signal: NodeJS.Signals): void {
  try {
    process.kill(-group, signal);
  } catch {
    // The group is already empty.
  }
}
