import { setTimeout as sleep } from "node:timers/promises";
import { rosHost } from "../address.js";
import { RosError } from "../api.js";
import { MasterClient, unlessAbsent } from "../master-client.js";
import type { Time } from "./clock.js";
import { readCommandLine } from "./command-line.js";
import { startLog } from "./log.js";
import { RosNode } from "./node.js";
import { Runtime } from "./runtime.js";
import { standardMessage, TypeLibrary } from "./type-library.js";

export interface NodeOptions {
  /** In place of the process's own arguments. */
  readonly argv?: readonly string[];
  /** In place of the process's own environment. */
  readonly env?: NodeJS.ProcessEnv;
}

/** A master that was started at the same moment needs a little time. */
const MASTER_WAIT_MS = 3000;
const POLL_MS = 100;

/** Starts a node, which keeps the process alive until it shuts down. `__name:=` overrides `name`. */
export async function createNode(name: string, options: NodeOptions = {}): Promise<RosNode> {
  const { argv = process.argv.slice(2), env = process.env } = options;
  const commandLine = readCommandLine(name, argv, env);
  const master = new MasterClient(commandLine.name, commandLine.masterUri);
  await waitForMaster(master);
  for (const [key, text] of commandLine.params) {
    const { argumentValue } = await import("./argument-value.js");
    await master.setParam(key, argumentValue(text));
  }

  const remapped = (topic: string): string => commandLine.remaps.get(topic) ?? topic;
  const runtime = await Runtime.start(master, rosHost(env, commandLine.host));
  const { topics, clock } = runtime;
  try {
    runtime.log = await startLog(commandLine.name, remapped("/rosout"), topics, clock);
    if (await unlessAbsent(master.getParam("/use_sim_time"))) {
      clock.simulate({ sec: 0, nsec: 0 });
      const onTick = (message: unknown): void => clock.simulate((message as { clock: Time }).clock);
      await topics.subscribe(remapped("/clock"), standardMessage("rosgraph_msgs/Clock"), onTick);
    }
    return new RosNode(runtime, commandLine, new TypeLibrary(env), runtime.log);
  } catch (error) {
    await runtime.shutdown();
    throw error;
  }
}

async function waitForMaster(master: MasterClient): Promise<void> {
  const deadline = performance.now() + MASTER_WAIT_MS;
  while (!(await master.isOnline())) {
    if (performance.now() > deadline) {
      throw new RosError(`no master answers at ${master.masterUri}: start "tsbuild master", or set ROS_MASTER_URI`);
    }
    await sleep(POLL_MS);
  }
}
