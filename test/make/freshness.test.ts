import fs from "node:fs";
import t from "tap";
import { editor } from "../support/edits.js";
import { baseAndApp, libraryExport, make, makeAndRun, pkg, printing } from "../support/packages.js";
import { cmakeLists, manifest, rig } from "../support/rig.js";

t.test("edits in and around a dependency", async (t) => {
  const ws = rig(t, baseAndApp());
  const after = editor(t, ws, "app/app");
  t.equal(await makeAndRun(ws, "app/app"), "11");
  t.strictSame((await make(ws)).statuses, { base: "up-to-date", app: "up-to-date" });

  const header = (value) => `#ifndef BASE\n#define BASE ${value}\n#endif\nint base(void);\n`;
  await after("a header upstream", { "base/include/base.h": header(20) }, "21", "base/include/base.h changed");
  const restore = () => {
    ws.write({ "base/include/base.h": header(30) });
    fs.utimesSync(ws.at("base/include/base.h"), 1e9, 1e9);
  };
  await after("a file of the same size with an old time", restore, "31", "base/include/base.h changed");
  await after("a header that hides another", { "app/include/base.h": header(40) }, "41", "app/include/base.h is new");
  const exported = { "base/manifest.xml": manifest([], libraryExport("base", "-DBASE=50")) };
  await after("an export", exported, "51", "base/manifest.xml changed");
  await after("a deleted output", () => ws.remove("app/app"), "51", "app/app is gone");
  await after("an overwritten output", { "app/app": "#!/bin/sh" }, "51", "app/app changed");

  const asStatic = cmakeLists("rosbuild_add_library(base STATIC base.c)");
  await after("a library made static", { "base/CMakeLists.txt": asStatic }, "51", "base/lib/libbase.so is gone");
  const source = { "base/base.c": "int base(void) { return 2; }\n" };
  await after("a static library behind -l", source, "52", "base/lib/libbase.a changed");
  t.strictSame((await make(ws)).statuses, { base: "up-to-date", app: "up-to-date" });
});

t.test("whatever a CMakeLists looks at", async (t) => {
  const ws = rig(t, {
    "outside/outside.h": "#define OUTSIDE 1\n",
    ...pkg("p", {
      cmake: [
        "include(settings.cmake)",
        "include_directories(../outside)",
        "file(GLOB_RECURSE sources src/*.c)",
        "list(LENGTH sources count)",
        "file(STRINGS number.txt number)",
        "set(marked 0)",
        "if(EXISTS ${PROJECT_SOURCE_DIR}/marker)",
        "  set(marked 1)",
        "endif()",
        "rosbuild_find_ros_package(optional)",
        "list(LENGTH optional_PACKAGE_PATH found)",
        "add_definitions(-DSUM=${setting}+${count}+${number}+${marked}+${found}+0$ENV{EXTRA})",
        "rosbuild_add_executable(p ${sources})",
      ],
      files: {
        "settings.cmake": "set(setting 0)",
        "number.txt": "0",
        "src/main.c": printing("OUTSIDE + SUM", "#include <outside.h>"),
      },
    }),
  });
  const after = editor(t, ws, "p/p");
  t.equal(await makeAndRun(ws, "p/p"), "2");
  t.strictSame((await make(ws)).statuses, { p: "up-to-date" });
  await after(
    "a header outside any package",
    { "outside/outside.h": "#define OUTSIDE 2\n" },
    "3",
    "outside/outside.h changed",
  );
  await after("an included file", { "p/settings.cmake": "set(setting 1)" }, "4", "p/settings.cmake changed");
  await after("a new file under a glob", { "p/src/sub/new.c": "int x;" }, "5", "p/src/sub/new.c is new");
  await after("a file that is read", { "p/number.txt": "1" }, "6", "p/number.txt changed");
  await after("a file that is tested for", { "p/marker": "" }, "7", "p/marker is new");
  await after("a package that is looked for", { "optional/manifest.xml": manifest() }, "8", "the package optional");
  await after("a variable", {}, "9", "the environment variable EXTRA changed", { env: { EXTRA: "1" } });
});

t.test("commands are run again, since nothing else can tell their result", async (t) => {
  const ws = rig(t, {
    "a.txt": "1",
    "b.txt": "10",
    "flags/manifest.xml": manifest([], '<cpp cflags="-DA=`cat ${prefix}/../a.txt`"/>'),
    ...pkg("p", {
      depends: ["flags"],
      cmake: [
        "execute_process(COMMAND cat ${PROJECT_SOURCE_DIR}/../b.txt OUTPUT_VARIABLE b)",
        "add_definitions(-DB=${b})",
        "rosbuild_add_executable(p p.c)",
      ],
      files: { "p.c": printing("A + B") },
    }),
  });
  const after = editor(t, ws, "p/p");
  t.equal(await makeAndRun(ws, "p/p"), "11");
  t.match((await make(ws)).statuses, { p: "up-to-date" });
  await after("a backquoted export", { "a.txt": "2" }, "12", "the flags that its dependencies export changed");
  await after("execute_process", { "b.txt": "20" }, "22", "p/CMakeLists.txt:4 runs a command");
});

t.test("nothing of an earlier configure lingers", async (t) => {
  const lines = (value, name) => [
    `set(VALUE ${value} CACHE STRING "")`,
    "add_definitions(-DVALUE=${VALUE})",
    `rosbuild_add_executable(${name} p.c)`,
  ];
  const ws = rig(t, pkg("p", { cmake: lines(1, "old"), files: { "p.c": printing("VALUE") } }));
  t.equal(await makeAndRun(ws, "p/old"), "1");
  ws.write({ "p/CMakeLists.txt": cmakeLists(...lines(2, "new")) });
  t.equal(await makeAndRun(ws, "p/new"), "2");
  t.notOk(ws.exists("p/old"), "a removed target loses its output");
});

t.test("an edit made while the compiler runs is not lost", async (t) => {
  const edit = 'COMMAND sh -c "test ! -e next.c || mv next.c p.c" WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} VERBATIM';
  const ws = rig(
    t,
    pkg("p", {
      cmake: ["rosbuild_add_executable(p p.c)", `add_custom_command(TARGET p POST_BUILD ${edit})`],
      files: { "p.c": printing("1"), "next.c": printing("2") },
    }),
  );
  t.equal(await makeAndRun(ws, "p/p"), "2");
});
