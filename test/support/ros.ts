// Masters and nodes for tests: all on loopback, and all stopped when the test ends.
import { once } from "node:events";
import { createServer } from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { exactHost } from "../../src/ros/address.js";
import { createNode, MasterClient } from "../../src/ros/index.js";
import { serveXmlRpc } from "../../src/ros/xmlrpc/server.js";
import { project } from "./rig.js";

export const peers = path.join(project, "test/ros/peers");

/** As `until`, for a condition that may be asynchronous. Resolves to its first truthy value. */
export async function eventually(condition) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(20)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`never came true: ${condition}`);
}

/** Has a process that the test started ended with it. */
export function background(t, child) {
  t.teardown(async () => {
    child.kill("SIGKILL");
    await child;
  });
  return { child };
}

export async function ourMaster(t, ws, args = [], options = {}) {
  const { child } = background(t, ws.tsbuild(["master", "--port", "0", ...args], options));
  const [line] = await once(child.stdout, "data");
  return { uri: String(line).trim().replace("ROS_MASTER_URI=", ""), child };
}

export async function stockMaster(t, ws) {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  const { child } = background(t, ws.stock(["rosmaster", "--core", "-p", String(port)]));
  const uri = `http://127.0.0.1:${port}/`;
  await eventually(() => new MasterClient("/probe", uri).isOnline());
  return { uri, child };
}

export async function startNode(t, ws, uri, name, argv = [], env = {}) {
  const node = await createNode(name, { argv, env: { ...ws.env, ROS_MASTER_URI: uri, ...env } });
  t.teardown(() => node.shutdown());
  return node;
}

/** Stands where a node's API would, and keeps the master's calls as [method, ...arguments]. */
export async function recorder(t) {
  const calls = [];
  const record = (name) => [name, ([, ...args]) => (calls.push([name, ...args]), [1n, "", 0n])];
  const methods = Object.fromEntries(["publisherUpdate", "paramUpdate", "shutdown"].map(record));
  const { uri, close } = await serveXmlRpc(methods, exactHost("127.0.0.1"), 0);
  t.teardown(close);
  return { uri, calls };
}

/** A TCP server on a free port, whose connections end with the test. */
export async function tcpServer(t, onConnection = () => undefined) {
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket.on("error", () => undefined));
    onConnection(socket);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.teardown(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return server.address().port;
}
