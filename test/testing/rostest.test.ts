import fs from "node:fs";
import t from "tap";
import { startStrays, survivors, until } from "../support/processes.js";
import { manifest, rig } from "../support/rig.js";

/** A shell node. `pass` writes results with one passing case, and `await NAME` waits for a file in ROS_HOME. */
const script = (body) => `#!/bin/sh
for word; do case $word in --gtest_output=xml:*) results=\${word#*xml:};; esac; done
pass() { echo '<testsuite><testcase classname="c" name="passes"/></testsuite>' > "$results"; }
await() { until [ -e "$1" ]; do sleep 0.01; done; }
${body}
`;
const testTag = (attributes = "") => `<test test-name="t" pkg="p" type="check" ${attributes}/>`;
const nodeTag = (attributes = "") => `<node name="n" pkg="p" type="serve" ${attributes}/>`;
const noRos = { TSBUILD_PREFIXES: "" };

function setUp(t, body, files) {
  const ws = rig(t, { "p/manifest.xml": manifest(), "p/test/a.test": `<launch>\n${body}\n</launch>`, ...files });
  const rostest = (args = ["p/test/a.test"], env = {}) =>
    ws.tsbuild(["rostest", "--results-dir", "results", ...args], { env: { ROS_HOME: ws.at("home"), ...env } });
  return { ...ws, rostest, xml: () => ws.read("results/p/rostest-test_a.xml") };
}

t.test("a node gets its arguments, names, environment, folder and an ordinary file limit", async (t) => {
  const record = `printf '%s\\n' "$ROS_NAMESPACE" "$A$B" "$PREFIXED" "$PWD" "$(ulimit -Sn)" "$ROS_MASTER_URI" "$@"`;
  const ws = setUp(
    t,
    `<arg name="word"/> <env name="A" value="a"/> <remap from="in" to="old"/>
    <group ns="g"><node name="n" pkg="p" type="serve" args="'one word' $(arg word)" cwd="node" launch-prefix="env PREFIXED=yes">
      <env name="B" value="b"/> <remap from="~out" to="/o/"/> <remap from="in" to="new"/>
    </node></group> ${testTag()}`,
    {
      "p/nodes/serve": script(`${record} > seen; echo logged; touch "$ROS_HOME/up"`),
      "p/check": script(`await up; echo "[$ROS_NAMESPACE]" > namespace; pass`),
    },
  );
  const { exitCode, stdout } = await ws.rostest(["--json", "p", "a.test", "word:=$HOME;"]);
  t.equal(exitCode, 0);
  t.match(JSON.parse(stdout), { ok: true, counts: { tests: 1 }, tests: [{ kind: "rostest", name: "test/a.test" }] });
  const seen = ws.read("p/nodes/seen").trim().split("\n");
  t.match(seen.splice(5, 1)[0], /^http:\/\/127\.0\.0\.1:\d+/);
  const log = seen.pop().replace("__log:=", "");
  t.strictSame(seen, [
    "/g",
    "ab",
    "yes",
    ws.at("p/nodes"),
    "1024",
    "one word",
    "$HOME;",
    "~out:=/o",
    "in:=new",
    "__name:=n",
  ]);
  t.equal(ws.read(log.replace(/\.log$/, "-output.log")), "logged\n");
  t.equal(ws.read("home/namespace"), "[]\n");
});

t.test("parameters reach a Python client with their types, and each test has a fresh master", async (t) => {
  const ws = setUp(
    t,
    `<rosparam ns="v">{d: 1.0, i: 1, n: .nan, f: -.inf, b: !!binary AP8=, t: 2001-12-14 21:59:43, l: [{__proto__: on}]}</rosparam>
    <param name="v/blob" binfile="$(find p)/blob"/>
    <test test-name="first" pkg="p" type="check.py"/> <test test-name="second" pkg="p" type="check.py"/>`,
    {
      "p/blob": Buffer.from([13, 10, 200]),
      // Plain unittest, for a `python` that does not exist, and with no execute bit.
      "p/check.py": `\ufeff#!/usr/bin/env python
import os, unittest, xmlrpc.client
class Params(unittest.TestCase):
    def test_types(self):
        master = xmlrpc.client.ServerProxy(os.environ["ROS_MASTER_URI"], use_builtin_types=True)
        self.assertEqual(
            repr(sorted(master.getParam("/t", "/v")[2].items())),
            "[('b', b'\\\\x00\\\\xff'), ('blob', b'\\\\r\\\\n\\\\xc8'), ('d', 1.0), ('f', -inf), ('i', 1), ('l', [{'__proto__': True}]), ('n', nan), "
            "('t', datetime.datetime(2001, 12, 14, 21, 59, 43))]")
        self.assertTrue(master.hasParam("/t", "/run_id")[2])
        master.setParam("/t", "/v/left_behind", 1)
`,
    },
  );
  t.match(await ws.rostest(), { exitCode: 0, stdout: /2 tests, 0 errors, 0 failures/ });
});

const failures = [
  ["a test node that crashes", testTag(), "kill -SEGV $$", /crashed.*SIGSEGV/],
  ["a crash after the results were written", testTag(), "pass; kill -ABRT $$", /crashed.*SIGABRT/],
  ["no results", testTag(), "echo last words", /wrote no results[^]*last words/],
  ["a time limit", testTag('time-limit="0.2"'), "sleep 60", /timed out after 0.2 s/],
  [
    "a required node that ends",
    nodeTag('required="true"') + testTag(),
    "sleep 60",
    /required node \/n exited with status 3[^]*dying/,
  ],
  [
    "a launch prefix that does not exist",
    nodeTag('launch-prefix="no-gdb"') + testTag(),
    "sleep 60",
    /\/n could not be started[^]*no-gdb/,
  ],
  [
    "a node that does not exist",
    `<node name="n" pkg="p" type="serv"/>${testTag()}`,
    "pass",
    /a.test:2: .*no program[^]*serve/,
  ],
  ["two tests of one name", testTag() + testTag(), "pass", /already a test named t/],
  ["a file with no test", nodeTag(), "pass", /has no .*test.* to run/],
  [
    "a remote machine",
    `<machine name="m" address="robot.invalid" default="true"/>${testTag()}`,
    "pass",
    /a.test:2: .*remote machine/,
  ],
  [
    "a parameter that XML-RPC cannot carry",
    `<rosparam>a: 4294967296</rosparam>${testTag()}`,
    "pass",
    /a.test:2: .*\/a.*32 bits/,
  ],
];
for (const [name, body, check, reason] of failures) {
  t.test(`${name} fails, and the results say why`, async (t) => {
    const ws = setUp(t, body, { "p/check": script(check), "p/serve": script("echo dying; exit 3") });
    t.match(await ws.rostest(), { exitCode: 1, stdout: /repeat: tsbuild rostest/ });
    t.match(ws.xml(), /failures="1"/);
    t.match(ws.xml(), reason);
  });
}

t.test("a file that cannot be read replaces its earlier passing results", async (t) => {
  const ws = setUp(t, `<machine name="here" address="localhost" default="true"/>${testTag()}`, {
    "p/check": script("pass"),
  });
  t.equal((await ws.rostest()).exitCode, 0);
  ws.write({ "p/test/a.test": "<launch>\n<test" });
  t.match(await ws.rostest(), { exitCode: 2, stdout: /a.test:2: error/ });
  t.match(ws.xml(), /failures="1"/);
});

t.test("a file in no package is filed under its test's package", async (t) => {
  const ws = setUp(t, "", { "loose.test": `<launch>${testTag()}</launch>`, "p/check": script("pass") });
  t.equal((await ws.rostest(["loose.test"])).exitCode, 0);
  t.ok(ws.exists("results/p/rostest-loose.xml"));
});

t.test("retry starts the nodes afresh, and a late pass is flaky", async (t) => {
  const ws = setUp(t, nodeTag() + testTag('retry="2"'), {
    "p/serve": script("echo >> starts; touch up; exec sleep 60"),
    "p/check": script("await up; rm up; [ $(wc -l < starts) = 3 ] && pass"),
  });
  const { exitCode, stdout } = await ws.rostest(["--json", "p/test/a.test"]);
  t.match([exitCode, JSON.parse(stdout).tests[0].status], [0, "flaky"]);
});

t.test("a node is respawned, and its crash is a warning", async (t) => {
  const ws = setUp(t, nodeTag('respawn="true"') + testTag(), {
    "p/serve": script("[ -e once ] && touch twice; touch once; exit 1"),
    "p/check": script("await twice; pass"),
  });
  t.match(await ws.rostest(), { exitCode: 0, stderr: /a.test:2: warning: the node \/n exited with status 1/ });
});

t.test("nodes are interrupted while the master still answers, and nothing is left running", async (t) => {
  const farewell = `python3 -c 'import os, xmlrpc.client as x; print(x.ServerProxy(os.environ["ROS_MASTER_URI"]).getPid("/n")[0])'`;
  const ws = setUp(t, nodeTag() + testTag(), {
    "p/serve": script(
      `bye() { ${farewell} > farewell; exit; }\ntrap bye INT\n${startStrays()}touch up\nwhile :; do sleep 0.05; done`,
    ),
    "p/check": script("await up; pass"),
  });
  t.equal((await ws.rostest()).exitCode, 0);
  t.equal(ws.read("home/farewell"), "1\n");
  t.strictSame(survivors(ws.at("home")), []);
});

t.test("Ctrl-C ends the test and its nodes", async (t) => {
  const ws = setUp(t, nodeTag() + testTag(), {
    "p/serve": script(`${startStrays(["daemon"])}touch up; sleep 60`),
    "p/check": script(`await up; ${startStrays(["child"])}touch testing; sleep 60`),
  });
  const running = ws.rostest();
  await until(() => ws.exists("home/testing"));
  running.kill("SIGINT");
  t.equal((await running).exitCode, 130);
  t.strictSame(survivors(ws.at("home")), []);
});

t.test("a JavaScript test prints TAP, and talks to a TypeScript node, with no ROS and no node_modules", async (t) => {
  const ws = setUp(t, `<node name="n" pkg="p" type="serve.ts"/><test test-name="t" pkg="p" type="check.js"/>`, {
    "p/msg/Count.msg": "int32 value\n",
    "p/answer.ts": "export enum Answer { Right = 42 }\n",
    "p/serve.ts": `import { createNode } from "tsbuild/ros";
      import { Answer } from "./answer.js";
      const node = await createNode("n");
      const value: number = Answer.Right;
      (await node.advertise("count", "p/Count", { latch: true })).publish({ value });`,
    "p/check.js": `import assert from "node:assert";
      import test from "node:test";
      import { createNode } from "tsbuild/ros";
      const node = await createNode("t");
      const { value } = await new Promise((resolve) => node.subscribe("count", "p/Count", resolve));
      await node.shutdown();
      test("right", () => assert.equal(value, 42));
      test("wrong", () => assert.equal(value, 43));`,
  });
  t.match(await ws.rostest(undefined, noRos), { exitCode: 1, stdout: /2 tests, 0 errors, 1 failure/ });
  t.match(ws.xml(), /name="wrong"[^]*42 == 43/);
});

t.test("rostest's paramtest runs, with a stand-in where it is not installed", async (t) => {
  const body = `<arg name="expected"/><param name="a" value="1"/>
    <test test-name="t" pkg="rostest" type="paramtest">
      <param name="param_name_target" value="a"/><param name="param_value_expected" value="$(arg expected)"/>
      <param name="wait_time" value="1"/>
    </test>`;
  const ws = setUp(t, body, {});
  t.equal((await ws.rostest(["p/test/a.test", "expected:=1"])).exitCode, 0);
  t.equal((await ws.rostest(["p/test/a.test", "expected:=1"], noRos)).exitCode, 0);
  t.equal((await ws.rostest(["p/test/a.test", "expected:=2"], noRos)).exitCode, 1);
  t.notMatch(ws.xml(), /classname="tsbuild"/, "the node itself reported the failure");
  t.equal(fs.readdirSync(ws.at("home/log")).filter((name) => name !== "latest").length, 3, "a log folder each");
});
