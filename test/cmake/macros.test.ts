import fs from "node:fs";
import t from "tap";
import { baseAndApp, cmakes, MAIN, make, makeAndRun, noRos, pkg, printing } from "../support/packages.js";
import { cmakeLists, manifest, project, rig } from "../support/rig.js";

const ONE = "int one(void) { return 1; }\n";
const model = async (ws, name, env = {}) => {
  const { stdout, stderr } = await ws.tsbuild(["model", name, "--json"], { env: { ...noRos, ...env } });
  return stdout ? JSON.parse(stdout) : stderr;
};
/** A CMake line that writes variables into the package's file `seen`, one a line. */
const note = (...names) =>
  `file(WRITE \${PROJECT_SOURCE_DIR}/seen "${names.map((name) => `\${${name}}`).join("\\n")}")`;
const commandFor = (ws, name) =>
  JSON.parse(ws.read("build/compile_commands.json")).find(({ file }) => file.endsWith(name)).command;

t.test("every macro that the manual lists is defined", async (t) => {
  const names = [
    ...new Set(fs.readFileSync(`${project}/docs/macros.md`, "utf8").match(/(?<=^\| `)rosbuild_\w+(?=\()/gm)),
  ];
  t.ok(names.length >= 44, "the manual lists the whole API");
  const check = `foreach(name ${names.join(" ")})\n if(NOT COMMAND \${name})\n list(APPEND missing \${name})\n endif()\nendforeach()`;
  const ws = rig(t, pkg("p", { cmake: [check, note("missing")] }));
  await make(ws);
  t.equal(ws.read("p/seen"), "");
});

for (const [version, TSBUILD_CMAKE] of Object.entries(cmakes)) {
  const env = { TSBUILD_CMAKE };

  t.test(`targets and flags, from a subdirectory, on ${version}`, async (t) => {
    const ws = rig(
      t,
      pkg("p", {
        cmake: ["add_subdirectory(sub)"],
        files: {
          "rosconfig.cmake":
            "set(ROS_BUILD_STATIC_LIBS true)\nset(ROS_BUILD_TYPE RelWithAsserts)\nset(ROS_LINK_LIBS m)",
          "sub/one.c": ONE,
          "sub/main.c": printing("one() + ADDED + (_OPENMP > 0)", "int one(void);"),
          "sub/CMakeLists.txt": `
            rosbuild_add_library(one one.c)
            rosbuild_add_library_module(plugin one.c)
            rosbuild_add_swigpy_library(python_one wrapped one.c)
            rosbuild_add_executable(main main.c)
            target_link_libraries(main PRIVATE one)
            rosbuild_add_compile_flags(main "-DADDED=10 -DREMOVED" -Wshadow)
            rosbuild_remove_compile_flags(main -DREMOVED -Wall)
            rosbuild_add_link_flags(main -Wl,--no-such-option -Wl,-O1)
            rosbuild_remove_link_flags(main -Wl,--no-such-option)
            rosbuild_add_boost_directories()
            rosbuild_link_boost(main thread)
            rosbuild_add_openmp_flags(main)`,
        },
      }),
    );
    t.equal(await makeAndRun(ws, "p/main", [], { env }), "12");
    t.strictSame(fs.readdirSync(ws.at("p/lib")), ["_wrapped.so", "libone.a", "libone.so", "libplugin.so"]);
    t.match(commandFor(ws, "main.c"), / -O3 .*-W -Wno-unused-parameter/);
    t.notMatch(commandFor(ws, "main.c"), /REMOVED|NDEBUG/);

    const { libraries, executables } = await model(ws, "p", env);
    t.strictSame(
      libraries.map(({ name, type }) => `${name} ${type}`),
      ["one shared", "one-static static", "plugin module", "python_one swigpy"],
    );
    t.strictSame(executables, [
      {
        ...{ name: "main", sources: ["sub/main.c"], includeDirs: [], definitions: ["BOOST_CB_DISABLE_DEBUG"] },
        ...{ compileFlags: ["-DADDED=10", "-Wshadow"], linkFlags: ["-Wl,-O1"], links: ["one"], boost: ["thread"] },
        ...{ openmp: true, output: "main", testOnly: false, gtest: false },
      },
    ]);
  });

  t.test(`what only old CMake allowed, on ${version}`, async (t) => {
    const ws = rig(
      t,
      pkg("p", {
        cmake: [
          "rosbuild_add_library(p empty.c)",
          "rosbuild_add_library(p one.c)",
          "add_custom_target(shell ALL COMMAND cd .. && true)",
          'target_link_libraries(p p " m ")',
          "rosbuild_add_executable(bin/tool main.c)",
          "target_link_libraries(bin/tool p)",
          'set_target_properties(bin/tool PROPERTIES COMPILE_DEFINITIONS "A=1;B=2" SUFFIX "")',
          "add_dependencies(bin/tool p_gencpp later)",
          "add_custom_target(later COMMAND touch ${PROJECT_SOURCE_DIR}/first)",
          "add_custom_target(later COMMAND touch ${PROJECT_SOURCE_DIR}/second)",
          "add_custom_target(moving ALL COMMAND cd .. COMMAND touch made BYPRODUCTS made)",
          "get_target_property(nothing no_such_target SOURCES)",
          "get_target_property(place bin/tool LOCATION)",
          "add_custom_command(TARGET bin/tool POST_BUILD COMMAND cp ${place} ${PROJECT_SOURCE_DIR}/copy)",
          `add_definitions(-DTEXT='"abc"')`,
          "rosbuild_add_executable(test main.c)",
          'set_target_properties(test PROPERTIES COMPILE_DEFINITIONS "A=0;B=0")',
          "target_link_libraries(test p)",
        ],
        files: {
          "empty.c": "",
          "one.c": ONE,
          "main.c": printing("one() + A + B + (int) sizeof TEXT", "int one(void);"),
        },
      }),
    );
    t.equal(await makeAndRun(ws, "p/bin/tool", [], { env }), "8");
    for (const file of ["first", "second", "copy", "test", ".tsbuild~/made"]) t.ok(ws.exists(`p/${file}`), file);
    t.equal((await make(ws, ["--target", "bin/tool"], { env })).exitCode, 0);
  });

  t.test(`paths that count on the build tree being build/, on ${version}`, async (t) => {
    const ws = rig(
      t,
      pkg("p", {
        cmake: [
          "set(EXECUTABLE_OUTPUT_PATH ../bin)",
          "set(LIBRARY_OUTPUT_PATH ${CMAKE_BINARY_DIR}/../libs)",
          "rosbuild_add_library(one one.c)",
          "rosbuild_add_executable(main main.c)",
          "rosbuild_add_compile_flags(main -I../headers)",
          "add_dependencies(main one)",
          "target_link_libraries(main -L../libs -lone -Wl,-rpath,${PROJECT_SOURCE_DIR}/libs)",
        ],
        files: { "one.c": ONE, "headers/one.h": "int one(void);", "main.c": printing("one()", "#include <one.h>") },
      }),
    );
    t.equal(await makeAndRun(ws, "p/bin/main", [], { env }), "1");
    t.ok(ws.exists("p/libs/libone.so"));
  });
}

t.test("questions about packages, stacks and the machine", async (t) => {
  const ws = rig(t, {
    ...baseAndApp(),
    "stack.xml": "<stack><version>1.2.3</version></stack>",
    "helper/manifest.xml": manifest(["rosbuild"], '<rosbuild cmake_directory="${prefix}/cmake"/>'),
    "helper/cmake/greet.cmake": "set(greeting hello)",
    ...pkg("p", {
      depends: ["base", "helper"],
      cmake: [
        "rosbuild_find_ros_package(app)",
        "rosbuild_find_ros_package(absent)",
        "rosbuild_find_ros_stack(ws)",
        "rosbuild_get_stack_version(stack_version ws)",
        "rosbuild_get_package_version(package_version app)",
        "rosbuild_invoke_rospack(base asked libraries libs-only-l)",
        "rosbuild_include(helper greet)",
        "rosbuild_count_cores(cores)",
        "rosbuild_check_for_display(display)",
        "rosbuild_check_for_vm(vm)",
        "rosbuild_check_for_sse()",
        "include($ENV{ROS_ROOT}/core/rosbuild/FindPkgConfig.cmake)",
        "pkg_check_modules(GTEST_PC gtest)",
        "if(DEFINED ROSBUILD OR DEFINED CATKIN OR DEFINED absent_PACKAGE_PATH)\n message(FATAL_ERROR defined)\nendif()",
        note(
          ..."app_PACKAGE_PATH ws_STACK_PATH stack_version package_version asked_libraries greeting p_INCLUDE_DIRS p_LIBRARY_DIRS p_LIBRARIES display GTEST_PC_FOUND cores vm SSE_FLAGS".split(
            " ",
          ),
        ),
      ],
    }),
  });
  const { exitCode, stderr } = await make(ws, ["p"]);
  t.equal(exitCode, 0, stderr);
  const seen = ws.read("p/seen").split("\n");
  t.strictSame(seen.slice(0, 11), [
    ws.at("app"),
    ws.root,
    "1.2.3",
    "1.2.3",
    "base",
    "hello",
    ws.at("base/include"),
    ws.at("base/lib"),
    "base",
    "0",
    "1",
  ]);
  t.match(seen.slice(11), [/^[1-9]\d*$/, /^[01]$/, process.arch === "x64" ? "-msse3 -mfpmath=sse" : /^$/]);
});

t.test("a project keeps its own name, its toolchain file counts, and rosbuild_precompile comes first", async (t) => {
  const lines = [
    "add_custom_command(OUTPUT ${PROJECT_SOURCE_DIR}/include/made.h COMMAND cp ${PROJECT_SOURCE_DIR}/made.in ${PROJECT_SOURCE_DIR}/include/made.h)",
    "add_custom_target(made DEPENDS ${PROJECT_SOURCE_DIR}/include/made.h)",
    "add_dependencies(rosbuild_precompile made)",
    "rosbuild_add_executable(${PROJECT_NAME} main.c)",
  ];
  const ws = rig(t, {
    "p/manifest.xml": manifest(),
    "p/CMakeLists.txt": `project(Own)\nset(ROSBUILD_DONT_REDEFINE_PROJECT TRUE)\nset(ROS_COMPILE_FLAGS -DSET=100)\n${cmakeLists(...lines)}`,
    "p/made.in": "#define MADE 1",
    "p/main.c": printing("MADE + CROSS + SET", "#include <made.h>"),
    "ros/rostoolchain.cmake": "set(CMAKE_C_FLAGS_INIT -DCROSS=10)",
  });
  t.equal(await makeAndRun(ws, "p/Own", [], { env: { ROS_ROOT: ws.at("ros") } }), "111");
});

t.test("the model holds tests, definitions and downloads, and their text stays text", async (t) => {
  const ws = rig(
    t,
    pkg("p", {
      cmake: [
        "rosbuild_genmsg()",
        "rosbuild_add_gtest(test/unit t.cpp TIMEOUT 2.5)",
        "rosbuild_add_pyunit_labeled(slow test/a.py)",
        "rosbuild_add_rostest_future(test/b.test)",
        String.raw`rosbuild_add_roslaunch_check(launch "ROBOT=say \"é\" \\ =")`,
        "rosbuild_download_test_data(http://127.0.0.1:1/d.tgz data/d.tgz)",
        "rosbuild_untar_file(data/d.tgz data/d tests)",
      ],
      files: { "t.cpp": MAIN, "msg/A.msg": "", "msg/.#B.msg": "" },
    }),
  );
  t.hasStrict(await model(ws, "p"), {
    executables: [{ name: "test/unit", output: "test/unit", testOnly: true, gtest: true, links: [] }],
    tests: [
      { kind: "gtest", executable: "test/unit", timeout: 2.5, future: false },
      { kind: "pyunit", file: "test/a.py", timeout: 60, label: "slow" },
      { kind: "rostest", file: "test/b.test", future: true },
      { kind: "roslaunch-check", file: "launch", env: { ROBOT: 'say "é" \\ =' } },
    ],
    messages: ["msg/A.msg"],
    downloads: [{ url: "http://127.0.0.1:1/d.tgz", file: "data/d.tgz", testOnly: true }],
    archives: [{ file: "data/d.tgz", unpacked: "data/d", target: "tests" }],
  });
  t.match(
    (await ws.tsbuild(["model"], { cwd: "p" })).stdout,
    /^p\n {2}test executable test\/unit -> test\/unit\n {4}sources: t.cpp/,
  );
  t.notOk(ws.exists("p/msg_gen"), "showing the model builds nothing");
});
