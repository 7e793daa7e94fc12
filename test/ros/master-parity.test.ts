import fc from "fast-check";
import t from "tap";
import { isDeepStrictEqual } from "node:util";
import { callXmlRpc } from "../../src/ros/xmlrpc/client.js";
import { DateTime } from "../../src/ros/xmlrpc/value.js";
import { rig } from "../support/rig.js";
import { eventually, ourMaster, recorder, stockMaster } from "../support/ros.js";

const oneOf = fc.constantFrom;
const mostly = (good, bad) => fc.oneof({ weight: 12, arbitrary: good }, { weight: 1, arbitrary: bad });

function calls(apis) {
  const caller = mostly(oneOf("/a", "/ns/b", "/ns/deep/c", "/ns/b/", "/"), oneOf(7n, []));
  const name = mostly(oneOf("/t", "t", "~t", "/ns/t", "ns//t/", "/a", "b", "~"), oneOf("", "/", "a b", "a:b", 1n));
  const key = mostly(oneOf("/p", "p", "~p", "p/q", "/ns", "/ns/p/q/", "q", "/", "__proto__", "é"), oneOf("", 0n, 1.5));
  const type = mostly(oneOf("x/A", "x/B", "*"), oneOf("", "A", "x/y/Z", true));
  const api = mostly(oneOf(...apis), oneOf("", "ftp://127.0.0.1/", 3n));
  const service = oneOf("rosrpc://127.0.0.1:1", "rosrpc://127.0.0.1:2", "nonsense");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      oneOf(0n, -5n, 1, -0, 1e-7, 1e300, NaN, -Infinity, true, false, "", " <é&> ", "1"),
      oneOf(Buffer.from([0, 255]), new DateTime("20240131T12:00:00")),
      fc.array(tie("value"), { maxLength: 2 }),
      fc.array(fc.tuple(oneOf("p", "q", "ns", "__proto__"), tie("value")), { maxLength: 3 }).map((all) => new Map(all)),
    ),
  }));
  const signatures = {
    registerPublisher: [name, type, api],
    registerSubscriber: [name, type, api],
    registerService: [name, service, api],
    unregisterPublisher: [name, api],
    unregisterSubscriber: [name, api],
    unregisterService: [name, service],
    lookupNode: [name],
    lookupService: [name],
    getPublishedTopics: [name],
    getTopicTypes: [],
    getSystemState: [],
    setParam: [key, value],
    getParam: [key],
    hasParam: [key],
    searchParam: [key],
    deleteParam: [key],
    subscribeParam: [api, key],
    unsubscribeParam: [api, key],
    getParamNames: [],
  };
  const call = ([method, args]) =>
    fc.tuple(fc.constant(method), mostly(fc.tuple(caller, ...args), fc.array(caller, { maxLength: 2 })));
  return fc.oneof(...Object.entries(signatures).map(call));
}

async function codeAndValue(uri, method, args) {
  const [code, , value] = await callXmlRpc(uri, method, args);
  return [code, value];
}

t.test("seeded call sequences get the same codes and values as from rosmaster", async (t) => {
  const ws = rig(t);
  const [ours, stock, first, second] = await Promise.all([
    ourMaster(t, ws),
    stockMaster(t, ws),
    recorder(t),
    recorder(t),
  ]);
  const differences = [];
  const codes = new Set();
  // With one URI no node is ever replaced, so registrations pile up; with two, nodes replace each other.
  for (const [seed, apis] of [[first.uri], [first.uri, second.uri]].entries()) {
    for (const [method, args] of fc.sample(calls(apis), { seed, numRuns: 800 })) {
      const [found, wanted] = await Promise.all([ours, stock].map(({ uri }) => codeAndValue(uri, method, args)));
      codes.add(wanted[0]);
      if (!isDeepStrictEqual(found, wanted)) differences.push({ method, args, found, wanted });
    }
  }
  t.same(differences.slice(0, 3), []);
  t.same([...codes].sort(), [-1n, 0n, 1n], "every status code came up");
});

t.test("nodes are called back as by rosmaster", async (t) => {
  const ws = rig(t);
  const heardFrom = async ({ uri }) => {
    const [node, publisher] = [await recorder(t), await recorder(t)];
    const steps = [
      [0, "subscribeParam", "/n", node.uri, "/arm/speed"],
      [1, "setParam", "/other", "/arm/speed", 1],
      [1, "setParam", "/n", "/arm/speed", 2],
      [1, "setParam", "/other", "/arm/speedy", 3],
      [2, "setParam", "/other", "/arm/speed/max", 4n],
      [3, "setParam", "/other", "/arm", new Map([["speed", "fast"]])],
      [4, "setParam", "/other", "/", new Map([["arm", new Map([["speed", 5n]])]])],
      [5, "deleteParam", "/other", "/arm"],
      [5, "registerSubscriber", "/n", "/t", "x/A", node.uri],
      [6, "registerPublisher", "/p", "/t", "x/A", publisher.uri],
      [7, "unregisterPublisher", "/p", "/t", publisher.uri],
      [8, "registerSubscriber", "/n", "/t", "x/A", publisher.uri],
    ];
    for (const [callsSoFar, method, ...args] of steps) {
      await callXmlRpc(uri, method, args);
      await eventually(() => node.calls.length >= callsSoFar);
    }
    return node.calls.map((call) => call.map((arg) => (Array.isArray(arg) ? arg.length : arg)));
  };
  t.strictSame(await heardFrom(await ourMaster(t, ws)), await heardFrom(await stockMaster(t, ws)));
});
