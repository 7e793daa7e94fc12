// Two packages written the way that old ones were, with much of what makes them hard to move.
import { createHash } from "node:crypto";
import { cmakeLists, manifest } from "../support/rig.js";

const prints = (text, before = "") => `#include <stdio.h>\n${before}\nint main() { puts(${text}); return 0; }\n`;
const calibration = "1 2 3\n";

/** `root` is a folder outside the workspace, from which one package downloads a file. */
export const legacyWorkspace = (root) => ({
  [`${root}/calibration.txt`]: calibration,

  "base/manifest.xml": manifest(
    ["dynamic_reconfigure", "actionlib_msgs", "eigen"],
    '<cpp cflags="-I${prefix}/headers -DBASE_UNITS=3" lflags="-L${prefix}/lib -Wl,-rpath,${prefix}/lib -lutil_base `rosboost-cfg --lflags system`"/>' +
      '<rosbuild cmake_directory="${prefix}/cmake"/>',
  ),
  "base/CMakeLists.txt": `CMAKE_MINIMUM_REQUIRED(VERSION 2.4.6)
INCLUDE(rosbuild)
find_ros_package(actionlib_msgs)
include(\${actionlib_msgs_PACKAGE_PATH}/cmake/actionbuild.cmake)
genaction()
rospack(base)
SET(LIBRARY_OUTPUT_PATH \${PROJECT_SOURCE_DIR}/lib)
genmsg()
rosbuild_include(dynamic_reconfigure cfgbuild)
gencfg()
include_directories(\${CMAKE_SOURCE_DIR}/headers)
SET(CORE util_base)
ROSPACK_ADD_LIBRARY(\${CORE} src/base.c) # the part that others use
rosbuild_link_boost(\${CORE} signals)
rospack_add_library(extra src/extra.c)
rospack_add_executable(bin/talker src/talker.c)
target_link_libraries(bin/talker \${CORE})
`,
  "base/headers/base.h": "const char* base_name(void);\n",
  "base/src/base.c": '#include "base.h"\nconst char* base_name(void) { return "base"; }\n',
  "base/src/extra.c": 'const char* extra(void) { return "extra of base"; }\n',
  "base/src/talker.c": prints("base_name()", '#include "base.h"'),
  "base/cmake/greeting.cmake": "set(GREETING hello)\n",
  // geometry_msgs is in no <depend>.
  "base/msg/Waypoint.msg": "Header header\ngeometry_msgs/Point point\n",
  "base/action/Go.action": "Waypoint target\n---\n---\n",
  "base/cfg/Speed.cfg": `#!/usr/bin/env python
PACKAGE = "base"
import roslib; roslib.load_manifest(PACKAGE)
from dynamic_reconfigure.parameter_generator import *
gen = ParameterGenerator()
gen.add("limit", int_t, 0, "The limit", 7)
exit(gen.generate(PACKAGE, "base", "Speed"))
`,
  "base/src/base/route.py": "LENGTH = 12\n",

  "app/manifest.xml": manifest(["base"]),
  "app/CMakeLists.txt": cmakeLists(
    "rosbuild_include(base greeting)",
    "# Written before anything is compiled.",
    "add_custom_command(OUTPUT ${CMAKE_BINARY_DIR}/made.h COMMAND ${CMAKE_COMMAND} -E touch ${CMAKE_BINARY_DIR}/made.h)",
    "add_custom_target(made DEPENDS ${CMAKE_BINARY_DIR}/made.h)",
    "add_dependencies(rosbuild_precompile made)",
    "include_directories(${PROJECT_BINARY_DIR})",
    `add_definitions(-DGREETING='"\${GREETING}"')`,
    "rosbuild_check_for_sse()",
    "rosbuild_add_library(extra src/extra.c)",
    "rosbuild_add_compile_flags(extra ${SSE_FLAGS} -Dbroken=)",
    "rosbuild_remove_compile_flags(extra -Dbroken=)",
    "foreach(name talker listener)",
    "  rosbuild_add_executable(bin/${name} src/${name}.c)",
    '  rosbuild_add_compile_flags(bin/${name} "-DA=1 -DB=2")',
    "  target_link_libraries(bin/${name} extra util_base)",
    "  add_dependencies(bin/${name} rospack_genmsg no_such_target)",
    "endforeach(name)",
    "if(UNIX)",
    "  add_subdirectory(tools)",
    "endif(UNIX)",
    `rosbuild_download_test_data(file://${root}/calibration.txt data/calibration.txt ${createHash("md5").update(calibration).digest("hex")})`,
    "rosbuild_add_gtest(test/utest test/utest.cpp)",
    "rosbuild_add_pyunit(test/test_imports.py)",
    "rosbuild_add_pyunit_future(test/test_future.py)",
  ),
  "app/src/extra.c": '#ifdef broken\n#error\n#endif\nconst char* extra(void) { return "extra of app"; }\n',
  "app/src/talker.c": prints("extra()", '#include "made.h"\nconst char* extra(void);'),
  "app/src/listener.c": prints("A + B == BASE_UNITS ? GREETING : base_name()", '#include "base.h"'),
  "app/tools/CMakeLists.txt": "rosbuild_add_executable(route route.cpp)\n",
  "app/tools/route.cpp": prints(
    "ros::message_traits::datatype<base::GoGoal>()",
    "#include <../../base/msg_gen/cpp/include/base/GoGoal.h>\n#define EIGEN_DEVICE_FUNC\n#include <Eigen/src/Core/util/Macros.h>",
  ),
  "app/test/utest.cpp": `#include <gtest/gtest.h>
TEST(Data, IsFetchedIntoThePackage) { EXPECT_EQ(access("data/calibration.txt", R_OK), 0); }
int main(int argc, char** argv) { testing::InitGoogleTest(&argc, argv); return RUN_ALL_TESTS(); }
`,
  "app/test/test_imports.py": `import roslib; roslib.load_manifest("app")
import unittest
from base.cfg import SpeedConfig
from base.msg import GoGoal
from base.route import LENGTH

class Imports(unittest.TestCase):
    def test_written_and_generated_modules_meet(self):
        self.assertEqual((LENGTH, GoGoal().target.point.x, SpeedConfig.defaults["limit"]), (12, 0, 7))
`,
  "app/test/test_future.py": "raise NotImplementedError\n",
});

/** Package, program, and what it prints. */
export const legacyPrograms = [
  ["base", "talker", "base"],
  ["app", "talker", "extra of app"],
  ["app", "listener", "hello"],
  ["app", "route", "base/GoGoal"],
];
