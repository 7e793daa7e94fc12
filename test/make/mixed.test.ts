import fs from "node:fs";
import t from "tap";
import { cmakes, filesBelow, make, MAIN, pkg, printing } from "../support/packages.js";
import { catkinPackage, packageXml, plainPackage } from "../support/projects.js";
import { rig } from "../support/rig.js";

const withRos = { env: { TSBUILD_PREFIXES: undefined } };

const wet = (value, more = {}) =>
  catkinPackage("wet", {
    cmake: ["catkin_package(INCLUDE_DIRS include LIBRARIES wet)", "add_library(wet wet.c)"],
    files: { "include/wet.h": "int wet(void);\n", "wet.c": `int wet(void) { return ${value}; }\n` },
    ...more,
  });
const plain = (...lines) =>
  plainPackage("plain", {
    cmake: [
      "add_library(odd_name SHARED plain.c)",
      "install(TARGETS odd_name DESTINATION lib)",
      "install(DIRECTORY include/ DESTINATION include)",
      ...lines,
    ],
    files: {
      "include/plain.h": "#define PLAIN 100\nint plain(void);\n",
      "plain.c": "int plain(void) { return 10; }\n",
    },
  });
const user = (depends, expression) =>
  pkg("user", {
    depends,
    cmake: ["rosbuild_add_executable(app app.c)"],
    files: { "app.c": printing(expression, depends.map((name) => `#include <${name}.h>`).join("\n")) },
  });

async function output(ws, options = withRos) {
  const built = await make(ws, [], options);
  return built.exitCode === 0 ? (await ws.tsbuild(["run", "user", "app"], options)).all : built.stderr;
}

t.test("all three kinds build in one graph, rest, and follow each edit", async (t) => {
  const ws = rig(t, { ...wet(1), ...plain(), ...user(["wet", "plain"], "wet() + plain() + PLAIN") });
  const sources = () => ["wet", "plain"].map((name) => fs.readdirSync(ws.at(name), { recursive: true }).sort());
  const before = sources();
  t.equal(await output(ws), "111");
  t.match((await make(ws, [], withRos)).statuses, { plain: "up-to-date", wet: "up-to-date", user: "up-to-date" });
  t.match(await make(ws, [], { ...withRos, cwd: "wet" }), { statuses: { wet: "up-to-date" } });
  t.strictSame(sources(), before, "nothing is written among their sources");

  // CMake's install would take a file with the same time for the same file.
  const { atime, mtime } = fs.statSync(ws.at("plain/include/plain.h"));
  ws.write({ ...wet(2), "plain/include/plain.h": "#define PLAIN 200\nint plain(void);\n" });
  fs.utimesSync(ws.at("plain/include/plain.h"), atime, mtime);
  t.equal(await output(ws), "212");
  t.equal((await make(ws, [], withRos)).statuses.user, "up-to-date");

  ws.remove("plain/include/plain.h");
  t.match(await output(ws), /plain\.h/, "a header that is gone is no longer installed");

  t.match(await ws.tsbuild(["clean", "--all"]), { stdout: "3 packages cleaned" });
  t.strictSame(fs.readdirSync(ws.env.TSBUILD_BUILD_DIR), []);
});

t.test("a plain CMake package installs nothing outside its prefix, and its config speaks for it", async (t) => {
  const ws = rig(t, {
    ...plain(
      "target_compile_definitions(odd_name INTERFACE TOLD=5)",
      "install(TARGETS odd_name EXPORT all DESTINATION lib)",
      "install(EXPORT all FILE plainConfig.cmake NAMESPACE plain:: DESTINATION share/plain/cmake)",
      "set_target_properties(odd_name PROPERTIES EXPORT_NAME plain)",
      "install(FILES plain.c DESTINATION ${PROJECT_SOURCE_DIR}/copies)",
    ),
    ...user(["plain"], "plain() + TOLD"),
  });
  t.equal(await output(ws, {}), "15", "with no ROS installed");
  t.notOk(ws.exists("plain/copies"));
});

t.test("a catkin package gets remedies, and finds what only its build depends on", async (t) => {
  const ws = rig(t, {
    ...wet(3),
    ...catkinPackage("top", {
      tags: "<build_depend>wet</build_depend>",
      cmake: [
        "find_package(wet REQUIRED)",
        "catkin_package()",
        "include_directories(${wet_INCLUDE_DIRS})",
        "add_executable(app app.cpp)",
        "target_link_libraries(app ${wet_LIBRARIES})",
      ],
      files: { "app.cpp": printing("wet() + usleep(1)", 'extern "C" {\n#include <wet.h>\n}') },
    }),
  });
  const options = { env: { ...withRos.env, TSBUILD_CMAKE: cmakes["CMake 4"] } };
  t.match(await make(ws, ["top"], options), { exitCode: 0, packages: { top: { remedies: [/unistd\.h/] } } });
  t.equal((await ws.tsbuild(["run", "top", "app"])).all, "3");
  t.match((await make(ws, ["top"], options)).statuses, { wet: "up-to-date", top: "up-to-date" });
});

t.test("one that nothing needs is built only when it is meant", async (t) => {
  const ws = rig(t, {
    ...plainPackage("broken", { cmake: ["message(FATAL_ERROR no)"] }),
    ...pkg("dry", { cmake: ["rosbuild_add_executable(app app.c)"], files: { "app.c": MAIN } }),
  });
  for (const args of [[], ["--all"]]) {
    t.match(await make(ws, args), { exitCode: 0, packages: { broken: { status: "skipped", reasons: [/--catkin/] } } });
  }
  t.equal((await ws.tsbuild(["test", "--all"])).exitCode, 0, "it declares no test");
  t.equal((await make(ws, ["--all", "--catkin"])).statuses.broken, "failed");
  t.equal((await make(ws, ["broken"])).statuses.broken, "failed");
  t.equal((await make(ws, [], { cwd: "broken" })).statuses.broken, "failed");
  ws.write({ "tsbuild-workspace.json": '{ "catkin": true }' });
  t.equal((await make(ws, ["--all"])).statuses.broken, "failed");
  ws.write({ "tsbuild-workspace.json": '{ "catkin": "yes" }' });
  t.match(await make(ws), { exitCode: 2, stderr: /json:1: error: "catkin" must be true or false/ });
});

t.test("one that a sourced space provides is used as it is", async (t) => {
  const ws = rig(t, { ...wet(4), ...user(["wet"], "wet()") });

  fs.mkdirSync(ws.at("../other/src"), { recursive: true });
  fs.symlinkSync(ws.at("wet"), ws.at("../other/src/wet"));
  t.match(await ws.stock(["catkin_make", "--use-ninja"], { cwd: "../other" }), { exitCode: 0 });
  ws.write(wet(5));
  const sourced = { env: { ...withRos.env, CMAKE_PREFIX_PATH: ws.at("../other/devel") } };
  t.equal(await output(ws, sourced), "4");
  t.match((await make(ws, ["wet"], sourced)).packages.wet, { status: "prebuilt", reasons: [/devel provides it/] });
  t.equal(await output(ws), "5");
});

t.test("what cannot be built says why, and packages may need each other to run", async (t) => {
  const ws = rig(t, {
    ...wet(1),
    "ament/package.xml": packageXml("ament", "<export><build_type>ament_cmake</build_type></export>"),
    ...plainPackage("ping", { tags: "<exec_depend>pong</exec_depend>" }),
    ...plainPackage("pong", { tags: "<exec_depend>ping</exec_depend>" }),
  });
  t.match(await make(ws, ["wet"]), { exitCode: 1, stderr: /catkin is not installed\n.*apt-get install catkin/ });
  t.match(await make(ws, ["ament"]), { exitCode: 1, stderr: /its build type is ament_cmake/ });
  t.strictSame((await make(ws, ["ping"])).statuses, { ping: "built", pong: "built" });
  t.strictSame(filesBelow(ws.at("ping")), ["CMakeLists.txt", "package.xml"]);
  ws.write(plainPackage("pong", { tags: "<build_depend>ping</build_depend>" }));
  t.match(await make(ws, ["ping"]), { exitCode: 2, stderr: /cycle: ping -> pong -> ping/ });
});

t.test("pluginlib is left to find a source package's plug-ins in the prefixes, as under catkin", async (t) => {
  const tags = '<export><wet plugin="${prefix}/plugins.xml"/></export>';
  const ws = rig(t, {
    ...wet(1, { tags, depends: ["pluginlib"] }),
    "wet/plugins.xml": '<library path="lib/libwet"/>',
    "../other/python3": '#!/bin/sh\nexec /usr/bin/python3 -S "$@"\n',
  });
  const PATH = `${ws.at("../other")}:${ws.env.PATH}`;
  t.match(await make(ws, ["wet"], { env: { ...withRos.env, PATH } }), { exitCode: 0 }, "with another Python on PATH");
  const { AMENT_PREFIX_PATH, CMAKE_PREFIX_PATH } = JSON.parse((await ws.tsbuild(["env", "--json"])).stdout);
  const index = `${AMENT_PREFIX_PATH}/share/ament_index/resource_index`;
  t.ok(ws.exists(`${index}/wet__pluginlib__plugin/wet`));
  t.notOk(ws.exists(`${index}/packages/wet`), "with this, it would look in the index alone");
  t.ok(ws.exists(`${CMAKE_PREFIX_PATH.split(":")[0]}/lib/libwet.so`));
});
