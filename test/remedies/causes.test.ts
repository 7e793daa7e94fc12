import t from "tap";
import { isDebianInstalled } from "../../src/installed/debian.js";
import { causesOf } from "../../src/explain/causes.js";
import { MAIN, make, pkg } from "../support/packages.js";
import { rig } from "../support/rig.js";

const program = (source, ...cmake) => ({
  cmake: ["rosbuild_add_executable(p p.cpp)", ...cmake],
  files: { "p.cpp": source },
});
const flags = (text) => `rosbuild_add_compile_flags(p ${text})`;

t.test("a failure's true cause is named, and so is a warning that foretells a crash", async (t) => {
  const ws = rig(t, {
    ...pkg("header", program("#include <nowhere/lost.h>\n")),
    ...pkg("source", { cmake: ["rosbuild_add_executable(p lost.cpp)"] }),
    ...pkg("library", program(MAIN, "target_link_libraries(p lost)")),
    ...pkg("found", { cmake: ["find_package(Lost REQUIRED)"] }),
    ...pkg("version", { cmake: ["find_package(Eigen3 9.0 REQUIRED)"] }),
    ...pkg("memory", {
      ...program(MAIN, flags("-wrapper ${PROJECT_SOURCE_DIR}/kill")),
      files: { "p.cpp": MAIN, kill: "#!/bin/sh\nkill -9 $$\n" },
    }),
    ...pkg("omen", program(`int f() {}\n${MAIN}`)),
  });
  const { packages, stderr } = await make(ws, ["-k"]);
  const cause = (name) => packages[name].failure.diagnostics[0].message;
  t.equal(cause("header"), "the header nowhere/lost.h is neither in the workspace nor installed");
  t.equal(cause("source"), "the source file lost.cpp is missing");
  t.equal(cause("library"), "the library lost is neither built nor installed");
  t.equal(cause("found"), "the system library Lost is not installed");
  t.match(cause("version"), "asks for Eigen3 9.0, and the installed 3.");
  t.match(cause("memory"), "lack of memory");
  t.equal(packages.omen.status, "built");
  t.match(stderr, "omen/p.cpp:1: warning: a function can end without its return value");
});

t.test("a missing header is traced to the package that should have it", async (t) => {
  const ws = rig(t, {
    ...pkg("msgs", { cmake: [], files: { "msg/Kept.msg": "int32 a" } }),
    ...pkg("lost", { ...program("#include <msgs/Lost.h>\n"), depends: ["msgs"] }),
    ...pkg("ungenerated", { ...program("#include <msgs/Kept.h>\n"), depends: ["msgs"] }),
    ...pkg("undeclared", program("#include <msgs/Kept.h>\n")),
  });
  const { stderr } = await make(ws, ["-k"]);
  t.match(stderr, "lost/p.cpp:1: error: msgs has no header msgs/Lost.h, and no msg/Lost.msg");
  t.match(stderr, "ungenerated/p.cpp:1: error: msgs has not generated msgs/Kept.h from msg/Kept.msg");
  t.match(stderr, "belongs to msgs, on which undeclared does not depend");
});

t.test("CMake's errors point at the package's own line, and a long list is cut short", async (t) => {
  const targets = Array.from({ length: 10 }, (_, n) => `rosbuild_add_executable(p${n} lost${n}.cpp)`);
  const ws = rig(t, pkg("p", { cmake: targets }));
  const { stderr } = await make(ws);
  // CMake 3.18 takes them in no order.
  const first = /lost(\d)\.cpp/.exec(stderr)[1];
  const line = ws.read("p/CMakeLists.txt").split("\n").indexOf(targets[first]) + 1;
  t.match(stderr, `CMake Error at CMakeLists.txt:${line} (rosbuild_add_executable)`);
  t.match(stderr, `p/CMakeLists.txt:${line}: error: the source file lost${first}.cpp is missing`);
  t.match(stderr, "2 more of these");
});

t.test("a plain bug gets its cause and no remedy", async (t) => {
  const ws = rig(t, {
    ...pkg("undefined", program("int f();\nint main() { return f(); }")),
    ...pkg("variable", program("int main() { return count; }")),
    ...pkg("call", program("int main() { return sort(); }")),
    ...pkg("bundled", {
      ...program(MAIN, "target_link_libraries(p ${PROJECT_SOURCE_DIR}/vendor/lib/libvendor.so)"),
      files: { "p.cpp": MAIN, "vendor/CMakeLists.txt": "" },
    }),
  });
  const { packages } = await make(ws, ["-k"]);
  t.match(packages.undefined.failure.diagnostics[0].message, "f() is declared, but nothing that is linked defines it");
  t.equal(packages.bundled.failure.diagnostics[0].hint, "vendor has a build of its own: run that first");
  t.strictSame(
    Object.values(packages).flatMap(({ remedies }) => remedies),
    [],
  );
  t.notMatch(ws.read("variable/build/tsbuild/build.log"), "-include");
});

t.test("a library that CMake or pkg-config misses is traced to its Debian package", async (t) => {
  for (const [output, debian] of [
    ["Could NOT find GLEW (missing: GLEW_INCLUDE_DIRS GLEW_LIBRARIES)", "libglew-dev"],
    ["Could NOT find Curses (missing: CURSES_LIBRARY)", "libncurses-dev"],
    ["No package 'gtk+-2.0' found", "libgtk2.0-dev"],
    ['configuration file provided by "boost_unit_test_framework"', "libboost-test-dev"],
  ]) {
    t.match(causesOf(output)[0].hint, isDebianInstalled(debian) ? "installed already" : `apt-get install ${debian})`);
  }
});
