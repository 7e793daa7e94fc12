import t from "tap";
import { newestCmake } from "../support/platform.js";
import { cmakeLists, manifest, rig } from "../support/rig.js";
import { catkinMake, cmakeInstall, generateAll, succeeds } from "./stock-tools.js";

const facts = ["BEFORE", "PLAIN", "FOR_SHELL", "FOR_TYPE", "QUOTED_NAME", "HAS_STDIO", "OWN_PATH", "MORE"];
const macros = ["NDEBUG", "_REENTRANT", "ROS_BUILD_SHARED_LIBS", "ROS_PACKAGE_NAME"];
const files = {
  "p/manifest.xml": manifest(),
  "p/CMakeLists.txt": cmakeLists(
    "set(ROS_BUILD_TYPE Debug)",
    'set(ROS_COMPILE_FLAGS "${ROS_COMPILE_FLAGS} -DMORE")',
    `add_definitions(-DPLAIN="text" -DFOR_SHELL='"shell"')`,
    "set(MODE fast)",
    'if("MODE" STREQUAL "fast")',
    "  add_definitions(-DQUOTED_NAME)",
    "endif()",
    "if(EXISTS ${p_PACKAGE_PATH}/a.c)",
    "  add_definitions(-DOWN_PATH)",
    "endif()",
    "check_include_file(stdio.h HAS_STDIO)",
    "add_definitions(-DHAS_STDIO=${HAS_STDIO})",
    "add_library(untyped untyped.c)",
    "rosbuild_add_executable(a a.c)",
    "target_link_libraries(a untyped dl)",
    "set_target_properties(a PROPERTIES COMPILE_DEFINITIONS_RELWITHDEBINFO FOR_TYPE=2 COMPILE_DEFINITIONS_DEBUG FOR_TYPE=3)",
  ).replace("rosbuild_init()", 'set(CMAKE_BUILD_TYPE Debug)\nadd_definitions(-DBEFORE="7")\n$&'),
  "p/untyped.c": "int untyped(void) { return 0; }\n",
  "p/a.c": `#include <dlfcn.h>
    #include <stdio.h>
    #define TEXT(x) #x
    #define SHOW(x) printf("%s ", TEXT(x));
    int untyped(void);
    int for_plugins(void) { return 0; }
    int main(void) {
      ${[...facts, ...macros].map((name) => `SHOW(${name})`).join(" ")}
      printf("%d %d", !!dlopen("libuntyped.so", RTLD_NOW | RTLD_NOLOAD), !!dlsym(dlopen(0, RTLD_NOW), "for_plugins"));
      return untyped();
    }\n`,
};

t.test("a migrated package builds the program that tsbuild make builds", async (t) => {
  const run = async (ws, program) => (await ws.exec([program])).all;
  const ws = rig(t, files);
  await succeeds(t, ws.tsbuild(["make", "p"]), "builds");
  const wanted = await run(ws, ws.at("p/a"));
  t.equal(wanted, '7 "text" "shell" 2 1 1 1 1 1 1 1 "p" 1 1');

  const { out } = await generateAll(t, ws, "cmake");
  t.equal(await run(ws, `${(await cmakeInstall(t, ws, out, ["p"], newestCmake)).prefix}/bin/a`), wanted, "cmake");
  const other = rig(t, files);
  const catkin = (await generateAll(t, other, "catkin")).out;
  await catkinMake(t, other, catkin);
  t.equal(await run(other, `${catkin}/devel/lib/p/a`), wanted, "catkin");
});
