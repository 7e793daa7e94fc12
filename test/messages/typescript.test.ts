import fs from "node:fs";
import t from "tap";
import { cmakeLists, manifest, project, rig } from "../support/rig.js";

const generating = cmakeLists("rosbuild_genmsg()", "rosbuild_gensrv()");

const node = `import { createNode } from "tsbuild/ros";
const node = await createNode("relay");
const out = await node.advertise("out", "std_msgs/String");
await node.subscribe("in", "arm/Joint", (joint) => {
  const ticks: bigint = joint.ticks;
  out.publish({ data: joint.header.frame_id + joint.header.stamp.nsec + joint.angles.length + joint.parts[0].class + ticks });
  // @ts-expect-error: no such field
  joint.speed;
});
// @ts-expect-error: not a string
out.publish({ data: 1 });
await node.serve("flip", "std_srvs/SetBool", (request) => ({ success: !request.data, message: "" }));
const { joint } = await node.call("find", "arm/Find", { name: "elbow" });
// @ts-expect-error: not a string
const name: string = joint.ticks;
`;

t.test("a package that depends on rosts gets types for its own messages and its dependencies'", async (t) => {
  const ws = rig(t, {
    "base/manifest.xml": manifest(["rosts", "std_msgs"]),
    "base/CMakeLists.txt": generating,
    "base/msg/Part.msg": "string class",
    "arm/manifest.xml": manifest(["rosts", "base", "std_srvs"]),
    "arm/CMakeLists.txt": generating,
    "arm/msg/Joint.msg": "Header header\nint64 ticks\nfloat32[] angles\nbase/Part[2] parts",
    "arm/srv/Find.srv": "string name\n---\nJoint joint",
    "arm/relay.mts": node,
  });
  t.equal((await ws.tsbuild(["make", "arm"])).exitCode, 0);
  fs.mkdirSync(ws.at("node_modules"));
  fs.symlinkSync(project, ws.at("node_modules/tsbuild"));
  const tsc = [
    process.execPath,
    `${project}/node_modules/typescript/bin/tsc`,
    "--noEmit",
    "--strict",
    "--lib",
    "es2023",
    "--skipDefaultLibCheck",
  ];
  const options = ["--module", "nodenext", "--types", "node", "--typeRoots", `${project}/node_modules/@types`];
  // Both files declare std_msgs and base, and have to agree.
  const files = ["arm/relay.mts", "arm/msg_gen/ts/index.d.ts", "base/msg_gen/ts/index.d.ts"];
  t.match(await ws.exec([...tsc, ...options, ...files]), { exitCode: 0, all: /^$/ });

  await ws.tsbuild(["make", "arm"], { env: { ROS_LANG_DISABLE: "rosts" } });
  t.notOk(ws.exists("arm/msg_gen/ts"));
});
