// The few lines that a failure shows hold its reason.
import t from "tap";
import { make, MAIN, pkg } from "../support/packages.js";
import { rig } from "../support/rig.js";

const failureOf = async (t, options, { name = "p", env } = {}) => {
  const { packages } = await make(rig(t, pkg(name, options)), ["--strict"], { env });
  return packages[name].failure;
};

t.test("the linker's own words", async (t) => {
  const cmake = ["rosbuild_add_executable(p p.c)", "target_link_libraries(p ${PROJECT_SOURCE_DIR}/libtext.so)"];
  const { excerpt } = await failureOf(t, { cmake, files: { "p.c": MAIN, "libtext.so": "version 1\noid 2\n" } });
  t.match(excerpt, /libtext\.so: file format not recognized[^]*ld returned 1/);
});

t.test("the end of a long traceback", async (t) => {
  const calls = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((depth) => `def f${depth}(): f${depth - 1}()\n`).join("");
  const { excerpt } = await failureOf(t, {
    cmake: ["add_custom_target(run ALL COMMAND python3 ../deep.py)"],
    files: { "deep.py": `def f0(): raise ValueError("the " + "reason")\n${calls}f9()\n` },
  });
  t.match(excerpt, /^Traceback[^]*in f0\n[^]*ValueError: the reason$/);
  t.ok(excerpt.split("\n").length <= 14);
});

for (const CXX of ["g++", "clang++"]) {
  t.test(`the line that uses a template, and the failed assertion, from ${CXX}`, async (t) => {
    const header = [
      'template <class T> void f0() { T::missing(); static_assert(sizeof(T) == 0, "the reason"); }',
      ...[1, 2, 3, 4, 5, 6, 7].map((depth) => `template <class T> void f${depth}() { f${depth - 1}<T>(); }`),
    ];
    const files = { "deep.h": header.join("\n"), "p.cpp": '#include "deep.h"\n\nint main() { f7<int>(); }\n' };
    const { excerpt } = await failureOf(t, { cmake: ["rosbuild_add_executable(p p.cpp)"], files }, { env: { CXX } });
    t.match(excerpt, /^\S*p\.cpp:3:[^]*error: [^]*the reason/);
    t.notMatch(excerpt, /f[2-6]/);
  });
}

t.test("a message header that is missing because of a download's folder name", async (t) => {
  const files = { "msg/A.msg": "int32 a\n", "p.cpp": `#include <arm/A.h>\n${MAIN}` };
  const cmake = ["rosbuild_add_executable(p p.cpp)"];
  const { diagnostics } = await failureOf(t, { cmake, files }, { name: "arm-master" });
  t.match(diagnostics, [{ hint: "rename arm-master to arm" }]);
});
