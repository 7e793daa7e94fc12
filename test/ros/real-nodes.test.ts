import t from "tap";
import { rig } from "../support/rig.js";
import { background, eventually, ourMaster, peers, startNode, stockMaster } from "../support/ros.js";

const ws = rig(t);
const libraries = ["roscpp", "roscpp_serialization", "rosconsole", "rostime"].map((name) => `-l${name}`);
const compiled = await ws.exec(["g++", `${peers}/peer.cpp`, "-o", "peer", ...libraries]);
t.equal(compiled.exitCode, 0, compiled.all);
const commands = { cpp: [ws.at("peer")], py: ["/usr/bin/python3", `${peers}/peer.py`] };

for (const [masterName, startMaster] of Object.entries({ "our master": ourMaster, rosmaster: stockMaster })) {
  t.test(`under ${masterName}`, async (t) => {
    const { uri } = await startMaster(t, ws);
    const node = await startNode(t, ws, uri, "ts");
    let refuses = false;
    await node.serve("~flip", "std_srvs/SetBool", ({ data }) => {
      if (refuses) throw new Error("out of order");
      return { success: !data, message: "ts" };
    });

    for (const [peer, command] of Object.entries(commands)) {
      await t.test(`topics, services and parameters work both ways with ros${peer}`, async (t) => {
        const heard = [];
        await node.subscribe(`${peer}/out`, "std_msgs/String", ({ data }) => heard.push(data));
        const out = await node.advertise(`${peer}/in`, "std_msgs/String", { latch: true });
        out.publish({ data: "latched é" });
        await node.setParam("watched", "");
        const { child } = background(t, ws.stock(command, { env: { ROS_MASTER_URI: uri } }));
        await eventually(() => heard.length > 0);
        const large = "x".repeat(2_000_000);
        out.publish({ data: large });
        await eventually(() => heard.includes(large));
        t.equal(heard[0], "latched é");

        await node.waitForService(`${peer}/cached`);
        const call = (name, data) => node.call(`${peer}/${name}`, "std_srvs/SetBool", { data });
        t.same(await call("flip", true), { success: false, message: peer });
        refuses = false;
        for (const data of [true, false]) t.same(await call("relay", data), { success: !data, message: "ts" });
        refuses = true;
        await t.rejects(call("relay", true), { name: "RosError" });
        await t.rejects(node.call(`${peer}/flip`, "std_srvs/Trigger", {}), /md5sum/);

        const cached = async () => (await node.call(`${peer}/cached`, "std_srvs/Trigger", {})).message;
        t.equal(await cached(), "");
        await node.setParam("watched", "<é & more>");
        await eventually(async () => (await cached()) === "<é & more>");

        await startNode(t, ws, uri, peer);
        t.equal((await child).exitCode, 0, "it ends when another node takes its name");
      });
    }
  });
}

t.test("ROS's command-line tools work with our master and our node", async (t) => {
  const { uri } = await ourMaster(t, ws);
  const tool = async (...argv) => (await ws.stock(argv, { env: { ROS_MASTER_URI: uri }, timeout: 60_000 })).all;
  const node = await startNode(t, ws, uri, "ts");
  await node.serve("flip", "std_srvs/SetBool", ({ data }) => ({ success: !data, message: "flipped" }));
  const odometry = await node.advertise("odometry", "nav_msgs/Odometry", { latch: true });
  odometry.publish({ child_frame_id: "base", pose: { pose: { position: { y: 1.5 } } } });
  (await node.advertise("lag", "std_msgs/Duration", { latch: true })).publish({ data: { sec: -2, nsec: 5 } });

  t.match(await tool("rostopic", "echo", "-n1", "/odometry"), /child_frame_id: "base".*y: 1.5/s);
  t.match(await tool("rostopic", "echo", "-n1", "/lag"), /secs: -2\s+nsecs:\s+5/);
  t.match(await tool("rosservice", "call", "/flip", "false"), /success: True\s+message: "flipped"/);
  await tool("rosparam", "set", "/arm", "{gain: 1.0, joints: [1, two], limit: .inf}");
  t.match(await tool("rosparam", "get", "/arm"), "gain: 1.0\njoints:\n- 1\n- two\nlimit: .inf");
  t.match(
    await tool("rosnode", "info", "/ts"),
    new RegExp(`/odometry \\[nav_msgs/Odometry].*/flip.*Pid: ${process.pid}`, "s"),
  );
  t.match(await tool("rosnode", "kill", "/ts"), "killed");
  await node.closed;
  t.same(await node.master.getSystemState(), [[], [], []]);
});

t.test("roslaunch sets parameters and starts nodes on our master", async (t) => {
  const { uri } = await ourMaster(t, ws);
  const node = await startNode(t, ws, uri, "ts");
  ws.write({
    "once.launch": `<launch>
      <param name="rate" value="2.5"/>
      <node name="pub" pkg="rostopic" type="rostopic" args="pub /count std_msgs/Int64 9007199254740993" required="true"/>
    </launch>`,
    "rostopic/package.xml": "<package><name>rostopic</name></package>",
    "rostopic/rostopic": '#!/bin/sh\nexec /usr/bin/rostopic "$@"\n',
  });
  const heard = [];
  await node.subscribe("count", "std_msgs/Int64", ({ data }) => heard.push(data));
  const roslaunch = ws.stock(["roslaunch", "once.launch"], { env: { ROS_MASTER_URI: uri }, timeout: 60_000 });
  await eventually(() => heard.length > 0 || roslaunch.exitCode !== null);
  roslaunch.kill("SIGINT");
  t.strictSame([heard, await node.getParam("rate")], [[9007199254740993n], 2.5], (await roslaunch).all.slice(-300));
});
