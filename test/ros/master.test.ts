import fc from "fast-check";
import { once } from "node:events";
import { connect } from "node:net";
import t from "tap";
import { rosHost } from "../../src/ros/address.js";
import { DateTime, Double, MasterClient } from "../../src/ros/index.js";
import { callXmlRpc, post } from "../../src/ros/xmlrpc/client.js";
import { decodeCall, decodeResponse } from "../../src/ros/xmlrpc/decode.js";
import { encodeCall } from "../../src/ros/xmlrpc/encode.js";
import { rig } from "../support/rig.js";
import { eventually, ourMaster, recorder, tcpServer } from "../support/ros.js";

const ws = rig(t);
const { uri, child } = await ourMaster(t, ws);
const master = new MasterClient("/tester", uri);

const rawCall = (method, ...values) =>
  `<?xml version="1.0"?>\r\n<methodCall><methodName>${method}</methodName>\r\n<params>${values.map((value) => `<param><value>${value}</value></param>`).join("")}</params></methodCall>\r\n`;

/** Sends these bytes on a new connection, and resolves to the first answer. */
async function exchange(text) {
  const socket = connect(Number(new URL(uri).port), "127.0.0.1");
  socket.write(text);
  const [answer] = await once(socket, "data");
  socket.destroy();
  return String(answer);
}

t.test("any value is decoded as it was encoded", (t) => {
  const text = fc.string({ unit: fc.constantFrom(..."a <>&\"'\r\n\té😀]") });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(text, fc.double(), fc.boolean(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
      fc.array(tie("value")),
      fc.array(fc.tuple(fc.string(), tie("value"))).map((entries) => new Map(entries)),
    ),
  }));
  const values = fc.sample(value, { seed: 1, numRuns: 100 });
  t.strictSame(decodeCall(Buffer.from(encodeCall("m", values))), { method: "m", args: values });
  t.end();
});

t.test("values keep their type on the wire", async (t) => {
  const sent = { whole: new Double(1), int: 1, bytes: Buffer.from("hi"), when: new DateTime("20240131T12:00:00") };
  await master.setParam("typed", { ...sent, odd: [NaN, Infinity], ["__proto__"]: { empty: "" } });
  const answer = String(await post(uri, rawCall("getParam", "/x", "/typed")));
  for (const part of ["<double>1.0<", "<int>1<", "<base64>aGk=<", "8601>20240131T12:00:00<", ">nan<", ">inf<"]) {
    t.match(answer, part);
  }
  t.notMatch(answer, "/>");
  t.same(Object.getOwnPropertyDescriptor(await master.getParam("typed"), "__proto__").value, { empty: "" });
  t.ok((await master.getParamNames()).includes("/typed/__proto__/empty"));
});

t.test("roscpp's way of talking is understood, and answered with a length in bytes", async (t) => {
  await master.setParam("accent", "é");
  for (const version of ["1.0", "1.1"]) {
    const body = rawCall("getParam", "/x", "accent");
    const answer = await exchange(`POST / HTTP/${version}\r\nContent-length: ${body.length}\r\n\r\n${body}`);
    const [head, xml] = answer.split("\r\n\r\n");
    t.match(head, `Content-Length: ${Buffer.byteLength(xml)}`);
    t.notMatch(head, /chunked|timeout/i);
    t.match(xml, "<string>é</string>");
  }
  await post(uri, rawCall("setParam", "/x", "n", "<i4>-3</i4>"));
  t.equal(await master.getParam("n"), -3);
});

t.test("a robot description of several megabytes is ordinary", async (t) => {
  const description = '<link name="é"/>\n'.repeat(200_000);
  await master.setParam("robot_description", description);
  t.ok((await master.getParam("robot_description")) === description);
});

t.test("a bad request gets a fault, and the master goes on", async (t) => {
  const faults = [
    ["", /not well-formed/],
    ["<methodCall><params>", /not well-formed/],
    ["<html></html>", /no <methodCall>/],
    [`<methodCall>${"<a/>".repeat(2_000_000)}</methodCall>`, /more XML elements than the limit/],
    [rawCall("constructor", "/x"), /not supported/],
    [rawCall("setParam", "/x", "k", "<int>one</int>"), /not a valid <int>/],
    [rawCall("setParam", "/x", "k", "&unknown;"), /undefined entity/],
    ['<!DOCTYPE a [<!ENTITY e "text">]><methodCall><methodName>&e;</methodName></methodCall>', /DOCTYPE/],
    [rawCall("setParam", "/x", "k", "<array><data><value>".repeat(5000)), /limit of 128/],
  ];
  for (const [body, reason] of faults) await t.rejects(post(uri, body).then(decodeResponse), reason);
  t.match(await exchange("POST / HTTP/1.1\r\nContent-Length: 999999999\r\n\r\n"), /<fault>.*limit of 64 MiB/);
  t.match(await exchange("not http\r\n\r\n"), /400/);
  await t.rejects(master.setParam("/a".repeat(5000), 1), { code: -1, message: /limit of 128/ });
  t.equal(await master.getPid(), child.pid);
});

t.test("a multicall answers each call by itself", async (t) => {
  const call = (methodName, ...params) => new Map(Object.entries({ methodName, params }));
  const batch = [call("setParam", "/x", "m", 5n), call("nothing"), call("getParam", "/x", "m")];
  const [set, unknown, got] = await callXmlRpc(uri, "system.multicall", [batch]);
  t.same([set[0][0], unknown.get("faultCode"), got[0][2]], [1n, 1n, 5n]);
});

t.test("stuck subscribers delay nobody, and a live one hears every update in order", async (t) => {
  const stuck = await tcpServer(t);
  for (let index = 0; index < 10; index++) {
    await new MasterClient(`/stuck${index}`, uri).registerSubscriber(
      "/busy",
      "x/A",
      `http://127.0.0.1:${stuck}/${index}`,
    );
  }
  const [live, publisher] = [await recorder(t), await recorder(t)];
  await new MasterClient("/live", uri).registerSubscriber("/busy", "x/A", live.uri);
  const counts = Array.from({ length: 50 }, (_, index) => index + 1);
  await Promise.all(
    counts.map((n) => new MasterClient(`/p${n}`, uri).registerPublisher("/busy", "x/A", publisher.uri)),
  );
  await eventually(() => live.calls.length === counts.length);
  t.same(
    live.calls.map(([, , publishers]) => publishers.length),
    counts,
  );
});

t.test("a node that did not answer one update still gets the next", async (t) => {
  const requests = [];
  const port = await tcpServer(t, (socket) => socket.on("data", (bytes) => requests.push(String(bytes))));
  await new MasterClient("/slow", uri).subscribeParam(`http://127.0.0.1:${port}/`, "/slow");
  for (const value of ["first", "second"]) await master.setParam("/slow", value);
  await eventually(() => requests.join().includes("second"));
  t.match(requests.join(), /first.*second/s);
});

t.test("MasterClient gives values, and rejects with the master's code", async (t) => {
  const { uri: api } = await recorder(t);
  const client = new MasterClient("/robot/arm", uri);
  await client.setParam("/gain", 2.5);
  t.same([await client.searchParam("gain"), await client.searchParam("none")], ["/gain", undefined]);
  t.same([await client.subscribeParam(api, "/gain"), await client.unsubscribeParam(api, "/gain")], [2.5, 1]);
  await client.deleteParam("/gain");
  await t.rejects(client.getParam("/gain"), { name: "RosError", code: -1 });
  await client.registerService("~home", "rosrpc://127.0.0.1:1", api);
  await client.registerPublisher("pose", "x/Pose", api);
  t.same(await client.getPublishedTopics("/robot"), [["/robot/pose", "x/Pose"]]);
  t.same((await client.getSystemState())[2], [["/robot/arm/home", ["/robot/arm"]]]);
  t.same([await client.lookupNode("arm"), await client.getUri()], [api, uri]);
  t.throws(() => new MasterClient("/x", "localhost:11311"), /ROS_MASTER_URI/);
});

t.test("it stays on loopback unless told otherwise", async (t) => {
  t.same(rosHost({}), { bind: "127.0.0.1", advertise: "127.0.0.1" });
  t.same(rosHost({ ROS_HOSTNAME: "robot", ROS_IP: "127.0.0.1" }), { bind: "0.0.0.0", advertise: "robot" });
  const byEnvironment = await ourMaster(t, ws, [], { env: { ROS_HOSTNAME: "", ROS_IP: "127.0.0.2" } });
  const byFlag = await ourMaster(t, ws, ["--host", "127.0.0.3"]);
  t.match([byEnvironment.uri, byFlag.uri], ["http://127.0.0.2:", "http://127.0.0.3:"]);
  t.ok(await new MasterClient("/x", byFlag.uri).isOnline());
});

t.test("a port that is taken or impossible is wrong usage", async (t) => {
  t.match(await ws.tsbuild(["master", "--port", new URL(uri).port]), { exitCode: 2, stderr: /already in use\n.*hint/ });
  t.match(await ws.tsbuild(["master", "--port", "70000"]), { exitCode: 2, stderr: /0 to 65535/ });
});

t.test("shutdown ends the process, though updates are still queued", async (t) => {
  t.equal((await callXmlRpc(uri, "shutdown", ["/x", "done"]))[0], 1n);
  t.equal((await child).exitCode, 0);
  t.notOk(await master.isOnline());
});
