import { closeSync, openSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { runAction, timerMs, type Supervision } from "../../system/action.js";
import { rosHome } from "../../system/places.js";
import { isSuccess, runProcess, type Exit, type ProcessSpec } from "../../system/process/process.js";
import { fullName, type LaunchNode } from "../config.js";
import type { Program } from "./node-program.js";

/** The master and the log folder that the nodes of one launch share. */
export interface Surroundings {
  readonly masterUri: string;
  readonly logFolder: string;
}

export type NodeCommand = Required<Pick<ProcessSpec, "argv" | "cwd" | "env">>;

// Node raises its soft limit on open files to the hard one, and roscpp sizes tables by the limit that it inherits.
const WITH_ORDINARY_FILE_LIMIT = ["/bin/sh", "-c", 'ulimit -Sn 1024 2>/dev/null; exec "$@"', "node"];
/** Time for a node to unregister and flush before SIGTERM, and again before SIGKILL. */
const GRACE_MS = 3000;
const LEAST_RESPAWN_DELAY_MS = 100;

export function nodeCommand(node: LaunchNode, program: Program, { masterUri, logFolder }: Surroundings): NodeCommand {
  const remaps = [...node.remaps].map(([from, to]) => `${from}:=${to}`);
  const names = [`__name:=${node.name}`, `__log:=${logStem(node, logFolder)}.log`];
  return {
    argv: [...WITH_ORDINARY_FILE_LIMIT, ...node.launchPrefix, ...program.command, ...node.args, ...remaps, ...names],
    cwd: node.runsInPlace ? dirname(program.file) : rosHome(program.env),
    env: {
      ...program.env,
      ROS_MASTER_URI: masterUri,
      ROS_NAMESPACE: node.namespace.slice(0, -1) || undefined,
      // This keeps both roscpp and rospy on loopback, whatever robot the user's shell is set up for.
      ROS_IP: "127.0.0.1",
      ROS_HOSTNAME: undefined,
      ROS_LOG_DIR: logFolder,
      ...Object.fromEntries(node.env),
    },
  };
}

function logStem(node: LaunchNode, logFolder: string): string {
  return join(logFolder, fullName(node).slice(1).replaceAll("/", "-"));
}

/** How a shell, `env` and the dynamic loader say that a program could not be started. */
export function neverStarted(exit: Exit): boolean {
  return exit.kind === "unstartable" || (exit.kind === "exited" && [126, 127].includes(exit.code));
}

export interface NodeWatcher extends Supervision {
  readonly onOutput: (node: LaunchNode, chunk: Buffer) => void;
  /** Called when a node ends before it is asked to. */
  readonly onExit: (node: LaunchNode, exit: Exit) => void;
}

/** Keeps a node running, as one action for each start, until it ends for good or the signal fires. */
export async function superviseNode(
  node: LaunchNode,
  program: Program,
  surroundings: Surroundings,
  watcher: NodeWatcher,
): Promise<void> {
  const command = nodeCommand(node, program, surroundings);
  const log = openSync(`${logStem(node, surroundings.logFolder)}-output.log`, "a");
  const onOutput = (chunk: Buffer): void => {
    watcher.onOutput(node, chunk);
    try {
      writeSync(log, chunk);
    } catch {
      // A full disk costs the log, and need not cost the test.
    }
  };
  try {
    while (!watcher.signal.aborted) {
      const { value: exit, status } = await runAction(
        { pkg: node.pkg, step: "node", label: fullName(node) },
        watcher,
        (signal) => runProcess({ ...command, signal, onOutput, graceMs: GRACE_MS, contain: true }),
        isSuccess,
      );
      if (status === "preempted") return;
      watcher.onExit(node, exit);
      if (node.respawnDelay === undefined) return;
      const delay = Math.max(timerMs(node.respawnDelay), LEAST_RESPAWN_DELAY_MS);
      await sleep(delay, undefined, { signal: watcher.signal }).catch(() => undefined);
    }
  } finally {
    closeSync(log);
  }
}
