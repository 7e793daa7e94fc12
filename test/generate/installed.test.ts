import fs from "node:fs";
import t from "tap";
import { cmakeLists, manifest, rig } from "../support/rig.js";
import { catkinMake, cmakeInstall, generateAll, succeeds } from "./stock-tools.js";

const python = (...lines) => ["#!/usr/bin/env python", ...lines, ""].join("\n");
const says = (text) => `#include <stdio.h>\nint main(void) { puts("${text}"); return 0; }\n`;
const param = (name, how, path) => `<param name="${name}" ${how}="$(find arm)/${path}"/>`;

const packages = {
  "arm/manifest.xml": manifest([], '<nodelet plugin="${prefix}/src/plugins.xml"/>'),
  "arm/CMakeLists.txt": cmakeLists(
    "rosbuild_genmsg()",
    "set(EXECUTABLE_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/bin)",
    "rosbuild_add_executable(tool src/tool.c)",
    "rosbuild_add_library(plug src/plug.c)",
    "rosbuild_add_swigpy_library(wrapper fast src/plug.c)",
    "configure_file(${PROJECT_SOURCE_DIR}/src/made.txt.in ${PROJECT_SOURCE_DIR}/src/made.txt)",
  ),
  "arm/src/tool.c": says("tool"),
  "arm/src/plug.c": "int answer(void) { return 42; }\n",
  "arm/src/plugins.xml": '<library path="lib/libplug"/>',
  "arm/src/made.txt.in": "made",
  "arm/msg/A.msg": "int32 a\n",
  "arm/cfg/gains.yaml": "gain: 7\n",
  "arm/test/world.launch": `<launch>${param("deep", "textfile", "test/my map.txt")}</launch>`,
  "arm/test/my map.txt": "map",
  "arm/test/for_leg.txt": "leg",
  "arm/test/unused.txt": "",
  "arm/doc/limits.txt": "limits",
  "arm/launch/all.launch": `<launch>
    <rosparam file="$(find arm)/cfg/gains.yaml"/>
    <include file="$(find arm)/test/world.launch"/>
    ${param("linked", "textfile", "launch/limits.txt")}
    ${param("made", "textfile", "src/made.txt")}
    ${param("program", "command", "bin/tool")}
    ${param("shell", "command", "scripts/wrap.sh")}
    ${param("reader", "command", "scripts/reader.py")}
    ${param("loader", "command", "nodes/loader")}
    ${param("first", "command", "a/same.py")}
    <param name="second" command="env $(find arm)/b/same.py"/>
  </launch>`,
  "arm/a/same.py": python("print('a')"),
  "arm/b/same.py": python("print('b')"),
  "arm/scripts/wrap.sh": '#!/bin/sh\nexec "$(rospack find arm)/bin/tool"\n',
  "arm/scripts/reader.py": python(
    "import os, helpers.words",
    "print(helpers.words.FIRST, open(os.path.join(os.path.dirname(__file__), '..', 'cfg', 'gains.yaml')).read())",
  ),
  "arm/scripts/helpers/__init__.py": "",
  "arm/scripts/helpers/words.py": "FIRST = 'read'\n",
  "arm/src/arm/loader.py": python(
    "import ctypes, importlib.util, pkgutil, rospkg",
    "from arm.msg import A",
    "from arm.msg._units import METRE",
    "library = ctypes.CDLL(rospkg.RosPack().get_path('arm') + '/lib/libplug.so')",
    "print(library.answer(), A().a, METRE, pkgutil.get_data('arm', 'table.csv').decode(), bool(importlib.util.find_spec('_fast')))",
  ),
  "arm/src/arm/table.csv": "1,2",
  "arm/src/arm/msg/_units.py": "METRE = 1\n",
  // As another build system left them.
  "arm/src/arm/msg/__init__.py": "from ._A import *\n",
  "arm/src/arm/msg/_A.py": "raise ImportError('stale')\n",
  "leg/manifest.xml": manifest(),
  "leg/CMakeLists.txt": cmakeLists("rosbuild_add_library(plug plug.c)", "rosbuild_add_executable(step step.c)"),
  "leg/plug.c": "int answer(void) { return 0; }\n",
  "leg/step.c": says("step"),
  "leg/leg.launch": `<launch>${param("other", "textfile", "test/for_leg.txt")}<param name="step" command="$(find leg)/step"/></launch>`,
};

const installers = {
  catkin: (t, ws, { out }) => catkinMake(t, ws, out, "install"),
  cmake: (t, ws, { out, order }) => cmakeInstall(t, ws, out, order),
};

for (const [format, install] of Object.entries(installers)) {
  t.test(`roslaunch finds all that a package names in its install space: ${format}`, async (t) => {
    const ws = rig(t, packages);
    fs.symlinkSync("../doc/limits.txt", ws.at("arm/launch/limits.txt"));
    fs.mkdirSync(ws.at("arm/nodes"));
    fs.symlinkSync("../src/arm/loader.py", ws.at("arm/nodes/loader"));
    const generated = await generateAll(t, ws, format);
    await install(t, ws, generated);
    t.equal(ws.read(`${generated.out}/src/arm/src/arm/msg/_A.py`), packages["arm/src/arm/msg/_A.py"]);
    for (const folder of ["src", "build", "devel"])
      fs.rmSync(`${generated.out}/${folder}`, { recursive: true, force: true });

    const prefix = `${generated.out}/install`;
    const env = {
      CMAKE_PREFIX_PATH: `${prefix}:/usr`,
      ROS_PACKAGE_PATH: `${prefix}/share`,
      PYTHONPATH: `${prefix}/lib/python3/dist-packages`,
    };
    const launches = [`${prefix}/share/arm/launch/all.launch`, `${prefix}/share/leg/leg.launch`];
    const { stdout } = await succeeds(t, ws.stock(["roslaunch", "--dump-params", ...launches], { env }), "loads");
    const { load } = await import("js-yaml");
    t.strictSame(
      Object.fromEntries(Object.entries(load(stdout)).map(([key, value]) => [key.slice(1), String(value).trim()])),
      {
        ...{ gain: "7", deep: "map", linked: "limits", made: "made", program: "tool", shell: "tool" },
        ...{ reader: "read gain: 7", loader: "42 0 1 1,2 True", first: "a", second: "b", other: "leg", step: "step" },
      },
    );
    const [, library] = /path="(.*?)"/.exec(ws.read(`${prefix}/share/arm/src/plugins.xml`));
    t.equal(fs.realpathSync(`${prefix}/${library}.so`), fs.realpathSync(`${prefix}/share/arm/lib/libplug.so`));
    t.notOk(ws.exists(`${prefix}/share/arm/test/unused.txt`));
  });
}

t.test("code still gets what rosbuild's message headers gave it", async (t) => {
  const ws = rig(t, {
    "arm/manifest.xml": manifest(["roscpp"]),
    "arm/CMakeLists.txt": cmakeLists(
      "set(ROS_BUILD_TYPE None)",
      "rosbuild_genmsg()",
      "rosbuild_add_executable(a a.cpp)",
    ),
    "arm/msg/A.msg": "int32[] x\n",
    "arm/msg_gen/cpp/include/arm/size.h": "#define SIZE 3\n",
    "arm/a.cpp": `#define ROSCONSOLE_MIN_SEVERITY 2
      #include <arm/A.h>
      #include <arm/size.h>
      int main() { arm::A a; a.set_x_size(SIZE); ROS_INFO("hidden"); ROS_WARN_STREAM(a.get_x_size() << " items"); }`,
  });
  const { out, order } = await generateAll(t, ws, "cmake");
  const { prefix } = await cmakeInstall(t, ws, out, order);
  t.match((await ws.exec([`${prefix}/lib/arm/a`])).all, /^.*WARN.*3 items.*$/);
});
