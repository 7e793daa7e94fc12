import t from "tap";
import { cmakes, make, makeAndRun, pkg, printing } from "../support/packages.js";
import { icuFunction } from "../support/platform.js";
import { manifest, rig } from "../support/rig.js";

const program = (source, ...cmake) => ({
  cmake: ["rosbuild_add_executable(p p.cpp)", ...cmake],
  files: { "p.cpp": source },
});
const flags = (text) => `rosbuild_add_compile_flags(p ${text})`;
const STREAM_AS_BOOL = "#include <iostream>\nbool f(std::ostream& out) { return out; }";

/** Each is a package that prints 1 once it is cured, and the line that says how. */
const decayed = {
  "global placeholders": [
    program(printing("boost::bind(f, _1)(1)", "#include <boost/bind/bind.hpp>\nint f(int x) { return x; }")),
    "boost::bind's _1 is no longer global: including <boost/bind.hpp> first",
  ],
  "a POSIX header": [
    program(printing("usleep(0) + 1")),
    "usleep is no longer declared by other headers: including <unistd.h> first",
  ],
  "a standard header": [
    program(printing("std::numeric_limits<bool>::digits", "namespace std {}")),
    "including <limits> first",
  ],
  "a Boost header": [
    program(
      printing("*boost::scoped_ptr<int>(new int(1))", "namespace boost {}").replace(
        'printf("%d"',
        'boost::scoped_ptr<int> unused; printf("%d"',
      ),
    ),
    "including <boost/scoped_ptr.hpp> first",
  ],
  "lax code": [
    program(printing("S::one == 1.0", "struct S { static const double one = 1.0; };")),
    "compiling with -fpermissive",
  ],
  narrowing: [program(printing("bytes[1]", "char bytes[] = {0x1FF, 1};")), "compiling with -Wno-narrowing"],
  "exception specifications": [
    program(printing("f()", "int f() throw(int) { return 1; }"), "set_target_properties(p PROPERTIES CXX_STANDARD 17)"),
    "predates C++17: compiling with -std=gnu++14",
  ],
  "C++98": [program(printing("f(std::cout)", STREAM_AS_BOOL)), "predates C++11: compiling with -std=gnu++98"],
  "make_pair with its types named": [
    program(printing("f(1)", "#include <utility>\nint f(int a) { return std::make_pair<int, int>(a, a).first; }")),
    "C++11 changed make_pair",
  ],
  "a stream as a pointer": [
    program(printing("(std::cout != NULL) && !(std::cin == 0) && (std::cerr << std::cin)", "#include <iostream>")),
    "a stream no longer converts to a pointer",
  ],
  "Boost's pointers": [
    program(
      printing(
        "f(boost::shared_ptr<int>(new int))",
        "#include <boost/shared_ptr.hpp>\nbool f(boost::shared_ptr<int> p) { boost::shared_static_cast<void>(p); return p; }",
      ),
    ),
    /renamed its pointer casts[^]*no longer convert to bool/,
  ],
  "a ROS header": [
    program(printing("f()", 'int f() { ROS_DEBUG("unseen"); return 1; }'), "target_link_libraries(p rosconsole)"),
    "including <ros/console.h> first",
  ],
  "a header that has moved": [program(printing("1", "#include <XmlRpcDecl.h>")), "<XmlRpcDecl.h> has moved"],
  "a header that is gone": [program(printing("ioctl(-1, 0) + 2", "#include <stropts.h>")), "<stropts.h> is gone"],
  "OpenCV's C names": [
    {
      cmake: program("").cmake,
      files: {
        "p.cpp": printing("CV_BGR2GRAY - 5"),
        "include/opencv2/imgproc/imgproc_c.h": "enum { CV_BGR2GRAY = 6 };",
      },
    },
    "including <opencv2/imgproc/imgproc_c.h> first",
  ],
  "find_package(Boost signals)": [
    program(
      printing("1"),
      "find_package(Boost REQUIRED signals thread)",
      "target_link_libraries(p ${Boost_LIBRARIES})",
    ),
    "the Boost component signals no longer exists",
  ],
  "a -std that is too old": [
    program(printing("1", "#include <type_traits>"), flags("-std=c++98")),
    "too old for today's headers",
  ],
  "-Werror": [
    program(printing("1", "static int unused;"), flags("-Werror")),
    "compiling with -Wno-error=unused-variable",
  ],
  "a library that is gone": [program(printing("1"), "rosbuild_link_boost(p signals)"), "leaving boost_signals out"],
  "a library that was renamed": [
    program(printing("1"), "target_link_libraries(p boost_thread-mt)"),
    "linking boost_thread for boost_thread-mt",
  ],
  "an indirect library": [
    program(
      printing(`!!${icuFunction()}(0)`, `extern "C" const char* ${icuFunction()}(int);`),
      "target_link_libraries(p -Wl,--no-as-needed icui18n)",
    ),
    "was linked only through another library: linking -licuuc",
  ],
  "find_package(Eigen)": [
    program(
      printing("EIGEN_WORLD_VERSION - 2", "#define EIGEN_DEVICE_FUNC\n#include <Eigen/src/Core/util/Macros.h>"),
      "find_package(Eigen REQUIRED)",
      "include_directories(${EIGEN_INCLUDE_DIRS})",
    ),
    "it finds Eigen 3",
  ],
  "common symbols in C": [
    {
      cmake: ["rosbuild_add_executable(p a.c b.c)"],
      files: { "a.c": printing("shared + 1", "int shared;"), "b.c": "int shared;" },
    },
    "compiling with -fcommon",
  ],
  "Make syntax in a command": [
    program(printing("1"), "add_custom_target(version ALL COMMAND $(MAKE) --version)"),
    "building with Make",
  ],
  "old macro names": [
    {
      files: {
        "p.cpp": printing("1"),
        "CMakeLists.txt":
          "include($ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake)\nrospack(p)\ngenmsg()\nrospack_add_executable(p p.cpp)",
      },
    },
    "rospack() is a macro name from before ROS 1.0",
  ],
};

for (const [kind, [contents, line]] of Object.entries(decayed)) {
  t.test(`${kind} is cured, but not under --strict`, async (t) => {
    const ws = rig(t, pkg("p", contents));
    const built = await make(ws);
    t.match(built.stderr, line);
    t.equal((await ws.exec([ws.at("p/p")])).stdout, "1");
    t.equal((await make(ws, ["--strict"])).exitCode, 1);
  });
}

t.test("a cure is remembered, so the next build does not fail first", async (t) => {
  const ws = rig(t, pkg("p", program(printing("usleep(0) + 1"))));
  await make(ws);
  ws.write({ "p/p.cpp": printing("usleep(0) + 2") });
  t.equal(await makeAndRun(ws, "p/p"), "2");
  t.notMatch(ws.read("p/build/tsbuild/build.log"), "error");
});

t.test("an older standard that the headers cannot bear is taken back", async (t) => {
  const source = printing("f(std::cout)", `#include <type_traits>\n${STREAM_AS_BOOL}`);
  const { exitCode, packages } = await make(rig(t, pkg("p", program(source))));
  t.equal(exitCode, 1);
  t.match(packages.p.failure.excerpt, /p.cpp:4:\d+: error/);
  t.strictSame(packages.p.remedies, []);
});

for (const [version, TSBUILD_CMAKE] of Object.entries(cmakes)) {
  t.test(`a script with no execute bit, for a python that is not there, runs on ${version}`, async (t) => {
    const ws = rig(
      t,
      pkg("p", {
        cmake: [
          "add_custom_command(OUTPUT made.c COMMAND ${PROJECT_SOURCE_DIR}/write.py > made.c)",
          "rosbuild_add_executable(p made.c)",
        ],
        files: { "write.py": "" },
      }),
    );
    ws.write({ "p/write.py": `#!/usr/bin/env python\nprint(${JSON.stringify(printing("1"))})\n` });
    t.equal(await makeAndRun(ws, "p/p", [], { env: { TSBUILD_CMAKE } }), "1");
  });
}

t.test("what no remedy cures, a user can, without an edit", async (t) => {
  const ws = rig(t, {
    "renamed/manifest.xml": manifest([], '<cpp cflags="-DRENAMED=1"/>'),
    ...pkg("p", {
      ...program(printing("RENAMED + EXTRA + (int) (__cplusplus / 100)"), flags("-std=c++17")),
      depends: ["old", "gone"],
    }),
  });
  const args = [
    "--alias",
    "old=renamed",
    "--ignore",
    "gone",
    "--std",
    "11",
    "--cxx-flags",
    "-DEXTRA='(2 > 1)'",
    "--link-flags",
    "-lm",
  ];
  t.equal(await makeAndRun(ws, "p/p", args), "2013");
  const settings = { version: 1, std: "c++14", cxxFlags: ["-DEXTRA=5"], aliases: { old: "renamed" }, ignore: ["gone"] };
  ws.write({ "tsbuild-workspace.json": JSON.stringify(settings) });
  t.equal(await makeAndRun(ws, "p/p"), "2020");
});

t.test("pluginlib's old headers and macros are supplied, and generate carries them", async (t) => {
  // The stand-in needs only this much of pluginlib, which takes seconds to compile.
  const source = printing(
    "registered",
    "#include <pluginlib/class_list_macros.h>\nPLUGINLIB_DECLARE_CLASS(p, one, 1, int)",
  );
  const { cmake, files } = program(source);
  const today = { "include/pluginlib/class_list_macros.hpp": "#define PLUGINLIB_EXPORT_CLASS(a, b) b registered = a;" };
  const ws = rig(t, pkg("p", { cmake, files: { ...files, ...today } }));
  t.match((await make(ws)).stderr, /(the old headers of pluginlib\/|pluginlib's old macros) are gone/);
  t.equal((await ws.exec([ws.at("p/p")])).stdout, "1");

  const generated = await ws.tsbuild(["generate", "p", "--format", "cmake", "--out", "out"]);
  t.equal(generated.exitCode, 0, generated.stderr);
  await ws.exec(["cmake", "-S", "out", "-B", "tree"]);
  const built = await ws.exec(["cmake", "--build", "tree"]);
  t.equal(built.exitCode, 0, built.stderr);
});

for (const [version, TSBUILD_CMAKE] of Object.entries(cmakes)) {
  t.test(`commands that rosbuild loaded need no include() on ${version}`, async (t) => {
    const contents = program(
      printing("FIRST"),
      "add_file_dependencies(p.cpp ${PROJECT_SOURCE_DIR}/manifest.xml)",
      'parse_arguments(my "VALUES;OTHERS" "FAST" plain VALUES 1 2 FAST)',
      "list(GET my_VALUES 0 first)",
      "if(my_FAST AND my_DEFAULT_ARGS STREQUAL plain AND COMMAND check_function_exists)",
      "  add_definitions(-DFIRST=${first})",
      "endif()",
    );
    t.equal(await makeAndRun(rig(t, pkg("p", contents)), "p/p", [], { env: { TSBUILD_CMAKE } }), "1");
  });
}
