// A build after an edit gives what a clean one would, whatever earlier builds have left behind. Then it rests.
import t from "tap";
import { checkSettled } from "../support/edits.js";
import { make, makeAndRun, pkg, printing } from "../support/packages.js";
import { cmakeLists, rig } from "../support/rig.js";

const program = ["include_directories(${CMAKE_BINARY_DIR} fallback)", "rosbuild_add_executable(p p.c)"];
const source = { "p.c": printing("VALUE", "#include <value.h>"), "fallback/value.h": "#define VALUE 0\n" };
const generating = (command) => [
  `add_custom_command(OUTPUT value.h ${command} VERBATIM)`,
  "add_custom_target(header DEPENDS value.h)",
  ...program,
  "add_dependencies(p header)",
];

const writers = {
  "CMake code": ['file(WRITE ${CMAKE_BINARY_DIR}/value.h "#define VALUE 1")', ...program],
  "a custom command": generating("COMMAND cp ../one.in value.h"),
};
for (const [writer, cmake] of Object.entries(writers)) {
  t.test(`a header that ${writer} no longer writes`, async (t) => {
    const ws = rig(t, pkg("p", { cmake, files: { ...source, "one.in": "#define VALUE 1\n" } }));
    t.equal(await makeAndRun(ws, "p/p"), "1");
    ws.write({ "p/CMakeLists.txt": cmakeLists(...program) });
    t.equal(await makeAndRun(ws, "p/p"), "0");
    await checkSettled(t, ws);
  });
}

t.test("CMake code that skips work whose result is there", async (t) => {
  const guarded = (name) => [
    "if(NOT EXISTS ${CMAKE_BINARY_DIR}/value.h)",
    `  execute_process(COMMAND cp \${PROJECT_SOURCE_DIR}/${name} \${CMAKE_BINARY_DIR}/value.h)`,
    "endif()",
    ...program,
  ];
  const files = { ...source, "one.in": "#define VALUE 1\n", "two.in": "#define VALUE 2\n" };
  const ws = rig(t, pkg("p", { cmake: guarded("one.in"), files }));
  t.equal(await makeAndRun(ws, "p/p"), "1");
  for (const round of ["second", "third"]) t.strictSame((await make(ws)).statuses, { p: "up-to-date" }, round);
  ws.write({ "p/CMakeLists.txt": cmakeLists(...guarded("two.in")) });
  t.equal(await makeAndRun(ws, "p/p"), "2");
});

t.test("a header that is configured again with the same content compiles nothing", async (t) => {
  const cmake = ["configure_file(one.in value.h)", ...program];
  const ws = rig(t, pkg("p", { cmake, files: { ...source, "one.in": "#define VALUE 1\n" } }));
  await make(ws);
  ws.write({ "p/CMakeLists.txt": cmakeLists(...cmake, "# A comment.") });
  await make(ws);
  t.match(ws.read("p/build/tsbuild/build.log"), "Configuring done");
  t.notMatch(ws.read("p/build/tsbuild/build.log"), "Building C object");
  await ws.exec(["ln", "p/p.c", "second-name.c"]);
  await checkSettled(t, ws);
});

t.test("a command that looks over a folder which later steps write in", async (t) => {
  const cmake = [
    ...generating('COMMAND sh -c "ls .. > /dev/null && cp ../one.in value.h"'),
    "add_custom_command(TARGET p POST_BUILD COMMAND cp ../one.in ../copy COMMAND chmod +x ../one.in)",
  ];
  const ws = rig(t, pkg("p", { cmake, files: { ...source, "one.in": "#define VALUE 1\n" } }));
  t.notMatch((await make(ws)).stderr, "never settles");
  await checkSettled(t, ws);
});

for (const [title, args] of Object.entries({
  Ninja: [],
  Make: ["--cmake-args", "-G 'Eclipse CDT4 - Unix Makefiles'"],
})) {
  t.test(`an early line of a command reads a file and a variable, under ${title}`, async (t) => {
    const script =
      'import os\nNAMES = ["COLOR_DEPTH"]\nprint("#define VALUE", open("../n").read(), "+", os.environ[NAMES[0]])\n';
    const cmake = generating('COMMAND sh -c "python3 ../write.py > draft" COMMAND cp draft value.h');
    const ws = rig(t, pkg("p", { cmake, files: { ...source, n: "1", "write.py": script } }));
    const build = (depth) => makeAndRun(ws, "p/p", args, { env: { COLOR_DEPTH: depth } });
    t.equal(await build("10"), "11");
    ws.write({ "p/n": "2" });
    t.equal(await build("10"), "12");
    t.equal(await build("20"), "22");
  });
}

t.test("a workspace that lies in a folder which tsbuild otherwise passes over", async (t) => {
  const dir = "build/tsbuild/p";
  const ws = rig(t, pkg(dir, { cmake: program, files: source }));
  const options = { cwd: dir, env: { ROS_HOME: ws.root, ROS_PACKAGE_PATH: ws.at(dir) } };
  t.equal(await makeAndRun(ws, `${dir}/p`, [], options), "0");
  ws.write({ [`${dir}/fallback/value.h`]: "#define VALUE 1\n" });
  t.equal(await makeAndRun(ws, `${dir}/p`, [], options), "1");
});
