import { anything, method, paramKey, Refusal, resourceName } from "../api-method.js";
import { FAILURE, SUCCESS, type Reply } from "../api.js";
import { toWire, type ParamValue } from "../param-value.js";
import type { Methods } from "../xmlrpc/server.js";
import { tcpAddress, type NodeContext, type Traffic } from "./node-context.js";
import type { ParamWatches } from "./param-watches.js";
import type { Topics } from "./topics/topics.js";

/** What the master, other nodes and tools such as rosnode may ask of a node. */
export function slaveMethods(
  node: NodeContext,
  { publications, subscriptions }: Topics,
  watches: ParamWatches,
  shutDown: (reason: string) => void,
): Methods {
  const success = (value: ParamValue): Reply => [SUCCESS, "", toWire(value)];
  const shutdown = method([anything], 0n, (caller, reason) => {
    // The answer goes out first.
    setImmediate(() => shutDown(`${caller} asked for it: ${String(reason)}`));
    return success(0);
  });

  return {
    getPid: method([], -1n, () => success(process.pid)),
    getMasterUri: method([], "", () => success(node.master.masterUri)),
    getPublications: method([], [], () => success([...publications].map(([topic, { type }]) => [topic, type.type]))),
    getSubscriptions: method([], [], () =>
      success([...subscriptions].map(([topic, { wanted }]) => [topic, wanted.type])),
    ),

    // The reason may be left out.
    shutdown: ([caller = null, reason = ""]) => shutdown([caller, reason]),

    getBusInfo: method([], [], () => success([...busInfo(publications, "o"), ...busInfo(subscriptions, "i")])),

    getBusStats: method([], [], () => {
      const sent = [...publications].map(([topic, { traffic }]) => [
        topic,
        int32(traffic.reduce((sum, { bytes }) => sum + bytes, 0)),
        traffic.map(({ id, bytes, messages }) => [id, int32(bytes), int32(messages), true]),
      ]);
      // -1 stands for an unknown number of dropped messages.
      const received = [...subscriptions].map(([topic, { traffic }]) => [
        topic,
        traffic.map(({ id, bytes, messages }) => [id, int32(bytes), int32(messages), -1, true]),
      ]);
      return success([sent, received, []]);
    }),

    paramUpdate: method([paramKey, anything], 0n, (_, key, value) => {
      if (!watches.update(key, value)) throw new Refusal(`not subscribed to [${key}]`);
      return success(0);
    }),

    publisherUpdate: method([resourceName, anything], 0n, (_, topic, publishers) => {
      if (!Array.isArray(publishers)) throw new Refusal("the publishers must be an array of URIs");
      subscriptions.get(topic)?.setPublishers(publishers.map(String));
      return success(0);
    }),

    requestTopic: method([resourceName, anything], [], (_, topic, protocols) => {
      if (!publications.has(topic)) throw new Refusal(`not a publisher of [${topic}]`);
      const hasTcp = Array.isArray(protocols) && protocols.some((each) => Array.isArray(each) && each[0] === "TCPROS");
      if (!hasTcp) throw new Refusal("only TCPROS is supported", FAILURE);
      return success(["TCPROS", ...tcpAddress(node.tcpUri)]);
    }),
  };
}

function busInfo(topics: ReadonlyMap<string, { readonly traffic: Traffic[] }>, direction: "i" | "o"): ParamValue[] {
  return [...topics].flatMap(([topic, { traffic }]) =>
    traffic.map(({ id, peer }) => [id, peer, direction, "TCPROS", topic, true]),
  );
}

/** XML-RPC's int has 32 bits, so a counter wraps. */
function int32(count: number): number {
  return count % 2 ** 31;
}
