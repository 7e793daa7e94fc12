import fs from "node:fs";
import t from "tap";
import { freePort } from "../support/ports.js";
import { manifest, rig } from "../support/rig.js";
import { generateWithStock, script } from "./support/generate.js";

const config = (value) => `PACKAGE = "arm"
import roslib; roslib.load_manifest(PACKAGE)
from dynamic_reconfigure.parameter_generator import *
gen = ParameterGenerator()
gen.add("gain", double_t, 0, "The gain", ${value}, 0, 10)
exit(gen.generate(PACKAGE, "echo", "Gain"))
`;

const ws = rig(t, {
  "arm/manifest.xml": manifest(["roscpp", "std_msgs", "actionlib", "actionlib_msgs", "dynamic_reconfigure"]),
  "arm/CMakeLists.txt": `cmake_minimum_required(VERSION 2.4.6)
include($ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake)
rosbuild_find_ros_package(actionlib_msgs)
include(\${actionlib_msgs_PACKAGE_PATH}/cmake/actionbuild.cmake)
genaction()
set(ROS_BUILD_TYPE None)
rosbuild_init()
rosbuild_genmsg()
rosbuild_gensrv()
rosbuild_find_ros_package(dynamic_reconfigure)
include(\${dynamic_reconfigure_PACKAGE_PATH}/cmake/cfgbuild.cmake)
gencfg()
rosbuild_add_boost_directories()
rosbuild_add_executable(echo echo_node.cpp)
rosbuild_link_boost(echo thread)
`,
  "arm/msg/Reading.msg": "Header header\nstring label\nfloat64[] values\n",
  "arm/srv/Scale.srv": "Reading reading\nint8 factor\n---\nfloat64 scaled\n",
  "arm/action/Reach.action": "Reading target\n---\nbool reached\n---\nfloat32 progress\n",
  "arm/cfg/Gain.cfg": config(2.5),
  "arm/echo_node.cpp": fs.readFileSync(script("echo_node.cpp")),
});

t.test("an actionlib and dynamic_reconfigure server builds, from a .cfg with no execute bit", async (t) => {
  t.match(await ws.tsbuild(["make", "arm"]), { exitCode: 0 });
  t.match((await ws.tsbuild(["make", "arm"])).all, /1 up to date/);
});

t.test("roscpp on our headers and rospy, on genpy's classes or ours, hear each other", async (t) => {
  const port = await freePort();
  const env = { ROS_MASTER_URI: `http://127.0.0.1:${port}` };
  // The nodes wait for the master by themselves.
  const start = (...argv) => ws.stock(argv, { env, timeout: 240_000 });
  const servers = [start("rosmaster", "--core", "-p", `${port}`), start(ws.at("arm/echo"))];
  t.teardown(() => Promise.all(servers.map((server) => (server.kill("SIGKILL"), server))));
  await generateWithStock(ws, "arm", ["python"]);
  for (const classes of ["stock/python", "arm/src"]) {
    const options = { env: { ...env, PYTHONPATH: ws.at(classes) }, timeout: 120_000 };
    t.match(await ws.stock(["python3", script("ask_node.py")], options), { stdout: "(3.0, 4.0) 4.5 2.5" }, classes);
  }
});

t.test("a changed .cfg runs again, a removed one loses its outputs, and a broken one names its line", async (t) => {
  const make = () => ws.tsbuild(["make", "arm"]);
  ws.write({ "arm/CMakeLists.txt": ws.read("arm/CMakeLists.txt").replace(/rosbuild_add_executable.*/s, "") });
  ws.write({ "arm/cfg/Gain.cfg": config(7.5), "arm/cfg/Spare.cfg": config(1).replace('"Gain"', '"Spare"') });
  await make();
  t.match(ws.read("arm/src/arm/cfg/GainConfig.py"), "7.5");
  t.ok(ws.exists("arm/cfg/cpp/arm/SpareConfig.h"));
  ws.remove("arm/cfg/Spare.cfg");
  await make();
  t.strictSame(fs.readdirSync(ws.at("arm/cfg/cpp/arm")), ["GainConfig.h"]);
  ws.write({ "arm/cfg/Gain.cfg": config("undefined_name") });
  t.match(await make(), { exitCode: 1, all: /Gain\.cfg", line 5/ });
});
