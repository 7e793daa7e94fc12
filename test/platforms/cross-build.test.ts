import t from "tap";
import { noRos, pkg } from "../support/packages.js";
import { checkSettled } from "../support/edits.js";
import { rig } from "../support/rig.js";

t.test("a cross build compiles gtest with its own toolchain, and only for the tests", async (t) => {
  // As with another processor, no library of this machine links with it. But its programs run here.
  const toolchain = "set(CMAKE_SYSTEM_NAME Linux)\nset(CMAKE_CXX_FLAGS_INIT -D_GLIBCXX_USE_CXX11_ABI=0)\n";
  const ws = rig(t, {
    "../ros/rostoolchain.cmake": toolchain,
    ...pkg("p", {
      cmake: [
        "set(ROS_BUILD_TYPE Debug)",
        "add_definitions(-Werror -Wundef -Wpadded)",
        "add_subdirectory(test)",
        'file(WRITE ${PROJECT_SOURCE_DIR}/libraries "${RT_LIBRARY} ${CMAKE_THREAD_LIBS_INIT}")',
      ],
      files: {
        "test/CMakeLists.txt": "rosbuild_add_gtest(unit unit.cpp)\nrosbuild_add_compile_flags(unit -w)\n",
        "test/unit.cpp": '#include <gtest/gtest.h>\nTEST(Text, IsEqual) { EXPECT_EQ(std::string("a"), "a"); }\n',
      },
    }),
  });
  const env = { ...noRos, ROS_ROOT: ws.at("../ros") };
  t.notMatch((await ws.tsbuild(["make", "--verbose"], { env })).all, "gtest-all");
  const { stdout, all } = await ws.tsbuild(["test"], { env });
  t.match(stdout, "Programs: 1 passed\n", all);
  t.equal(ws.read("p/libraries"), "rt -lpthread");
  t.strictSame(JSON.parse((await ws.tsbuild(["model", "p", "--json"], { env })).stdout).libraries, []);
  await checkSettled(t, ws, { env });
});
