// What remedies make up for in headers, libraries and build files is written down, so that none is needed afterwards.
import t from "tap";
import { fix } from "../support/fixing.js";
import { make, pkg, printing } from "../support/packages.js";
import { cmakeLists, rig } from "../support/rig.js";

const withRos = { env: { TSBUILD_PREFIXES: undefined } };
const run = async (ws, program) => (await ws.exec([ws.at(program)])).all;

t.test("Boost's old names", async (t) => {
  const code = [
    "#include <boost/bind/bind.hpp>",
    "#include <boost/lambda/lambda.hpp>",
    "#include <boost/shared_ptr.hpp>",
    "#include <boost/signals.hpp>",
    "struct A { virtual ~A() {} };",
    "struct B : A { int n = 100; };",
    "int minus(int a, int b) { return a - b; }",
    "int bound() { return boost::bind(minus, _2, _1)(1, 3); }",
    "int lambda() { using namespace boost::lambda; return (_1 * 10)(2); }",
    "int cast() { return boost::shared_dynamic_cast<B>(boost::shared_ptr<A>(new B))->n; }",
    "int signalled() { boost::signal<int(int, int)> s; boost::signals::connection c = s.connect(minus); return *s(1001, 1); }",
  ];
  const ws = rig(
    t,
    pkg("p", {
      cmake: [
        "find_package(Boost REQUIRED COMPONENTS system signals)",
        "rosbuild_add_executable(p p.cpp)",
        "target_link_libraries(p boost_signals boost_thread-mt)",
      ],
      files: { "p.cpp": printing("bound() + lambda() + cast() + signalled()", code.join("\n")) },
    }),
  );
  const { rules, stderr } = await fix(ws);
  const expected = "bind-placeholders boost-component boost-pointer-cast boost-signals remedy retired-header";
  t.strictSame(rules, expected.split(" "), stderr);
  t.match(ws.read("p/CMakeLists.txt"), /COMPONENTS system\)[^]*\(p boost_thread\)/);
  t.equal((await make(ws, ["--strict"])).exitCode, 0);
  t.equal(await run(ws, "p/p"), "1122");
});

t.test("ROS's old names", async (t) => {
  const code = [
    "#include <roslib/Header.h>",
    "#include <pluginlib/class_list_macros.h>",
    "struct Shape { virtual int sides() = 0; virtual ~Shape() {} };",
    "struct Square : Shape { int sides() { return 4; } };",
    "PLUGINLIB_DECLARE_CLASS(p, square, Square, Shape)",
    'int sides() { return class_loader::impl::getFactoryMapForBaseClass<Shape>().count("Square") * Square().sides(); }',
    "int length() { roslib::Header h; h.seq = 10; return h.seq * btVector3(3, 4, 0).length(); }",
  ];
  const ws = rig(
    t,
    pkg("p", {
      depends: ["std_msgs", "pluginlib", "tf"],
      cmake: ["rosbuild_add_executable(p p.cpp)"],
      files: { "p.cpp": printing("sides() + length()", code.join("\n")) },
    }),
  );
  const { rules, packages, stderr } = await fix(ws, [], withRos);
  for (const rule of ["pluginlib-macro", "roslib-header", "tf-bullet-names"]) t.ok(rules.includes(rule), rule);
  t.notMatch(packages.at(-1).remedies.join(), /p\.cpp/, stderr);
  t.match(await run(ws, "p/p"), /54$/);
});

t.test("build files come to need no remedy, and a migration carries none", async (t) => {
  const ws = rig(t, {
    ...pkg("base", {
      exports: '<cpp cflags="`pkg-config --cflags opencv`" lflags="-lboost_signals -lm"/>',
      cmake: [
        "find_package(Eigen REQUIRED)",
        "include_directories(${EIGEN_INCLUDE_DIRS})",
        "rospack_add_executable(eigen eigen.cpp)",
      ],
      files: {
        "eigen.cpp": printing(
          "EIGEN_WORLD_VERSION",
          "#define EIGEN_DEVICE_FUNC\n#include <Eigen/src/Core/util/Macros.h>",
        ),
      },
    }),
    ...pkg("p", {
      depends: ["base", "yaml_cpp"],
      cmake: [
        "find_package(OpenCV 3.0 REQUIRED)",
        "rosbuild_add_executable(common a.c b.c)",
        "rosbuild_add_executable(linked linked.cpp)",
        "rosbuild_add_executable(moved moved.cpp)",
        "rosbuild_add_executable(standard standard.cpp)",
        "rosbuild_add_compile_flags(standard -std=c++98)",
      ],
      files: {
        "n.h": "int n, table[2];\n",
        "a.c": printing("(set(), n + table[1])", '#include "n.h"\nvoid set(void);'),
        "b.c": '#include "n.h"\nvoid set(void) { n = 4; table[1] = 1; }\n',
        "linked.cpp": printing("cv::getOptimalDFTSize(7)", "namespace cv { int getOptimalDFTSize(int); }"),
        "moved.cpp": printing(
          "XmlRpc::XmlRpcValue::TypeInt + cvPoint(5, 0).x",
          '#include "XmlRpcValue.h"\n#include <opencv/cxcore.h>',
        ),
        "standard.cpp": printing('YAML::Load("6").as<int>()', "#include <yaml-cpp/yaml.h>"),
      },
    }),
    "q/manifest.xml": '<package><rosdep name="eigen"/></package>\n',
    "q/CMakeLists.txt": cmakeLists("rosbuild_add_executable(q q.cpp)"),
    "q/q.cpp": printing("EIGEN_WORLD_VERSION", "#define EIGEN_DEVICE_FUNC\n#include <Eigen/src/Core/util/Macros.h>"),
  });
  const { rules, stderr } = await fix(ws);
  const expected =
    "find-eigen old-macro opencv-names pkg-config-module remedy retired-header retired-wrapper rosdep-headers";
  t.strictSame(rules, expected.split(" "), stderr);
  t.notMatch(stderr, "still needs");
  t.match(ws.read("p/moved.cpp"), '"xmlrpcpp/XmlRpcValue.h"');
  const programs = ["base/eigen", "p/common", "p/linked", "p/moved", "p/standard", "q/q"];
  t.strictSame(await Promise.all(programs.map((each) => run(ws, each))), ["3", "5", "8", "7", "6", "3"]);

  const migrated = await ws.tsbuild(["generate", "p", "--format", "cmake", "--diff"]);
  t.match(migrated.stdout, /^\+.*add_executable\(linked/m);
  t.notMatch(migrated.stdout, /today's compilers|-fcommon|-include |stand-ins|-std=gnu/);
  t.equal((await make(ws, ["--strict"])).exitCode, 0);
  t.strictSame((await fix(ws)).edits, []);
});
