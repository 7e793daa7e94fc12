import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { startMasterWith } from "../../ros/master/master.js";
import type { XmlRpcValue } from "../../ros/xmlrpc/value.js";
import { rosHome } from "../../system/places.js";
import type { LaunchConfig } from "../config.js";
import { superviseNode, type NodeWatcher, type Surroundings } from "./node-process.js";
import { initialParams } from "./initial-params.js";
import { prepareNodes, type ProgramWorld } from "./node-program.js";

/**
 * Starts a private master, sets the parameters, starts the nodes, and does `work` among them.
 * Then it stops the nodes, and only after them the master, which they unregister from.
 */
export async function withLaunch<T>(
  config: LaunchConfig,
  world: ProgramWorld,
  watcher: Omit<NodeWatcher, "signal">,
  work: (surroundings: Surroundings) => Promise<T>,
): Promise<T> {
  const { env } = world;
  const programs = await prepareNodes(config.nodes, world);
  const runId = randomUUID();
  const logFolder = resolve(env.ROS_LOG_DIR || join(rosHome(env), "log"), runId);
  for (const folder of [logFolder, rosHome(env)]) mkdirSync(folder, { recursive: true });

  const params = initialParams(coreParams(runId, world), config.params);
  const master = await startMasterWith(params, { port: 0, host: "127.0.0.1" });
  const surroundings = { masterUri: master.uri, logFolder };
  const teardown = new AbortController();
  setMaxListeners(0, teardown.signal);
  let nodes: Promise<PromiseSettledResult<void>[]> = Promise.resolve([]);
  try {
    const supervision = { ...watcher, signal: teardown.signal };
    nodes = Promise.allSettled(
      [...programs].map(([node, program]) => superviseNode(node, program, surroundings, supervision)),
    );
    const value = await work(surroundings);
    teardown.abort();
    for (const node of await nodes) if (node.status === "rejected") throw node.reason;
    return value;
  } finally {
    teardown.abort();
    await nodes;
    await master.close();
  }
}

/** What roscore sets. */
function coreParams(runId: string, { workspace, env }: ProgramWorld): [string, { value: XmlRpcValue }][] {
  return Object.entries({
    "/run_id": { value: runId },
    "/rosdistro": { value: env.ROS_DISTRO ?? "<unknown>" },
    "/rosversion": { value: workspace.find("roslaunch")?.manifest.version ?? "<unknown>" },
  });
}
