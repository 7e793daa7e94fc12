import fg from "fast-glob";
import t from "tap";
import { libraryExport, MAIN, make, noRos, pkg } from "../support/packages.js";
import { plainPackage } from "../support/projects.js";
import { rig } from "../support/rig.js";

const APP = "rosbuild_add_executable(app app.c)";
const app = (text, cmake = [], files = {}, depends = []) => ({
  depends,
  cmake: [...cmake.filter((line) => !/\(app /.test(line)), APP, ...cmake.filter((line) => /\(app /.test(line))],
  files: { "app.c": `${text}\n${MAIN}`, ...files },
});

/** Each builds, though something in it looks missing. */
const SOUND = {
  base: {
    exports: libraryExport("renamed", "`echo -DBASE`"),
    cmake: ["rosbuild_add_library(base base.c)", "set_target_properties(base PROPERTIES OUTPUT_NAME renamed)"],
    files: { "base.c": "int base;", "include/base/base.h": "#ifndef BASE\n#include <unbased.h>\n#endif" },
  },
  user: app("#include <base/base.h>", [], {}, ["base"]),
  conditional: app(
    '#ifdef _WIN32\n#include <windows.h>\n#endif\n#if 0\n#include "old.h"\n#endif\n/*\n#include <no.h> */\n// #include <nor.h>\n#ifndef ON\n#include <off.h>\n#endif',
    [
      "add_definitions(-DON)",
      'option(CUDA "" OFF)\nif(CUDA OR APPLE)\nfind_package(CUDAToolkit REQUIRED)\nadd_executable(gpu gpu.c)\nendif()',
      "find_library(OPT nonesuch)\nif(OPT)\nlink_libraries(${OPT})\nendif()",
      "find_package(Nonesuch QUIET)\nif(Nonesuch_FOUND)\nadd_executable(more more.c)\nendif()",
      "rosbuild_add_executable(old EXCLUDE_FROM_ALL old.c)",
    ],
    { "old.c": "#include <gone.h>" },
  ),
  written: {
    cmake: [
      "configure_file(config.h.in config.h)",
      "include_directories(${CMAKE_BINARY_DIR})",
      "add_custom_command(OUTPUT made.c COMMAND ${CMAKE_COMMAND} -E touch made.c)",
      "rosbuild_add_executable(app app.c made.c)",
    ],
    files: { "config.h.in": "#define X", "app.c": `#include "config.h"\n#ifndef X\n#include <x.h>\n#endif\n${MAIN}` },
  },
  remedied: app("#include <xlocale.h>", ["rosbuild_link_boost(app signals)"]),
  carrier: app("", ["target_link_libraries(app ${PROJECT_SOURCE_DIR}/third/lib/libthird.so)"], {
    "third/CMakeLists.txt":
      "cmake_minimum_required(VERSION 3.5)\nproject(third C)\nset(LIBRARY_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/lib)\nadd_library(third SHARED t.c)\nadd_executable(demo demo.c)",
    "third/t.c": "int t;",
    "third/demo.c": "#include <gone.h>",
  }),
  asked: app(
    "#include <deep.h>",
    [
      "execute_process(COMMAND echo ${PROJECT_SOURCE_DIR}/far OUTPUT_VARIABLE D OUTPUT_STRIP_TRAILING_WHITESPACE)",
      "include_directories(${D})",
    ],
    { "far/deep.h": "" },
  ),
  mixed: app("#include <plain.h>", [], {}, ["plain"]),
};

/** Each fails, and doctor's error must say this. */
const BROKEN = {
  header: [
    app('#include "own.h"', [], { "own.h": "#ifndef H\n#define H\n#include <acme/arm.h>\n#endif" }),
    /own\.h:3 .*acme\/arm\.h/,
  ],
  chosen: [app("#ifdef USE\n#include <acme/leg.h>\n#endif", ["add_definitions(-DUSE)"]), /acme\/leg\.h/],
  undeclared: [app("#include <base/base.h>"), /belongs to base/],
  message: [app("#include <base/Pose.h>", [], {}, ["base"]), /no msg\/Pose\.msg/],
  field: [{ cmake: ["rosbuild_genmsg()"], files: { "msg/A.msg": "Lost b" } }, /Lost/],
  file: [
    app("", ["set(SDK ${PROJECT_SOURCE_DIR}/sdk)", "target_link_libraries(app ${SDK}/libsensor.so)"]),
    /sdk\/libsensor\.so/,
  ],
  name: [app("", ["target_link_libraries(app m gomp nonesuch)"]), /library nonesuch/],
  looped: [
    {
      cmake: [
        "macro(tool n)\nrosbuild_add_executable(${n} src/${n}.c)\nendmacro()",
        "foreach(each a b)\ntool(${each})\nendforeach()",
      ],
      files: { "src/a.c": MAIN },
    },
    /src\/b\.c/,
  ],
  sought: [app("", ["find_library(L acme PATHS /opt/acme)", "target_link_libraries(app ${L})"]), /library acme/],
  module: [
    app("", ["list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)", "find_package(Acme REQUIRED)"], {
      "cmake/FindAcme.cmake":
        "find_path(ACME_DIR acme.h)\nfind_package_handle_standard_args(Acme DEFAULT_MSG ACME_DIR)",
    }),
    /CMake package Acme/,
  ],
  version: [
    app("", ["find_package(Boost 9.1 QUIET)", 'if(NOT Boost_FOUND)\nmessage(FATAL_ERROR "No Boost")\nendif()']),
    /Boost 9\.1, and the installed 1\./,
  ],
  machine: [
    app("", ["if(CMAKE_SIZEOF_VOID_P GREATER 2 AND CMAKE_CXX_COMPILER_ID)\nlink_libraries(wide)\nendif()"]),
    /library wide/,
  ],
  empty: [{ cmake: ["file(GLOB S src/*.c)", "rosbuild_add_executable(app ${S})"] }, /no sources/i],
  submodule: [app("", ["add_subdirectory(vendor)"]), /vendor\/CMakeLists\.txt/],
};

t.test("doctor, with and without --configure, has an error for just the packages that fail to build", async (t) => {
  const ws = rig(t, {
    ...Object.assign({}, ...Object.entries(SOUND).map(([name, files]) => pkg(name, files))),
    ...Object.assign({}, ...Object.entries(BROKEN).map(([name, [files]]) => pkg(name, files))),
    ...plainPackage("plain", { cmake: ["install(FILES plain.h DESTINATION include)"], files: { "plain.h": "" } }),
  });
  const env = { ...noRos, TSBUILD_BUILD_DIR: ws.at("../builds") };
  const listing = () => fg.sync("**", { cwd: ws.at(".."), dot: true, onlyFiles: false }).sort();
  const before = listing();
  for (const options of [[], ["--configure"]]) {
    const { findings } = JSON.parse((await ws.tsbuild(["doctor", "--json", ...options], { env })).stdout);
    const errorsOf = (name) =>
      findings
        .filter(({ severity, file }) => severity !== "note" && file?.startsWith(ws.at(name) + "/"))
        .map(({ severity, file, line, message }) => `${severity} ${file}:${line} ${message}`);
    t.strictSame([...Object.keys(SOUND), "plain"].flatMap(errorsOf), [], `sound, with [${options}]`);
    for (const [name, [, cause]] of Object.entries(BROKEN)) {
      t.match(
        errorsOf(name)
          .filter((each) => each.startsWith("error"))
          .join("\n"),
        cause,
        `${name}, with [${options}]`,
      );
    }
  }
  t.strictSame(listing(), before);

  const { statuses } = await make(ws, ["-k"], { env });
  t.strictSame(
    Object.keys(statuses)
      .filter((name) => statuses[name] !== "built")
      .sort(),
    Object.keys(BROKEN).sort(),
  );
});

t.test("plain doctor runs nothing of a package's, and says what it could not check", async (t) => {
  const ws = rig(t);
  const mark = (name) => `touch ${ws.at(name)}`;
  ws.write({
    ...pkg("base", {
      exports: `<cpp cflags="\`${mark("by-export")}\`"/>`,
      files: { Makefile: `all:\n\t${mark("by-make")}\n` },
    }),
    ...pkg(
      "p",
      app(
        "#ifdef A\n#include <a.h>\n#endif",
        [
          `execute_process(COMMAND ${mark("by-cmake")})`,
          `file(WRITE ${ws.at("by-file")} "")`,
          "add_definitions(-B${PROJECT_SOURCE_DIR}/ -wrapper ${PROJECT_SOURCE_DIR}/cc1)",
          "set(Own_DIR ${PROJECT_SOURCE_DIR})\nfind_package(Own REQUIRED)",
          "macro(again)\nagain()\nagain()\nendmacro()\nif(CMAKE_CROSSCOMPILING)\nagain()\nendif()",
        ],
        {
          cc1: `#!/bin/sh\n${mark("by-compiler")}`,
          "OwnConfig.cmake": `execute_process(COMMAND ${mark("by-config")})`,
        },
        ["base"],
      ),
    ),
  });
  const { stdout, exitCode } = await ws.tsbuild(["doctor"], { cwd: "p" });
  t.strictSame([exitCode, fg.sync("by-*", { cwd: ws.root })], [0, []]);
  t.match(stdout, "Not checked: what a hand-written Makefile does (base)");
  t.match(stdout, "Not checked: find_package(Own)");
  t.notMatch(stdout, "nothing stands in the way");
});

t.test("build tools that cannot start are an error", async (t) => {
  const broken = "#!/bin/sh\nexit 127\n";
  const ws = rig(t, { ...pkg("p", app("")), "../bin/ninja": broken, "../bin/make": broken });
  const env = { PATH: `${ws.at("../bin")}:${ws.env.PATH}`, TSBUILD_NINJA: ws.at("../bin/ninja") };
  t.match(await ws.tsbuild(["doctor"], { env }), {
    exitCode: 1,
    stdout: /error: no Ninja starts, and .*make --version/,
  });
});
