import fc from "fast-check";
import t from "tap";
import { parseCMake } from "../../src/listfiles/syntax.js";
import { rewrite } from "../../src/generate/emit/rewrite.js";
import { cmakeLists, manifest, rig } from "../support/rig.js";
import { cmakeInstall, generateAll } from "./stock-tools.js";

async function migrate(t, format, lines, files = {}, ...options) {
  const ws = rig(t, { "arm/manifest.xml": manifest(), "arm/CMakeLists.txt": cmakeLists(...lines), ...files });
  const { stderr } = await ws.tsbuild(["generate", "arm", "--format", format, "--out", "../arm", ...options]);
  return { stderr, text: ws.read("../arm/CMakeLists.txt"), read: (name) => ws.read(`../arm/${name}`) };
}

t.test("comments, conditions and custom commands stay as they were", async (t) => {
  const own = ["# Tables first.", "ADD_CUSTOM_COMMAND( OUTPUT t.c", "    COMMAND gen > t.c )  # slow"];
  const { text } = await migrate(t, "catkin", [
    "#uncomment if you have defined messages",
    ...own,
    "if(FAST) # see the manual",
    "  rosbuild_add_executable(a",
    "    a.c # the start",
    "    t.c",
    "  )",
    "  rosbuild_link_boost(a # for the queue",
    "    thread)",
    "endif()",
  ]);
  t.match(text, own.join("\n"));
  t.match(text, "if(FAST) # see the manual\n  add_executable(a\n    a.c # the start\n    t.c\n  )\n");
  t.match(
    text,
    "  # for the queue\n  find_package(Boost CONFIG REQUIRED COMPONENTS thread)\n  target_link_libraries(a Boost::thread",
  );
  t.notMatch(text, /uncomment|^\s*rosbuild_/m);
});

t.test("no comment is lost, whichever commands are removed or guarded", async (t) => {
  const step = fc.record({
    lines: fc.constantFrom([], ["x()"], ["x()", "y()"]),
    guard: fc.constantFrom(undefined, "A", "B"),
  });
  for (const steps of fc.sample(fc.array(step, { minLength: 1 }), { seed: 1, numRuns: 100 })) {
    const text = steps.map((_, n) => `#[[above\n${n}]]\n  f(a # in ${n}\n) # after ${n}\n`).join("") + "# end";
    const script = parseCMake(text, "f");
    const result = rewrite(script, (command) => steps[script.commands.indexOf(command)]);
    const comments = (each) =>
      each
        .match(/above\s+\d+|# \w+( \d+)?/g)
        .map((comment) => comment.replace(/\s+/, " "))
        .sort();
    t.strictSame(comments(result), comments(text));
    const names = parseCMake(result, "f").commands.map(({ name }) => name);
    t.equal(names.filter((name) => name === "if").length, names.filter((name) => name === "endif").length);
  }
});

t.test("what cannot be translated is reported with its file and line, and left as a comment", async (t) => {
  const { stderr, read } = await migrate(
    t,
    "cmake",
    ["add_subdirectory(lisp)", "rosbuild_add_executable(a ../shared/a.c)"],
    {
      "arm/lisp/CMakeLists.txt":
        "\nrosbuild_add_lisp_executable(a b c)\nrosbuild_frobnicate()\nmessage($ENV{ROS_ROOT})\n",
      "arm/Makefile": "# ours\nEXTRA_CMAKE_FLAGS=-DA=1\ninclude $(shell rospack find mk)/cmake.mk\n",
      "arm/manifest.xml": manifest(["no_such"], '<cpp cflags="`wx-config --cflags`"/>'),
    },
  );
  for (const place of [
    "lisp/CMakeLists.txt:2",
    "lisp/CMakeLists.txt:3",
    "lisp/CMakeLists.txt:4",
    "CMakeLists.txt:5",
    "Makefile:2",
    "manifest.xml:5",
    "manifest.xml:6",
  ]) {
    t.match(stderr, `arm/${place}: warning: `);
  }
  t.match(read("lisp/CMakeLists.txt"), /# TODO: not translated: .*\n# rosbuild_add_lisp_executable\(a b c\)\n/);
});

t.test("a renamed target is renamed wherever it is named", async (t) => {
  const { text } = await migrate(
    t,
    "catkin",
    [
      "rosbuild_add_executable(tool tool.c)",
      "set_target_properties(tool PROPERTIES FOLDER tool)",
      "add_custom_command(OUTPUT x COMMAND ${PROJECT_SOURCE_DIR}/bin/tool tool $<TARGET_FILE_DIR:tool> DEPENDS tool)",
      "rosbuild_add_executable(tool more.c)",
    ],
    { "leg/manifest.xml": manifest(), "leg/CMakeLists.txt": cmakeLists("rosbuild_add_gtest(test/tool t.cpp)") },
  );
  const plain = text.replaceAll("${PROJECT_NAME}", "arm");
  t.match(plain, "add_executable(arm_tool tool.c)\nset_target_properties(arm_tool PROPERTIES OUTPUT_NAME tool)");
  t.match(plain, "set_target_properties(arm_tool PROPERTIES FOLDER tool)");
  t.match(plain, "COMMAND $<TARGET_FILE:arm_tool> tool $<TARGET_FILE_DIR:arm_tool> DEPENDS arm_tool)");
  t.match(plain, "target_sources(arm_tool PRIVATE more.c)");
});

t.test("package.xml carries the manifest's people, version, dependencies and plug-ins", async (t) => {
  const { read } = await migrate(t, "catkin", [], {
    "stack.xml": "<stack><version>1.2.3</version></stack>",
    "arm/manifest.xml": `<package><description>R&D</description><author>First Author, Second Author/second@example.org</author>
      <license>BSD</license><depend package="roscpp"/><depend package="mk"/><rosdep name="uuid"/>
      <export><nodelet plugin="\${prefix}/plugins.xml"/></export></package>`,
  });
  const xml = read("package.xml");
  t.match(xml, "<version>1.2.3</version>\n  <description>R&amp;D</description>");
  t.match(xml, '<maintainer email="second@example.org">Second Author</maintainer>');
  t.match(xml, "<depend>roscpp</depend>\n  <depend>uuid</depend>\n");
  t.match(xml, '<nodelet plugin="${prefix}/plugins.xml"/>');
});

t.test("the rosbuild format replaces old names and what is gone, and carries the workspace's settings", async (t) => {
  const lines = [
    "find_package(Eigen REQUIRED)",
    "include_directories(${Eigen_INCLUDE_DIRS})",
    "add_definitions(-std=c++0x)",
  ];
  const { text } = await migrate(
    t,
    "rosbuild",
    [...lines, "rospack_add_executable(a a.cpp)", "rosbuild_link_boost(a signals thread)"],
    {},
    ...["--std=c++14", "--link-flags=-lrt"],
  );
  t.match(text, "add_compile_options(-std=c++14)\nlink_libraries(rt)\n");
  t.match(
    text,
    "find_package(Eigen3 REQUIRED)\ninclude_directories(${EIGEN3_INCLUDE_DIRS})\nadd_definitions(-std=c++14)",
  );
  t.match(text, "rosbuild_add_executable(a a.cpp)\nrosbuild_link_boost(a thread)");
});

t.test("the remedies that a build needed let the migrated package build without tsbuild", async (t) => {
  const ws = rig(t, {
    "old/manifest.xml": manifest(),
    "old/CMakeLists.txt": cmakeLists("rosbuild_add_executable(old old.cpp plain.c)"),
    "old/old.cpp": "int f() throw(int) { return 0; }\nint main() { return usleep(0); }\n",
    "old/plain.c": "int plain;\n",
  });
  t.match(await ws.tsbuild(["make", "old"]), { exitCode: 0 });
  const { out } = await generateAll(t, ws, "cmake");
  t.match(ws.read(`${out}/src/old/CMakeLists.txt`), "-include unistd.h");
  t.notOk(ws.exists(`${out}/src/old/old`), "the built program is not copied");
  await cmakeInstall(t, ws, out, ["old"]);
});

t.test("XML files follow a renamed library or gtest, and a script that names the library is pointed out", async (t) => {
  const targets = ["rosbuild_add_library(plug a.c)", "rosbuild_add_gtest(test/utest t.cpp)"];
  const { read, stderr } = await migrate(t, "catkin", targets, {
    "leg/manifest.xml": manifest(),
    "leg/CMakeLists.txt": cmakeLists(...targets),
    "arm/arm.urdf": '<plugin filename="libplug.so"/><plugin filename="libplugs.so"/>',
    "arm/plugins.xml": '<library path="plug"/>',
    "arm/a.test": '<test pkg="arm" type="utest"/><test pkg="other" type="utest"/>',
    "arm/load.py": 'CDLL("libplug.so")\n',
  });
  t.equal(read("arm.urdf"), '<plugin filename="libarm_plug.so"/><plugin filename="libplugs.so"/>');
  t.equal(read("plugins.xml"), '<library path="arm_plug"/>');
  t.equal(read("a.test"), '<test pkg="arm" type="arm_utest"/><test pkg="other" type="utest"/>');
  t.equal(read("load.py"), 'CDLL("libplug.so")\n');
  t.match(stderr, "load.py: warning: this names libplug.so, which is now libarm_plug.so");
});
