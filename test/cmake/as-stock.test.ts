// Each workspace is built by stock rosbuild and by tsbuild, and its programs must print the same.
import t from "tap";
import { cmakes, make, pkg } from "../support/packages.js";
import { rig } from "../support/rig.js";
import { stockBuild } from "./stock-build.js";

/** A program that prints what each macro expands to, then runs some statements. */
const showing = (macros, { before = "", run = "" } = {}) => `#include <stdio.h>
  ${before}
  #define TEXT(...) #__VA_ARGS__
  #define VALUE(name) TEXT(name)
  int main() { ${macros.map((name) => `puts("${name}=" VALUE(${name}));`).join("\n")} ${run} return 0; }`;
const announcing = (name) =>
  `#include <stdio.h>\n__attribute__((constructor)) static void start(void) { puts("${name} is here"); }`;
const returning = (name, value) => `int ${name}(void) { return ${value}; }\n`;

async function compare(t, files, order, programs, lines) {
  const outputOf = async (ws) => {
    const outputs = [];
    for (const argv of programs) outputs.push((await ws.exec(argv)).all.replaceAll(ws.root, ""));
    return outputs.join("\n").split("\n");
  };
  const theirs = rig(t, files);
  await stockBuild(theirs, ...order);
  const wanted = await outputOf(theirs);
  t.strictSame(
    lines.filter((line) => !wanted.includes(line)),
    [],
    "stock does what the test is about",
  );
  for (const [version, TSBUILD_CMAKE] of Object.entries(cmakes)) {
    const ours = rig(t, files);
    const { exitCode, stderr, packages } = await make(ours, [], { env: { TSBUILD_CMAKE } });
    t.equal(exitCode, 0, stderr);
    t.strictSame(await outputOf(ours), wanted, version);
    t.strictSame(
      Object.values(packages).flatMap(({ remedies }) => remedies),
      [],
    );
    const again = await make(ours, [], { env: { TSBUILD_CMAKE } });
    t.strictSame([...new Set(Object.values(again.statuses))], ["up-to-date"], again.stderr);
  }
}

t.test("policies, and what catkin leaves behind", async (t) => {
  const files = pkg("p", {
    files: {
      "CMakeLists.txt": `cmake_minimum_required(VERSION 2.4.6)
        include($ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake)
        add_definitions(-DEARLY="bare")
        rosbuild_init()
        option(FAST "" ON)
        if(\${FAST})
          add_definitions(-DBRANCH=taken)
        endif()
        add_definitions(-DQUOTED="a b" -DESCAPED=\\"c\\")
        check_cxx_compiler_flag(-Wall HAS_WALL)
        ProcessorCount(cores)
        set(names a b)
        list_append_unique(names b c)
        list_append_deduplicate(names a)
        string(REPLACE ";" "" names "\${names}")
        add_definitions(-DHAS_WALL=\${HAS_WALL} -DNAMES=\${names} -DPYTHON=\${PYTHON_VERSION_MAJOR}.\${PYTHON_VERSION_MINOR})
        set_property(DIRECTORY PROPERTY COMPILE_DEFINITIONS_RELWITHDEBINFO OF_FOLDER=1)

        add_library(plain plain.c)
        add_library(beside STATIC beside.c)
        link_directories(prebuilt)
        set_target_properties(beside PROPERTIES ARCHIVE_OUTPUT_DIRECTORY \${PROJECT_SOURCE_DIR}/prebuilt)
        add_library(named STATIC named.c)
        add_custom_command(OUTPUT moved.c COMMAND cd ../relative && touch empty COMMAND cp ../relative/empty moved.c)
        add_custom_command(OUTPUT spelt.c COMMAND touch spelt.c WORKING_DIRECTORY \${PROJECT_SOURCE_DIR}/build)
        rosbuild_add_executable(app app.c app.cpp moved.c spelt.c)
        set_property(TARGET app APPEND PROPERTY INCLUDE_DIRECTORIES ../relative)
        set_target_properties(app PROPERTIES OUTPUT_NAME renamed COMPILE_DEFINITIONS_DEBUG OF_OTHER_TYPE=1)
        add_dependencies(app beside named)
        target_link_libraries(app plain -lbeside -lnamed Threads::Threads)
        target_link_libraries(app PRIVATE dl)
        add_custom_target(other)
        target_link_libraries(other m)
        add_custom_command(TARGET absent POST_BUILD COMMAND false)
        add_subdirectory(sub)

        get_target_property(APP app LOCATION)
        get_target_property(PLAIN plain LOCATION)
        get_target_property(BESIDE beside LOCATION_Debug)
        get_filename_component(FOLDER \${APP} PATH)
        file(WRITE \${PROJECT_SOURCE_DIR}/places "\${APP} \${PLAIN} \${BESIDE} \${FOLDER}")
        add_custom_command(TARGET app POST_BUILD COMMAND cp \${APP} \${PROJECT_SOURCE_DIR}/bin)`,
      "plain.c": returning("plain", 1),
      "beside.c": returning("beside", 2),
      "named.c": returning("named", 4),
      "relative/relative.h": "#define RELATIVE 1",
      "app.cpp": "",
      "app.c": showing(
        "EARLY BRANCH QUOTED ESCAPED HAS_WALL NAMES PYTHON OF_FOLDER OF_OTHER_TYPE RELATIVE ROS_BUILD_SHARED_LIBS NDEBUG".split(
          " ",
        ),
        {
          before: "#include <relative.h>\nint plain(void), beside(void), named(void);",
          run: 'printf("%d", plain() + beside() + named());',
        },
      ),
      "sub/CMakeLists.txt":
        "rosbuild_add_executable(below below.c)\nrosbuild_add_compile_flags(below -I../../relative)",
      "sub/below.c": showing(["RELATIVE", "BRANCH"], { before: "#include <relative.h>" }),
    },
  });
  const programs = [["p/bin/renamed"], ["p/below"], ["cat", "p/places"], ["ls", "p/lib"]];
  await compare(t, files, ["p"], programs, ["EARLY=bare", 'QUOTED="a b"', "NAMES=bca", "7", "libplain.so"]);
});

t.test("exported archives, pairs of flags, and build/", async (t) => {
  const cflags = "-I${prefix}/build -isystem ${prefix}/build/system -include ${prefix}/build/forced.h -include stdio.h";
  const lflags = [
    "${prefix}/lib/libdriver.a ${prefix}/build/libbuilt.a -L${prefix}/build -lshared",
    "-Wl,-rpath -Wl,/nowhere -Wl,-rpath -Wl,${prefix}/build -Xlinker --defsym -Xlinker one=1 -Xlinker --defsym -Xlinker two=2",
  ].join(" ");
  const header = (file, text) => `file(WRITE \${PROJECT_BINARY_DIR}/${file} "#define ${text}")`;
  const files = {
    ...pkg("d", {
      exports: `<cpp cflags="${cflags}" lflags="${lflags}"/><rosbuild cmake_directory="\${prefix}/build"/>`,
      cmake: [
        "add_library(driver STATIC driver.c)",
        "add_library(built STATIC built.c)",
        "add_library(shared shared.c)",
        "set_target_properties(built shared PROPERTIES ARCHIVE_OUTPUT_DIRECTORY . LIBRARY_OUTPUT_DIRECTORY .)",
        header("made.h", "MADE fresh"),
        header("system/system.h", "SYSTEM 1"),
        header("forced.h", "FORCED 1"),
        'file(WRITE ${PROJECT_BINARY_DIR}/module.cmake "add_definitions(-DMODULE=1)")',
      ],
      files: {
        "driver.c": announcing("driver"),
        "built.c": announcing("built"),
        "shared.c": returning("shared", 3),
        "build/made.h": "#define MADE stale",
        "build/committed.h": "#define COMMITTED 1",
      },
    }),
    ...pkg("p", {
      depends: ["d", "rosbuild"],
      cmake: [
        "rosbuild_include(d module)",
        header("own.h", "OWN fresh"),
        header("flagged/flagged.h", "FLAGGED 1"),
        "include_directories(${PROJECT_SOURCE_DIR}/build)",
        'set(CMAKE_C_FLAGS "-I${PROJECT_SOURCE_DIR}/build/flagged")',
        "link_directories(${PROJECT_BINARY_DIR}/../build//libs)",
        "add_library(own STATIC own.c)",
        "set_target_properties(own PROPERTIES ARCHIVE_OUTPUT_DIRECTORY libs)",
        "add_custom_command(OUTPUT more.c COMMAND cp ${PROJECT_SOURCE_DIR}/more.in more.c)",
        "add_custom_target(more DEPENDS more.c)",
        "rosbuild_add_executable(app app.c ${PROJECT_SOURCE_DIR}/build/more.c)",
        "add_dependencies(app own more)",
        "target_link_libraries(app -lown)",
      ],
      files: {
        "build/own.h": "#define OWN stale",
        "own.c": returning("own", 4),
        "more.in": returning("more", 5),
        "app.c": showing("MADE COMMITTED SYSTEM FORCED MODULE OWN FLAGGED".split(" "), {
          before: `${["made", "committed", "system", "own", "flagged"].map((name) => `#include <${name}.h>\n`).join("")}
            int shared(void), own(void), more(void);`,
          run: 'printf("%d", shared() + own() + more());',
        }),
      },
    }),
  };
  files["d/manifest.xml"] = files["d/manifest.xml"].replace("<export>", '<depend package="rosbuild"/><export>');
  await compare(
    t,
    files,
    ["d", "p"],
    [["p/app"]],
    ["driver is here", "built is here", "MADE=fresh", "OWN=fresh", "12"],
  );
});
