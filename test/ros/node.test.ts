import { once } from "node:events";
import { connect } from "node:net";
import t from "tap";
import { exactHost } from "../../src/ros/address.js";
import { callApi } from "../../src/ros/api.js";
import { MasterClient } from "../../src/ros/index.js";
import { startMaster } from "../../src/ros/master/master.js";
import { Connection, frame } from "../../src/ros/tcpros/connection.js";
import { serveXmlRpc } from "../../src/ros/xmlrpc/server.js";
import { manifest, project, rig } from "../support/rig.js";
import { background, eventually, startNode, tcpServer } from "../support/ros.js";

const ws = rig(t, {
  "kinds/manifest.xml": manifest(),
  "kinds/msg/All.msg":
    "Header header\nint64 big\nuint8[] bytes\nfloat32[2] pair\nbool[] flags\nduration lag\nPart[] parts\n",
  "kinds/msg/Part.msg": "string name\nbyte level\n",
});

/** A master of the test's own, and a way to start nodes under it that see no installed ROS. */
async function graph(t) {
  const { uri, close } = await startMaster({ port: 0, host: "127.0.0.1" });
  t.teardown(close);
  const start = (name, argv, env) => startNode(t, ws, uri, name, argv, { TSBUILD_PREFIXES: "", ...env });
  return { uri, start, master: new MasterClient("/tester", uri) };
}

async function collect(node, topic, type = "std_msgs/Int32") {
  const messages = [];
  const subscriber = await node.subscribe(topic, type, (message) => messages.push(message));
  return { messages, subscriber, count: (count) => eventually(() => messages.length >= count) };
}

async function errorsOf(node) {
  const { messages } = await collect(node, "/rosout", "rosgraph_msgs/Log");
  return (pattern) => eventually(() => messages.find(({ level, msg }) => level === 8 && pattern.test(msg)));
}

t.test("arguments name the node, remap names and set typed private parameters", async (t) => {
  const { uri, start } = await graph(t);
  const argv = [
    "__name:=left",
    "__ns:=arm",
    "in:=/sensor",
    "~a:=b",
    "_gain:=1.0",
    "_axis:=y",
    "_ids:=[1, 2]",
    "--fast",
  ];
  const node = await start("given", argv, { ROS_NAMESPACE: "/overridden" });
  t.same([node.name, node.args], ["/arm/left", ["--fast"]]);
  t.same(
    ["in", "/arm/in", "~a", "out"].map((name) => node.resolveName(name)),
    ["/sensor", "/sensor", "/arm/b", "/arm/out"],
  );
  t.strictSame(
    await callApi(uri, "getParam", ["/x", node.name]),
    new Map(Object.entries({ gain: 1, axis: "y", ids: [1n, 2n] })),
  );
  t.same([await node.getParam("~none", 3), await node.searchParam("gain")], [3, "/arm/left/gain"]);
  await t.rejects(start("a/b"), /cannot name a node/);
  await t.rejects(node.advertise("a b", "std_msgs/Bool"), /not a valid ROS name/);
  await t.rejects(node.advertise("a", "kinds/Al"), /kinds\/All/);
});

t.test("every kind of field arrives, and a latched message reaches each later callback", async (t) => {
  const { start } = await graph(t);
  const [talker, listener] = [await start("talker"), await start("listener")];
  const out = await talker.advertise("all", "kinds/All", { latch: true });
  const common = {
    big: -(2n ** 63n),
    flags: [true, false],
    lag: { sec: -1, nsec: 5 },
    parts: [{ name: "é", level: -1 }],
  };
  out.publish({ ...common, bytes: Buffer.from([1, 255]), pair: [0.5, NaN] });
  const header = { seq: 0, stamp: { sec: 0, nsec: 0 }, frame_id: "" };
  for (const which of ["first", "second"]) {
    const { messages, count } = await collect(listener, "all", "kinds/All");
    await count(1);
    t.strictSame(
      messages,
      [{ header, ...common, bytes: Uint8Array.of(1, 255), pair: Float32Array.of(0.5, NaN) }],
      which,
    );
  }
  t.throws(() => out.publish({ bigg: 1 }), /no field "bigg"/);
  t.throws(() => out.publish({ bytes: [256] }), /All.bytes must be in the range of uint8/);
  t.throws(() => out.publish({ pair: [1] }), /an array of 2/);
  t.throws(() => out.publish({ parts: [{ name: 5 }] }), /parts\[0].name must be a string/);
});

t.test("a burst arrives whole, even when its publisher shuts down at once", async (t) => {
  const { start, master } = await graph(t);
  const talker = await start("talker");
  const out = await talker.advertise("n", "std_msgs/Int32");
  const { messages, count } = await collect(await start("listener"), "n");
  await eventually(() => out.subscriberCount === 1);
  const sent = Array.from({ length: 1000 }, (_, data) => ({ data }));
  for (const message of sent) out.publish(message);
  await talker.shutdown();
  await count(sent.length);
  t.equal(JSON.stringify(messages), JSON.stringify(sent));
  await t.rejects(master.lookupNode("/talker"), /unknown node/);
});

t.test("queues keep the newest messages for a slow callback and a slow connection", async (t) => {
  const { start } = await graph(t);
  const node = await start("both");
  const out = await node.advertise("n", "std_msgs/String", { queueSize: 5 });
  const slow = [];
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await node.subscribe("n", "std_msgs/String", ({ data }) => (slow.push(parseInt(data)), held), { queueSize: 2 });
  const { messages } = await collect(node, "n", "std_msgs/String");
  await eventually(() => out.subscriberCount === 1);
  for (let index = 1; index <= 50; index++) out.publish({ data: String(index).padEnd(2 ** 20) });
  await eventually(() => messages.at(-1)?.data.startsWith("50"));
  t.ok(messages.length < 50, "the publisher dropped some");
  release();
  await eventually(() => slow.length === 3);
  t.same(slow, [1, 49, 50]);
});

t.test("a publisher of another type is refused, and both sides say so", async (t) => {
  const { start } = await graph(t);
  const [talker, listener] = [await start("talker"), await start("listener")];
  const logged = await errorsOf(listener);
  (await talker.advertise("n", "std_msgs/Float32", { latch: true })).publish({ data: 1 });
  const { messages } = await collect(listener, "n");
  t.match(await logged(/^\/n from .*types differ/), { name: "/listener" });
  t.match(await logged(/^a connection was refused/), { name: "/talker" });
  t.same(messages, []);
});

t.test("a subscriber connects again after a break, skips a short message, and refuses a huge frame", async (t) => {
  const { start, master } = await graph(t);
  const number = (value) => frame(Buffer.from(Int32Array.of(value).buffer));
  const sessions = [[number(1)], [frame(Buffer.alloc(1)), number(2)], [Buffer.alloc(4, 0xff)]];
  const port = await tcpServer(t, async (socket) => {
    const connection = new Connection(socket, new AbortController().signal);
    connection.writeHeader({ md5sum: (await connection.readHeader()).get("md5sum") });
    socket.end(Buffer.concat(sessions.shift()));
  });
  const requestTopic = () => [1n, "", ["TCPROS", "127.0.0.1", BigInt(port)]];
  const api = await serveXmlRpc({ requestTopic }, exactHost("127.0.0.1"), 0);
  t.teardown(api.close);
  const node = await start("listener");
  const logged = await errorsOf(node);
  const { messages } = await collect(node, "n");
  await master.registerPublisher("/n", "std_msgs/Int32", api.uri);
  await logged(/over the limit of 256 MiB/);
  t.same(messages, [{ data: 1 }, { data: 2 }]);
});

t.test("a service reports what its handler throws, and outlives a client that sends nonsense", async (t) => {
  const { start, master } = await graph(t);
  const node = await start("server");
  const waiting = node.waitForService("flip");
  const server = await node.serve("flip", "std_srvs/SetBool", async ({ data }) => {
    if (data) throw new Error("jammed");
    return { success: true };
  });
  await waiting;
  const client = connect(Number(new URL(await master.lookupService("flip")).port), "127.0.0.1");
  client.write("GET / HTTP/1.1\r\n\r\n");
  t.match(String(await once(client, "data")), /error=.*over the limit of 1 MiB/);
  await t.rejects(node.call("flip", "std_srvs/SetBool", { data: true }), /jammed/);
  t.same(await node.call("flip", "std_srvs/SetBool", { data: false }), { success: true, message: "" });
  await server.close();
  await t.rejects(node.call("flip", "std_srvs/SetBool", {}), /no provider/);
  await t.rejects(node.waitForService("flip", { timeout: 0.1 }), /nothing provides/);
  await node.serve("hang", "std_srvs/Empty", () => new Promise(() => undefined));
  await t.rejects(node.call("hang", "std_srvs/Empty", {}, { timeout: 0.1 }), /no answer in 0.1 s/);
});

t.test("under /use_sim_time, time and sleep follow /clock", async (t) => {
  const { start, master } = await graph(t);
  const clock = await (await start("simulator")).advertise("/clock", "rosgraph_msgs/Clock", { latch: true });
  await master.setParam("/use_sim_time", true);
  const node = await start("follower");
  t.same(node.now(), { sec: 0, nsec: 0 });
  const woken = node.sleep(3600).then(() => node.now().sec);
  for (const sec of [100, 3699, 3700]) {
    clock.publish({ clock: { sec, nsec: 0 } });
    await eventually(() => node.now().sec === sec);
  }
  t.equal(await woken, 3700);
});

t.test("a watched parameter reports its whole value", async (t) => {
  const { start, master } = await graph(t);
  const values = [];
  t.same(await (await start("watcher")).watchParam("arm", (value) => values.push(value)), {});
  await master.setParam("/arm", { a: 1 });
  await master.setParam("/arm/b", 2);
  await eventually(() => values.length === 2);
  t.same(values, [{ a: 1 }, { a: 1, b: 2 }]);
});

t.test("the slave API describes the node's connections", async (t) => {
  const { uri, start, master } = await graph(t);
  const node = await start("both");
  (await node.advertise("n", "std_msgs/Int32", { latch: true })).publish({ data: 1 });
  await (await collect(node, "n")).count(1);
  const api = await master.lookupNode("both");
  const ask = (method, ...args) => callApi(api, method, ["/tester", ...args]);
  t.same([await ask("getMasterUri"), await ask("getSubscriptions")], [uri, [["/n", "std_msgs/Int32"]]]);
  t.same(
    (await ask("getPublications")).map(([topic]) => topic),
    ["/rosout", "/n"],
  );
  t.same(
    (await ask("getBusInfo")).map((row) => row.slice(1, 3)),
    [
      ["/both", "o"],
      [api, "i"],
    ],
  );
  t.same((await ask("getBusStats"))[0][1].slice(0, 2), ["/n", 8n]);
  await t.rejects(ask("requestTopic", "/n", [["UDPROS"]]), { code: 0 });
  await t.rejects(ask("requestTopic", "/other", [["TCPROS"]]), { code: -1 });
});

t.test("a node's process ends after shutdown, and on Ctrl-C once it has unregistered", async (t) => {
  const { uri, master } = await graph(t);
  const script = (last) => [
    process.execPath,
    "--input-type=module",
    "--eval",
    `import { createNode } from ${JSON.stringify(`${project}dist/modules/ros.js`)};
     const node = await createNode("script"); ${last}`,
  ];
  const withSignalExit = `(await import("${project}node_modules/signal-exit/dist/mjs/index.js")).onExit(() => {});`;
  const env = { ROS_MASTER_URI: uri };
  t.match(await ws.exec(script('node.log.info("%d done", 1); await node.shutdown();'), { env }), {
    exitCode: 0,
    stderr: /^\[INFO] .*: 1 done$/,
  });
  const { child } = background(
    t,
    ws.exec(script(`${withSignalExit} setInterval(() => {}, 1000); console.log("up");`), { env }),
  );
  await once(child.stdout, "data");
  process.kill(child.pid, "SIGINT");
  t.equal((await child).signal, "SIGINT");
  t.same(await master.getSystemState(), [[], [], []]);
});
