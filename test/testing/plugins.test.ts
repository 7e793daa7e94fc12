import fs from "node:fs";
import t from "tap";
import { cmakeLists, manifest, rig } from "../support/rig.js";

const IN_LIB = "set(LIBRARY_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/lib)";
const gear = (name, teeth, macro) => `#include <pluginlib/class_list_macros.h>
#include <gear.h>
namespace gears { struct ${name} : Gear { int teeth() { return ${teeth}; } }; }
${macro}
`;
const library = (path, name, type, base = "Gear") =>
  `<library path="${path}"><class name="${name}" type="${type}" base_class_type="${base}"/></library>`;

t.test("pluginlib loads the plug-ins of source and installed packages", async (t) => {
  const ws = rig(t, {
    "drive/manifest.xml": manifest(["pluginlib"], '<cpp cflags="-I${prefix}"/>'),
    "drive/gear.h": "struct Gear { virtual int teeth() = 0; virtual ~Gear() {} };\n",
    "drive/CMakeLists.txt": cmakeLists(
      "rosbuild_add_executable(count count.cpp)",
      "rosbuild_add_pyunit(test_count.py)",
    ),
    "drive/count.cpp": `#include <pluginlib/class_loader.hpp>
#include <cstdio>
#include "gear.h"
int main(int argc, char** argv) {
  pluginlib::ClassLoader<Gear> loader("drive", "Gear", argc > 1 ? argv[1] : "plugin");
  for (const std::string& name : loader.getDeclaredClasses())
    printf("%s=%d ", name.c_str(), loader.createInstance(name)->teeth());
}
`,
    "drive/test_count.py": `import subprocess, unittest
class T(unittest.TestCase):
    def test_it(self): self.assertEqual(subprocess.check_output("./count"), b"Worm=1 gears/Spur=20 ")
`,
    "gears/manifest.xml": manifest(
      ["drive"],
      '<drive plugin="${prefix}/xml/all gears.xml" spare="`rospack find gears`/spare.xml"/><drive plugin="${prefix}/gone.xml"/>',
    ),
    "gears/CMakeLists.txt": cmakeLists(
      IN_LIB,
      "rosbuild_add_library(spur spur.cpp)",
      "rosbuild_add_library(worm worm.cpp)",
    ),
    "gears/spur.cpp": gear("Spur", 20, "using namespace gears;\nPLUGINLIB_DECLARE_CLASS(gears, Spur, Spur, Gear)"),
    "gears/worm.cpp": gear("Worm", 1, "PLUGINLIB_REGISTER_CLASS(Worm, gears::Worm, Gear)"),
    "gears/xml/all gears.xml": `<class_libraries>${library("lib/libspur", "gears/Spur", "gears::Spur")}
${library("lib/libworm", "Worm", "gears::Worm")}</class_libraries>`,
    "gears/spare.xml": library("lib/libworm", "Spare", "gears::Worm"),
    "stranger/manifest.xml": manifest([], '<drive plugin="${prefix}/p.xml"/>'),
    "stranger/p.xml": library("lib/libnone", "NotADependant", "gears::None"),
    "broken/manifest.xml": "<package><export><drive plugin=",
  });
  const both = "Worm=1 gears/Spur=20 ";
  const count = async (options, ...args) => (await ws.tsbuild(["run", "drive", "count", ...args], options)).stdout;
  const tested = await ws.tsbuild(["test", "drive", "gears", "--build-type", "Debug", "--cxx-flags", "-g0"]);
  t.equal(tested.exitCode, 0, "under test", { output: tested.all });

  const cache = { env: { TSBUILD_CACHE_DIR: `${ws.home}/new-cache` } };
  t.strictSame(await Promise.all([count(cache), count(cache), count(cache)]), [both, both, both], "runs at once");
  t.equal(await count({}, "spare"), "Spare=1 ", "an attribute of the loader's choice");
  t.equal(await count({ env: { TSBUILD_CACHE_DIR: "/dev/null/x", TMPDIR: ws.home } }), both, "with no cache folder");
  const env = JSON.parse((await ws.tsbuild(["env", "--json"])).stdout);
  t.equal((await ws.exec([ws.at("drive/count")], { env })).stdout, both, "under env");
  t.notOk(ws.exists("drive/package.xml") || ws.exists("gears/package.xml"));

  await ws.tsbuild(["fix", "gears", "--no-deps", "--build-type", "Debug", "--cxx-flags", "-g0"]);
  t.notMatch(ws.read("gears/spur.cpp"), "PLUGINLIB_DECLARE_CLASS");
  t.equal(await count({}), both, "after fix, when only the description can tell a class's type");

  const prefix = `${ws.home}/opt`;
  ws.write({
    [`${prefix}/share/bought/package.xml`]: `<package format="2"><name>bought</name><version>1.0.0</version>
<depend>drive</depend><export><drive plugin="\${prefix}/p.xml"/></export></package>`,
    [`${prefix}/share/bought/p.xml`]: library("lib/libbought", "bought/Spur", "Spur"),
    [`${prefix}/lib/libworm.so`]: "an installed namesake, which must not be loaded",
  });
  fs.renameSync(ws.at("gears/lib/libspur.so"), `${prefix}/lib/libbought.so`);
  ws.write({ "gears/xml/all gears.xml": library("lib/libworm", "Worm", "gears::Worm") });
  t.equal(await count({ env: { CMAKE_PREFIX_PATH: prefix } }), "Worm=1 bought/Spur=20 ", "with an installed one");

  ws.write({ "stranger/manifest.xml": manifest(["drive"], '<drive plugin="${prefix}/p.xml"/>') });
  const stale = JSON.parse((await ws.tsbuild(["env", "--json"])).stdout);
  ws.write({ "stranger/manifest.xml": manifest() });
  t.equal(await count({ env: stale }), "Worm=1 ", "what an earlier env listed does not linger");
});

t.test("a nodelet runs under rostest", async (t) => {
  const ws = rig(t, {
    "lamp/manifest.xml": manifest(["nodelet", "roscpp"], '<nodelet plugin="${prefix}/nodelets.xml"/>'),
    "lamp/CMakeLists.txt": cmakeLists(IN_LIB, "rosbuild_add_library(lamp lamp.cpp)"),
    "lamp/lamp.cpp": `#include <nodelet/nodelet.h>
#include <pluginlib/class_list_macros.h>
#include <ros/param.h>
namespace lamp { class Lamp : public nodelet::Nodelet { void onInit() { ros::param::set("/watts", 60); } }; }
PLUGINLIB_DECLARE_CLASS(lamp, Lamp, lamp::Lamp, nodelet::Nodelet)
`,
    "lamp/nodelets.xml": library("lib/liblamp", "lamp/Lamp", "lamp::Lamp", "nodelet::Nodelet"),
    "lamp/lamp.test": `<launch>
  <node pkg="nodelet" type="nodelet" name="manager" args="manager" required="true"/>
  <node pkg="nodelet" type="nodelet" name="lamp" args="load lamp/Lamp manager" required="true"/>
  <test test-name="lit" pkg="rostest" type="paramtest">
    <param name="param_name_target" value="/watts"/>
    <param name="param_value_expected" value="60"/>
    <param name="test_duration" value="60"/>
    <param name="wait_time" value="60"/>
  </test>
</launch>`,
  });
  t.equal((await ws.tsbuild(["make", "lamp", "--build-type", "Debug", "--cxx-flags", "-g0"])).exitCode, 0);
  const { exitCode, all } = await ws.tsbuild(["rostest", "lamp", "lamp.test"]);
  t.equal(exitCode, 0, "it set its parameter", { output: all });
});
