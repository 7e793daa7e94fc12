// The two loads that bench/master.ts puts on a master.
import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { exactHost } from "../src/ros/address.js";
import { MasterClient } from "../src/ros/master-client.js";
import { encodeCall } from "../src/ros/xmlrpc/encode.js";
import { serveXmlRpc } from "../src/ros/xmlrpc/server.js";
import type { XmlRpcValue } from "../src/ros/xmlrpc/value.js";

export const NODES = 500;
export const STUCK_NODES = 10;
export const CLIENTS = 8;
const TOPICS = 50;
const PATIENCE_MS = 15_000;
const TYPE = "std_msgs/String";

export interface Crowd {
  readonly expected: number;
  /** Updates that came in their turn, each with one publisher more than the last. */
  readonly delivered: number;
  readonly seconds: number;
}

/** Every node subscribes to one topic and publishes the next. The stuck ones subscribe to all, and never answer. */
export async function crowd(uri: string): Promise<Crowd> {
  const topic = (index: number): string => `/topic${index % TOPICS}`;
  const held: Socket[] = [];
  const stuck = createServer((socket) => held.push(socket.on("error", () => undefined))).listen(0, "127.0.0.1");
  await once(stuck, "listening");

  let delivered = 0;
  const startNode = async (index: number) => {
    let publishers = 0;
    const publisherUpdate = ([, , apis]: readonly XmlRpcValue[]): XmlRpcValue => {
      if (Array.isArray(apis) && apis.length === ++publishers) delivered++;
      return [1n, "", 0n];
    };
    const api = await serveXmlRpc({ publisherUpdate }, exactHost("127.0.0.1"), 0);
    return { index, api, master: new MasterClient(`/node${index}`, uri) };
  };
  const nodes = await Promise.all(Array.from({ length: NODES }, (_, index) => startNode(index)));
  type Node = (typeof nodes)[number];
  const forEachNode = (work: (node: Node) => Promise<unknown>): Promise<unknown> => {
    const remaining = nodes.values();
    return inParallel(async () => {
      for (const node of remaining) await work(node);
    });
  };

  try {
    for (let index = 0; index < STUCK_NODES * TOPICS; index++) {
      const name = `stuck${Math.floor(index / TOPICS)}`;
      const api = `http://127.0.0.1:${(stuck.address() as AddressInfo).port}/${name}`;
      await new MasterClient(`/${name}`, uri).registerSubscriber(topic(index), TYPE, api);
    }
    const started = performance.now();
    await forEachNode(({ index, api, master }) => master.registerSubscriber(topic(index), TYPE, api.uri));
    await forEachNode(({ index, api, master }) => master.registerPublisher(topic(index + 1), TYPE, api.uri));
    const expected = NODES * (NODES / TOPICS);
    const deadline = performance.now() + PATIENCE_MS;
    while (delivered < expected && performance.now() < deadline) await sleep(10);
    return { expected, delivered, seconds: (performance.now() - started) / 1000 };
  } finally {
    await Promise.all(nodes.map(({ api }) => api.close()));
    for (const socket of held) socket.destroy();
    stuck.close();
  }
}

/** Each client repeats what a starting node does, with one call under way at a time. */
export async function callsPerSecond(uri: string, seconds: number): Promise<number> {
  const started = performance.now();
  let calls = 0;
  await inParallel(async (client) => {
    const [name, api] = [`/client${client}`, `http://127.0.0.1:1/${client}`];
    const bodies = [
      encodeCall("registerPublisher", [name, "~out", TYPE, api]),
      encodeCall("setParam", [name, "~rate", 10]),
      encodeCall("hasParam", [name, "/use_sim_time"]),
      encodeCall("getParam", [name, "~rate"]),
      encodeCall("lookupNode", [name, name]),
      encodeCall("unregisterPublisher", [name, "~out", api]),
    ];
    const socket = connect(Number(new URL(uri).port), "127.0.0.1")
      .setNoDelay()
      .setEncoding("utf8");
    const requests = bodies.map(
      (body) => `POST / HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
    );
    while (performance.now() - started < seconds * 1000) {
      for (const request of requests) {
        const answer = await exchange(socket, request);
        if (!/<data>\s*<value><int>1</.test(answer)) throw new Error(`a call failed: ${answer}`);
        calls++;
      }
    }
    socket.destroy();
  });
  return calls / ((performance.now() - started) / 1000);
}

/** On a bare socket that stays open, as roscpp's does. An HTTP library would cost more than the master under test. */
function exchange(socket: Socket, request: string): Promise<string> {
  return new Promise((resolve, reject) => {
    let answer = "";
    const closed = (): void => reject(new Error("the master closed the connection"));
    const received = (text: string): void => {
      answer += text;
      if (!answer.endsWith("</methodResponse>\n")) return;
      socket.off("data", received).off("close", closed);
      resolve(answer);
    };
    socket.on("data", received).on("close", closed).write(request);
  });
}

function inParallel(work: (client: number) => Promise<void>): Promise<unknown> {
  return Promise.all(Array.from({ length: CLIENTS }, (_, client) => work(client)));
}
