// What stock rosbuild cannot be the measure of: it sorts a link line's words apart, and has no tree beside build/.
import fs from "node:fs";
import t from "tap";
import { cmakes, make, makeAndRun, noRos, pkg, printing } from "../support/packages.js";
import { manifest, project, rig } from "../support/rig.js";

const announcing = (text) =>
  `#include <stdio.h>\n__attribute__((constructor)) static void f(void) { printf("${text}"); }`;
const pc = (fields) => `Name: n\nDescription: d\nVersion: 1\n${fields}\n`;

t.test("libraries stay between the options that an export or a .pc file puts around them", async (t) => {
  const ws = rig(t, {
    ...pkg("d", {
      exports: `<cpp lflags="-L\${prefix}/lib -Wl,-rpath,\${prefix}/lib -Wl,--start-group -lhen -legg -Wl,--end-group
        -Xlinker --whole-archive -l first -Xlinker --no-whole-archive -Wl,--no-as-needed -lkept -Wl,--as-needed -lunused"/>`,
      cmake: [
        ...["hen", "egg", "first", "second", "third"].map((name) => `add_library(${name} STATIC ${name}.c)`),
        "add_library(hen STATIC feed.c)",
        "add_library(kept kept.c)",
        "add_library(unused unused.c)",
      ],
      files: {
        "hen.c": "int egg(void);\nint hen(void) { return egg(); }",
        "egg.c": "int feed(void);\nint egg(void) { return feed(); }",
        "feed.c": "int feed(void) { return 7; }",
        ...Object.fromEntries(
          ["first", "second", "third", "kept", "unused"].map((name) => [`${name}.c`, announcing(`${name} `)]),
        ),
      },
    }),
    "../opt/share/wet/package.xml": "<package><name>wet</name></package>",
    "../opt/lib/pkgconfig/wet.pc": pc("Requires: a, b\nLibs: -Wl,--whole-archive -lsecond -Wl,--no-whole-archive"),
    "../opt/lib/pkgconfig/a.pc": pc("Requires: b\nLibs: -lsecond -Xlinker -rpath -Xlinker /a -Wl,-z -Wl,now"),
    "../opt/lib/pkgconfig/b.pc": pc(
      "Libs: -Wl,--whole-archive -lthird -Wl,--no-whole-archive -Xlinker -rpath -Xlinker /b",
    ),
    ...pkg("p", {
      depends: ["d", "wet"],
      cmake: ["rosbuild_add_executable(p p.c)"],
      files: { "p.c": printing("hen()", "int hen(void);") },
    }),
  });
  const env = { TSBUILD_PREFIXES: ws.at("../opt") };
  t.equal(await makeAndRun(ws, "p/p", [], { env }), "kept first second third 7");
  t.match((await ws.exec(["readelf", "-d", "p/p"])).stdout, /PATH.*:\/a:\/b/);
});

const exporter = (folder) =>
  pkg(folder, {
    exports: '<cpp cflags="-I${prefix}/build -I${prefix}/builder" lflags="${prefix}/build/libd.a"/>',
    cmake: [
      "configure_file(value.in value.h COPYONLY)",
      "add_library(d STATIC d.c)",
      "set_target_properties(d PROPERTIES ARCHIVE_OUTPUT_DIRECTORY .)",
    ],
    files: {
      "value.in": "#define VALUE 20",
      "d.c": "int d(void) { return 1; }",
      "builder/other.h": "#define OTHER 300",
      "build/CMakeCache.txt": "CMAKE_CACHEFILE_DIR:INTERNAL=/home/someone/d/build\n",
    },
  });
const USER = printing("OTHER + VALUE + d()", "#include <value.h>\n#include <other.h>\nint d(void);");
const user = (folder) =>
  pkg(folder, { depends: ["d"], cmake: ["rosbuild_add_executable(p p.c)"], files: { "p.c": USER } });

for (const [version, TSBUILD_CMAKE] of Object.entries(cmakes)) {
  t.test(`an export of build/ follows edits, in a folder with a space, on ${version}`, async (t) => {
    const ws = rig(t, { ...exporter("my robot/d"), ...user("my robot/p") });
    const env = { TSBUILD_CMAKE };
    t.equal(await makeAndRun(ws, "my robot/p/p", [], { env }), "321");
    ws.write({ "my robot/d/value.in": "#define VALUE 40", "my robot/d/d.c": "int d(void) { return 2; }" });
    t.equal(await makeAndRun(ws, "my robot/p/p", [], { env }), "342");
  });
}

t.test("an export of build/ reaches a Makefile, and cmake by hand", async (t) => {
  const flags = (attribute) => `$(shell rospack export --lang=cpp --attrib=${attribute} d)`;
  const ws = rig(t, {
    ...exporter("d"),
    ...user("p"),
    "m/manifest.xml": manifest(["d"]),
    "m/Makefile": `all:\n\tcc ${flags("cflags")} -o m m.c ${flags("lflags")}\n`,
    "m/m.c": USER,
  });
  t.equal(await makeAndRun(ws, "m/m", ["m"]), "321");

  const byHand = async (name) => {
    fs.mkdirSync(ws.at(name, "build"), { recursive: true });
    const env = { ...noRos, ROS_ROOT: `${project}/cmake` };
    const { exitCode, all } = await ws.exec(["sh", "-c", "cmake .. && make"], { cwd: `${name}/build`, env });
    t.equal(exitCode, 0, `${name} builds by hand`, { all });
  };
  await byHand("p");
  t.equal((await ws.exec(["p/p"])).all, "321");

  ws.remove("d/build/CMakeCache.txt");
  ws.write({ "d/value.in": "#define VALUE 40" });
  ws.remove("p/build");
  await byHand("d");
  await byHand("p");
  t.equal((await ws.exec(["p/p"])).all, "341", "the tree of an earlier tsbuild does not hide what was built by hand");
});

t.test("a command of catkin's loads it, or says that it is missing", async (t) => {
  const cmake = ["atomic_configure_file(${PROJECT_SOURCE_DIR}/a.in ${PROJECT_SOURCE_DIR}/a.txt @ONLY)"];
  const ws = rig(t, pkg("p", { cmake, files: { "a.in": "@PROJECT_NAME@" } }));
  const { exitCode, stderr } = await make(ws);
  t.equal(exitCode, 0, stderr);
  t.match(ws.read("p/a.txt"), /^p\s*$/);
  const without = await make(ws, ["--cmake-args", "-DCMAKE_DISABLE_FIND_PACKAGE_catkin=ON"]);
  t.match(without.stderr, "atomic_configure_file() comes with catkin");
});
