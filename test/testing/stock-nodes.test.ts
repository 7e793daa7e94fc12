import t from "tap";
import { startMaster } from "../../src/ros/master/master.js";
import { runStockNode } from "../../src/testing/stock-nodes/run-stock-node.js";
import { rig } from "../support/rig.js";
import { startNode } from "../support/ros.js";

const ws = rig(t);
const master = await startMaster({ port: 0, host: "127.0.0.1" });
t.teardown(master.close);
const env = { ...ws.env, ROS_MASTER_URI: master.uri, TSBUILD_PREFIXES: "" };

const robot = await startNode(t, ws, master.uri, "robot", [], env);
const beat = await robot.advertise("beat", "std_msgs/Empty");
await robot.advertise("quiet", "std_msgs/Bool");
await robot.serve("home", "std_srvs/Empty", () => ({}));
await robot.setParam("gains", { p: 1.5 });
const beating = setInterval(() => beat.publish({}), 20);
t.teardown(() => clearInterval(beating));

const rate = { topic: "beat", test_duration: 0.5, wait_time: 30 };
const cases = [
  ["hztest", { ...rate, hz: 500, hzerror: 500 }],
  ["hztest", { ...rate, hz: 5000, hzerror: 1 }, /average rate on \/beat is .* outside 5000/],
  ["hztest", { ...rate, hz: 0 }, /should be silent/],
  ["hztest", { ...rate, hz: 0, topic: "quiet", wait_time: 0.1 }],
  ["hztest", { ...rate, hz: 1, hzerror: 1, topic: "quiet", wait_time: 0.1 }, /no message came on \/quiet/],
  ["hztest", { ...rate, hz: 10 }, /hzerror is not set/],
  ["paramtest", { param_name_target: "gains", param_value_expected: { p: 1.5 } }],
  ["paramtest", { param_name_target: "gains/p" }],
  ["paramtest", { param_name_target: "gains/p", param_value_expected: 0 }, /is 1.5, not 0/],
  ["paramtest", { param_name_target: "gains/i", wait_time: 0.1 }, /\/gains\/i was not set/],
  ["publishtest", { topics: [{ name: "/beat" }, { name: "/quiet", timeout: 0.1, negative: true }] }],
  ["publishtest", { topics: [{ name: "/quiet", timeout: 0.1 }] }, /no message came on \/quiet/],
  ["publishtest", { topics: [{ name: "/beat", negative: true }] }, /should be silent/],
  ["publishtest", {}, /lists no topic/],
  [
    "advertisetest",
    { topics: [{ name: "/quiet", type: "std_msgs/Bool" }], services: [{ name: "/home", type: "std_srvs/Empty" }] },
  ],
  ["advertisetest", { topics: [{ name: "/none", timeout: 0.1, negative: true }] }],
  ["advertisetest", { topics: [{ name: "/quiet", type: "std_msgs/String" }] }, /as std_msgs\/Bool, not/],
  ["advertisetest", { services: [{ name: "/home", negative: true }] }, /should not be/],
  ["advertisetest", { services: [{ name: "/none", timeout: 0.1 }] }, /was not advertised/],
  ["advertisetest", { topics: [{ timeout: 1 }] }, /needs a "name"/],
];

for (const [name, params, failure] of cases) {
  t.test(`${name} ${failure ? "fails" : "passes"} with ${JSON.stringify(params)}`, async (t) => {
    await robot.setParam(name, params);
    const { cases } = await runStockNode(name, { argv: [], env });
    const failed = cases.filter(({ status }) => status !== "passed");
    if (failure) t.match(failed[0], { status: "failed", message: failure });
    else t.same(failed, []);
  });
}

t.test("the command writes JUnit, and its exit status is the verdict", async (t) => {
  const run = (expected) =>
    ws.tsbuild(
      [
        "test-node",
        "paramtest",
        "__name:=p",
        "_param_name_target:=gains/p",
        `_param_value_expected:=${expected}`,
        "--gtest_output=xml:out.xml",
      ],
      { env },
    );
  t.equal((await run(1.5)).exitCode, 0);
  t.match(ws.read("out.xml"), /tests="1".*failures="0"/);
  t.equal((await run(2)).exitCode, 1);
  t.match(ws.read("out.xml"), '<failure message="/gains/p is 1.5, not 2"');
});
