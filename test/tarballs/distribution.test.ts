import fs from "node:fs";
import t from "tap";
import { cmakeLists, manifest, rig } from "../support/rig.js";

const longName = `${"é long name ".repeat(12)}.txt`;
const stack = (lists) => ({
  "robot/stack.xml": "<stack><description>A robot</description><version>0.0.1</version></stack>",
  "robot/CMakeLists.txt": `include($ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake)\n${lists}\n`,
  "robot/arm/manifest.xml": manifest(),
  "robot/arm/CMakeLists.txt": cmakeLists("rosbuild_genmsg()", "rosbuild_add_library(arm src/arm.c)"),
  "robot/arm/msg/Joint.msg": "float64 angle\n",
  "robot/arm/src/arm.c": "int arm(void) { return 1; }\n",
  "robot/arm/scripts/run": "#!/bin/sh\n",
  [`robot/arm/doc/build/${longName}`]: "kept",
  "robot/experimental/idea": "",
  "robot/.git/HEAD": "",
});
const lists = `set(RELEASE 1.2.3)
list(APPEND CPACK_SOURCE_IGNORE_FILES /experimental/)
#rosbuild_make_distribution(9.9.9)
rosbuild_make_distribution(\${RELEASE})`;

t.test("the tarball holds the sources at the declared version, the same from any checkout, built or not", async (t) => {
  const [fresh, used] = [rig(t, stack(lists)), rig(t, stack(lists))];
  for (const ws of [fresh, used]) fs.symlinkSync("arm/scripts/run", ws.at("robot/run"));
  const first = await fresh.tsbuild(["dist"], { cwd: "robot/arm" });
  t.equal(first.stdout, fresh.at("robot/build/robot-1.2.3.tar.gz"));

  fs.chmodSync(used.at("robot/arm/src/arm.c"), 0o600);
  fs.utimesSync(used.at("robot/arm/src/arm.c"), 5, 5);
  t.equal((await used.tsbuild(["make", "arm"])).exitCode, 0);
  for (const time of ["first", "second"]) {
    const { file } = JSON.parse((await used.tsbuild(["dist", "robot", "--out", "robot", "--json"])).stdout);
    t.ok(fs.readFileSync(file).equals(fs.readFileSync(first.stdout)), `the ${time} time`);
  }

  t.match(await fresh.exec(["tar", "xf", first.stdout]), { exitCode: 0, all: /^$/ });
  const differences = await fresh.exec(["diff", "-r", "--no-dereference", "robot", "robot-1.2.3"]);
  t.strictSame(
    differences.stdout.split("\n"),
    [".git", "build", "experimental"].map((name) => `Only in robot: ${name}`),
  );
  t.ok(fs.statSync(fresh.at("robot-1.2.3/run")).mode & 0o100);
});

t.test("the version falls back on stack.xml, and its absence is explained", async (t) => {
  const ws = rig(t, stack(""));
  t.match((await ws.tsbuild(["dist", "robot"])).stdout, /robot-0\.0\.1\.tar\.gz$/);
  ws.write({ "robot/stack.xml": "<stack/>" });
  t.match(await ws.tsbuild(["dist", "robot"]), { exitCode: 2, stderr: /no version\n.*rosbuild_make_distribution/ });
  ws.write(stack("rosbuild_make_distribution(../../1)"));
  t.match(await ws.tsbuild(["dist", "robot"]), { exitCode: 2, stderr: /cannot be a version/ });
  t.match(await ws.tsbuild(["dist", "robto"]), { exitCode: 2, stderr: /did you mean "robot"/ });
  t.match(await ws.tsbuild(["dist"]), { exitCode: 2, stderr: /in no stack/ });
});
