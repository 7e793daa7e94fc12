// Packages that the policies and link lines of today's rosbuild would break.
import t from "tap";
import { cmakes, make, makeAndRun, pkg, printing } from "../support/packages.js";
import { rig } from "../support/rig.js";

const ONE = "int one(void) { return 1; }\n";
const policiesIn = ({ remedies }) => remedies.flatMap((line) => line.match(/CMP\d+/) ?? []).sort();

for (const [version, TSBUILD_CMAKE] of Object.entries(cmakes)) {
  const env = { TSBUILD_CMAKE };

  t.test(`a package from before catkin gets the old policies that it needs, on ${version}`, async (t) => {
    const ws = rig(
      t,
      pkg("p", {
        cmake: [
          "add_subdirectory(empty)",
          "add_subdirectory(twice)",
          "add_subdirectory(twice)",
          'add_definitions("-DA=1 -DB=20 -funsigned-char" -DC="300")',
          "link_directories(../lib)",
          "add_library(one STATIC one.c)",
          "rosbuild_add_executable(p p.cpp)",
          "add_dependencies(p one)",
          "target_link_libraries(p -lone)",
          "get_property(place TARGET p PROPERTY LOCATION)",
          "file(WRITE ${PROJECT_SOURCE_DIR}/place ${place})",
        ],
        files: {
          "empty/README": "",
          "twice/CMakeLists.txt": "",
          "one.c": ONE,
          "p.cpp": printing("sum + one()", 'extern "C" int one();\nint sum = A + B + C * __CHAR_UNSIGNED__;'),
        },
      }),
    );
    const { packages, stderr } = await make(ws, [], { env });
    t.equal((await ws.exec([ws.at("p/p")])).all, "322", stderr);
    t.equal(ws.read("p/place"), ws.at("p/p"));
    t.strictSame(policiesIn(packages.p), [
      ...["CMP0005", "CMP0013", "CMP0014", "CMP0015"],
      ...(version === "CMake 4" ? ["CMP0026"] : []),
    ]);
    t.equal((await make(ws, ["--strict"], { env })).exitCode, 1);
  });

  t.test(`a value that is quoted for a shell is a string, on ${version}`, async (t) => {
    const ws = rig(
      t,
      pkg("p", {
        cmake: [String.raw`add_definitions(-DA='"a b"' "-DB=\\\"c\\\"" -DC="d")`, "rosbuild_add_executable(p p.c)"],
        files: { "p.c": "#include <stdio.h>\nint main() { puts(A B C); }" },
      }),
    );
    t.match((await make(ws, [], { env })).packages.p.remedies, [/value of A is quoted/, /value of B is quoted/]);
    t.equal((await ws.exec([ws.at("p/p")])).all, "a bcd");
  });

  t.test(`an old policy that CMake 4 cannot have is named, on ${version}`, async (t) => {
    const cmake = ['set(items "a;;b")', 'set(text "${unclosed")', "rosbuild_add_executable(p p.c)"];
    const ws = rig(t, pkg("p", { cmake, files: { "p.c": printing("1") } }));
    const { exitCode, stderr, packages } = await make(ws, [], { env });
    t.equal(exitCode, version === "CMake 3" ? 0 : 1, stderr);
    if (version === "CMake 3") t.strictSame(policiesIn(packages.p), ["CMP0010"]);
    else t.match(stderr, "TSBUILD_CMAKE");
  });
}

t.test("a plain bug beside a quoted definition is shown as it is, and leaves no remedy", async (t) => {
  const cmake = ['add_definitions(-DPATH="/a/b")', "rosbuild_add_executable(p p.cpp)"];
  const ws = rig(t, pkg("p", { cmake, files: { "p.cpp": "void f(const char*);\nint main() { f(PATH, 1); }" } }));
  const { exitCode, packages } = await make(ws);
  t.equal(exitCode, 1);
  t.match(packages.p.failure.excerpt, "too many arguments");
  t.strictSame(packages.p.remedies, []);
});

t.test("an exported archive that cannot be linked whole is linked as usual", async (t) => {
  const ws = rig(t, {
    ...pkg("d", {
      exports: '<cpp lflags="${prefix}/lib/libd.a"/>',
      cmake: ["add_library(d STATIC one.c demo.c)"],
      files: { "one.c": ONE, "demo.c": printing("0") },
    }),
    ...pkg("p", {
      depends: ["d"],
      cmake: ["rosbuild_add_executable(p p.c)"],
      files: { "p.c": printing("one()", "int one(void);") },
    }),
  });
  t.match((await make(ws)).packages.p.remedies, [/^libd.a cannot be linked whole/]);
  t.equal((await ws.exec([ws.at("p/p")])).all, "1");
});

t.test("a command that takes CMake's build program for Make gets Make", async (t) => {
  const cmake = ["add_custom_target(vendor ALL ${CMAKE_MAKE_PROGRAM} -C ${PROJECT_SOURCE_DIR}/vendor)"];
  const files = { "vendor/Makefile": "p: p.c\n\tcc -o p p.c\n", "vendor/p.c": printing("1") };
  t.equal(await makeAndRun(rig(t, pkg("p", { cmake, files })), "p/vendor/p"), "1");
});

t.test("targets that count on Make's order get it", async (t) => {
  const cmake = [
    "add_custom_target(header ALL COMMAND sleep 1 COMMAND cp ../one.in ../one.h)",
    "add_custom_target(copy ALL COMMAND cp ../p ../copy)",
    "rosbuild_add_executable(p p.c)",
    "add_dependencies(copy p)",
  ];
  const ws = rig(
    t,
    pkg("p", { cmake, files: { "one.in": "#define ONE 1", "p.c": printing("ONE", '#include "one.h"') } }),
  );
  const { exitCode, stderr } = await make(ws, ["-j", "2"]);
  t.equal(exitCode, 0, stderr);
  t.equal((await ws.exec(["p/copy"])).all, "1");

  ws.write({ "p/p.c": printing("ONE", '#include "two.h"') });
  ws.remove("p/build");
  const { packages } = await make(ws);
  t.match(packages.p.failure.excerpt, "two.h");
  t.strictSame(packages.p.remedies, [], "a header that nothing writes leaves no remedy");
});
