// What CMake looks at while it configures, beyond the files that it is given.
import fs from "node:fs";
import t from "tap";
import { checkSettled, editor } from "../support/edits.js";
import { cmakes, make, makeAndRun, pkg, printing } from "../support/packages.js";
import { manifest, rig } from "../support/rig.js";

const pc = (value) => `Name: part\nDescription: A part\nVersion: 1\nCflags: -DPART=${value}\n`;
const script = (value) => `#!/bin/sh\necho ${value}\n`;

for (const [name, cmake] of Object.entries(cmakes)) {
  t.test(`what ${name} searches for`, async (t) => {
    const ws = rig(t, {
      "late/bin/tool": script(2),
      "late/lib/pkgconfig/part.pc": pc(0),
      "early/bin/other": script(0),
      ...pkg("p", {
        cmake: [
          "macro(count name)",
          "  file(GLOB found ${ARGN})",
          "  list(LENGTH found ${name})",
          "endmacro()",
          "count(notes ${PROJECT_SOURCE_DIR}/*/*.note)",
          "find_program(TOOL tool)",
          "file(STRINGS ${TOOL} line REGEX echo)",
          'string(REPLACE "echo " "" tool "${line}")',
          "find_path(EXTRA extra.h PATHS ../late PATH_SUFFIXES include/extra)",
          "if(EXTRA)",
          "  add_definitions(-include ${EXTRA}/extra.h)",
          "else()",
          "  add_definitions(-DEXTRA=0)",
          "endif()",
          "set(config 0)",
          "find_package(Gadget QUIET CONFIG)",
          "find_package(PkgConfig)",
          "pkg_check_modules(PART part)",
          "include(CheckIncludeFile)",
          "set(CMAKE_REQUIRED_INCLUDES ${PROJECT_SOURCE_DIR}/../late)",
          "check_include_file(checked.h CHECKED)",
          "add_subdirectory(empty)",
          "configure_file(value.h.in ${PROJECT_SOURCE_DIR}/include/value.h)",
          "add_definitions(${PART_CFLAGS} -DSUM=${notes}+${tool}+${config}+0${CHECKED})",
          "rosbuild_add_executable(p p.c)",
        ],
        files: {
          "empty/CMakeLists.txt": "# Nothing yet.\n",
          "value.h.in": "#define VALUE 0\n",
          "p.c": printing("SUM + EXTRA + PART + VALUE", "#include <value.h>"),
        },
      }),
    });
    const env = {
      TSBUILD_CMAKE: cmake,
      PATH: `${ws.at("early/bin")}:${ws.at("late/bin")}:${ws.env.PATH}`,
      PKG_CONFIG_PATH: ws.at("late/lib/pkgconfig"),
      CMAKE_PREFIX_PATH: `${ws.at("early")}:${ws.at("late")}`,
    };
    const after = editor(t, ws, "p/p", { env });
    t.equal(await makeAndRun(ws, "p/p", [], { env }), "2");
    await checkSettled(t, ws, { env });

    await after("a glob in a macro", { "p/doc/a.note": "" }, "3", "p/doc/a.note is new");
    await after("a program that comes first", { "early/bin/tool": script(3) }, "4", "early/bin/tool is new");
    const header = { "late/include/extra/extra.h": "#define EXTRA 1\n" };
    await after("a header that was not found", header, "5", "late/include/extra/extra.h is new");
    const config = { "late/lib/cmake/Gadget-2/GadgetConfig.cmake": "set(config 1)" };
    await after("a package that was not found", config, "6", "late/lib/cmake/Gadget-2/GadgetConfig.cmake is new");
    await after("a .pc file", { "late/lib/pkgconfig/part.pc": pc(1) }, "7", "late/lib/pkgconfig/part.pc changed");
    await after("what a check compiles", { "late/checked.h": "" }, "8", "late/checked.h is new");
    const filled = { "p/empty/CMakeLists.txt": "set(config 2 PARENT_SCOPE)" };
    await after("a CMakeLists that had no command", filled, "9", "p/empty/CMakeLists.txt changed");
    await after("a configured file", () => ws.remove("p/include/value.h"), "9", "p/include/value.h is gone");
    await checkSettled(t, ws, { env });
  });
}

t.test("a toolchain file, what it includes, and the compiler that it names", async (t) => {
  const compiler = (value) => `#!/bin/sh\nexec gcc -DWRAPPED=${value} "$@"\n`;
  const ws = rig(t, {
    "cross/cc": compiler(1),
    "cross/flags.cmake": 'set(CMAKE_C_FLAGS_INIT "-DBOARD=10")',
    ...pkg("p", { cmake: ["rosbuild_add_executable(p p.c)"], files: { "p.c": printing("WRAPPED + BOARD") } }),
  });
  ws.write({
    "cross/toolchain.cmake": `set(CMAKE_C_COMPILER ${ws.at("cross/cc")})\ninclude(${ws.at("cross/flags.cmake")})`,
    "p/Makefile": `EXTRA_CMAKE_FLAGS = -DCMAKE_TOOLCHAIN_FILE=${ws.at("cross/toolchain.cmake")}\ninclude $(shell rospack find mk)/cmake.mk\n`,
  });
  const after = editor(t, ws, "p/p");
  t.equal(await makeAndRun(ws, "p/p"), "11");
  await after("the flags", { "cross/flags.cmake": 'set(CMAKE_C_FLAGS_INIT "-DBOARD=20")' }, "21", "cross/flags.cmake");
  await after("the compiler", { "cross/cc": compiler(2) }, "22", "cross/cc changed");
  await checkSettled(t, ws);
});

t.test("what cannot be known is configured again, and named", async (t) => {
  const ws = rig(t, {
    ...pkg("clock", { cmake: ["string(TIMESTAMP now)"] }),
    "plain/manifest.xml": manifest(),
    "plain/CMakeLists.txt": "cmake_minimum_required(VERSION 3.10)\nproject(plain NONE)\n",
  });
  await make(ws);
  const { packages } = await make(ws, ["--dry-run"]);
  t.match(packages.clock, { status: "would-build", reasons: ["clock/CMakeLists.txt:4 uses the clock"] });
  t.equal(packages.plain.status, "up-to-date");
});

t.test("a recursive glob over the package sees neither our folders nor its own outputs as news", async (t) => {
  const ws = rig(
    t,
    pkg("p", {
      cmake: [
        "set(EXECUTABLE_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/bin)",
        "file(GLOB_RECURSE everything ${PROJECT_SOURCE_DIR}/*)",
        "file(GLOB_RECURSE sources *.c)",
        "include_directories(. build)",
        "rosbuild_add_executable(p ${sources})",
      ],
      files: { "p.c": printing("1") },
    }),
  );
  t.equal(await makeAndRun(ws, "p/bin/p"), "1");
  await checkSettled(t, ws);
  fs.appendFileSync(ws.at("p/p.c"), "\n");
  t.match((await make(ws)).statuses, { p: "built" });
  await checkSettled(t, ws);
});
