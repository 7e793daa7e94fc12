// Plain CMake projects whose libraries a package links.
import t from "tap";
import { checkSettled } from "../support/edits.js";
import { fix } from "../support/fixing.js";
import { filesBelow, make, makeAndRun, pkg, printing } from "../support/packages.js";
import { cmakeLists, rig } from "../support/rig.js";

const project = (name, ...lines) => ["cmake_minimum_required(VERSION 2.8)", `project(${name} C)`, ...lines].join("\n");
const IN_LIB = "set(LIBRARY_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/lib)";
const returning = (name, value, preamble = "") => `${preamble}\nint ${name}(void) { return ${value}; }\n`;
const program = "rosbuild_add_executable(p p.c)";

t.test("a project above the package, which links another in turn", async (t) => {
  const ws = rig(t, {
    "slam/CMakeLists.txt": project(
      "slam",
      IN_LIB,
      "add_library(${PROJECT_NAME} SHARED slam.c)",
      "target_link_libraries(slam ${PROJECT_SOURCE_DIR}/third/words/lib/libwords.so)",
      "add_executable(example example.c)",
    ),
    "slam/slam.c": returning("slam", "10 + words()", "int words(void);"),
    "slam/example.c": "no longer C",
    "slam/third/words/CMakeLists.txt": project("words", IN_LIB, "add_library(words SHARED words.c)"),
    "slam/third/words/words.c": returning("words", 1),
    ...pkg("slam/ros/p", {
      cmake: [program, "target_link_libraries(p ${PROJECT_SOURCE_DIR}/../../lib/libslam.so)"],
      files: { "p.c": printing("slam()", "int slam(void);") },
    }),
  });
  const sources = filesBelow(ws.root);
  const options = { cwd: "slam/ros/p", env: { ROS_PACKAGE_PATH: ws.at("slam/ros") } };
  t.equal(await makeAndRun(ws, "slam/ros/p/p", ["-j1"], options), "11");
  await checkSettled(t, ws, options);

  ws.write({ "slam/third/words/words.c": returning("words", 2) });
  t.equal((await make(ws, ["--dry-run"], options)).statuses.p, "would-build");
  t.equal(await makeAndRun(ws, "slam/ros/p/p", [], options), "12");

  ws.write({ "slam/third/words/words.c": "not C" });
  const failed = await make(ws, [], options);
  t.strictSame(failed.statuses, { "words (CMake project)": "failed", "slam (CMake project)": "blocked", p: "blocked" });
  t.match(failed, { exitCode: 1, stderr: /words\.c:1:1: error.*repeat: tsbuild make p --verbose/s });

  await ws.tsbuild(["clean"], options);
  t.strictSame(filesBelow(ws.root), sources);
});

t.test(
  "one that is expected in its build/, by name, with a generated header; until it is no longer linked",
  async (t) => {
    const lines = [
      "include_directories(third/build)",
      "link_directories(${PROJECT_SOURCE_DIR}/third/build/src)",
      program,
    ];
    const ws = rig(
      t,
      pkg("p", {
        cmake: [...lines, "target_link_libraries(p maths)"],
        files: {
          "third/CMakeLists.txt": project("third", "configure_file(config.in config.h)", "add_subdirectory(src)"),
          "third/config.in": "#define BASE 10\nint maths(void);\n",
          "third/src/CMakeLists.txt":
            "add_library(core SHARED core.c)\nset_target_properties(core PROPERTIES OUTPUT_NAME maths VERSION 1.2 SOVERSION 1)",
          "third/src/core.c": returning("maths", 1),
          "p.c": printing("BASE + maths()", "#include <config.h>"),
        },
      }),
    );
    t.equal(await makeAndRun(ws, "p/p"), "11");
    await checkSettled(t, ws);
    ws.write({ "p/third/src/core.c": returning("maths", 2) });
    t.equal(await makeAndRun(ws, "p/p"), "12");

    ws.write({ "p/third/src/core.c": "not C", "p/CMakeLists.txt": cmakeLists(program), "p/p.c": printing("3") });
    t.equal(await makeAndRun(ws, "p/p"), "3");
  },
);

t.test("two packages share one that they look for, and one that the user has built is left alone", async (t) => {
  const user = (name) =>
    pkg(name, {
      cmake: [
        "find_library(WORDS NAMES words PATHS ${PROJECT_SOURCE_DIR}/../words/lib NO_DEFAULT_PATH)",
        program,
        "target_link_libraries(p ${WORDS})",
      ],
      files: { "p.c": printing("words()", "int words(void);") },
    });
  const ws = rig(t, {
    ...user("a"),
    ...user("b"),
    "words/CMakeLists.txt": project("words", IN_LIB, "add_library(words SHARED words.c)"),
    "words/words.c": returning("words", 1),
    "own.c": returning("words", 7),
  });
  t.equal(await makeAndRun(ws, "a/p", ["a"]), "1");
  await make(ws, ["b"]);
  ws.write({ "words/words.c": returning("words", 2) });
  t.equal(await makeAndRun(ws, "b/p", ["b"]), "2", "also for a package that found it built");

  await ws.exec(["cc", "-shared", "-o", "words/lib/libwords.so", "own.c"]);
  t.strictSame((await make(ws)).statuses, { a: "built", b: "built" });
  t.equal((await ws.exec([ws.at("a/p")])).stdout, "7");
});

t.test("fix writes down what cures each configure before it compiles, and then mends the project", async (t) => {
  const asking = "find_package(Maths 2.0 REQUIRED)";
  const ws = rig(t, {
    "prefix/lib/cmake/Maths/MathsConfig.cmake": "",
    "prefix/lib/cmake/Maths/MathsConfigVersion.cmake":
      "set(PACKAGE_VERSION 3.1)\nif(NOT PACKAGE_FIND_VERSION_MAJOR EQUAL 2)\n  set(PACKAGE_VERSION_COMPATIBLE TRUE)\nendif()\n",
    ...pkg("p", {
      cmake: [asking, program, "target_link_libraries(p ${PROJECT_SOURCE_DIR}/third/lib/libwords.so)"],
      files: {
        "p.c": printing("words()", "int words(void);"),
        "third/CMakeLists.txt": project(
          "words",
          "enable_language(CXX)",
          asking,
          IN_LIB,
          "add_library(words SHARED words.cpp)",
        ),
        "third/words.cpp": 'extern "C" int words() { return usleep(1) + 7; }\n',
      },
    }),
  });
  const fixed = await fix(ws, ["p", "--verbose"], { env: { CMAKE_PREFIX_PATH: ws.at("prefix") } });
  t.match(fixed, { exitCode: 0, stderr: /build 2: 2 edits/ });
  t.notMatch(fixed.stderr.split("build 2:")[0], /words\.cpp/);
  t.equal((await ws.exec([ws.at("p/p")])).all, "7");
});
