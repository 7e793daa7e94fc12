// A remedy reaches no further than its cause, goes with it, and changes no name's meaning.
import fs from "node:fs";
import t from "tap";
import { cmakes, make, makeAndRun, MAIN, pkg, printing } from "../support/packages.js";
import { icuFunction } from "../support/platform.js";
import { rig } from "../support/rig.js";

const compilers = { GCC: {}, Clang: { CC: "clang", CXX: "clang++" } };
const writtenAt = (ws, file) => fs.statSync(ws.at(`p/.tsbuild~/CMakeFiles/${file}.o`)).mtimeMs;
const commandsOf = (ws) =>
  Object.fromEntries(
    JSON.parse(ws.read("p/.tsbuild~/compile_commands.json")).map(({ command }) => [
      /CMakeFiles\/(\S+)\.o /.exec(command)[1],
      command,
    ]),
  );
const placesOf = ({ warnings }) => warnings.map(({ file, line }) => `${file.split("/").at(-1)}:${line}`);
const run = async (ws, program) => (await ws.exec([ws.at(program)])).all;

for (const [version, TSBUILD_CMAKE] of Object.entries(cmakes)) {
  t.test(`remedies come and go with one source, and no other is compiled again, on ${version}`, async (t) => {
    const options = { env: { TSBUILD_CMAKE } };
    const sound = "int other() { return 1; }";
    const ws = rig(
      t,
      pkg("p", {
        cmake: [
          "rosbuild_add_executable(p p.cpp other.cpp)",
          "add_library(twin other.cpp)",
          "target_compile_definitions(twin PRIVATE TWIN)",
        ],
        files: { "p.cpp": printing("other()", "int other();"), "other.cpp": sound, "own.h": "" },
      }),
    );
    await make(ws, [], options);
    const [before, written] = [commandsOf(ws), writtenAt(ws, "p.dir/p.cpp")];

    const decayed =
      '#include "own.h"\n#ifndef TWIN\n#include <xlocale.h>\nint other() { return usleep(0) + 2; }\n#endif\n';
    ws.write({ "p/other.cpp": decayed });
    t.equal(await makeAndRun(ws, "p/p", [], options), "2");
    const changed = Object.entries(commandsOf(ws)).filter(([name, command]) => command !== before[name]);
    t.match(changed, [["p.dir/other.cpp", /supplied.* -include unistd.h/]]);
    t.equal(changed.length, 1);
    t.equal((await make(ws, [], options)).statuses.p, "up-to-date");

    ws.write({ "p/own.h": "#include <unistd.h>\n" });
    t.match((await make(ws, [], options)).packages.p.remedies, { length: 1, 0: /xlocale.h.*\(other.cpp\)/ });
    ws.write({ "p/other.cpp": sound });
    t.strictSame((await make(ws, [], options)).packages.p.remedies, []);
    t.strictSame(commandsOf(ws), before);
    t.equal(writtenAt(ws, "p.dir/p.cpp"), written);
  });
}

t.test("a standard is its target's, survives an edit without a rebuild, and goes with its source", async (t) => {
  const year = printing("(int) (__cplusplus / 100)");
  const lists = (sources) =>
    pkg("p", {
      cmake: [
        "set(CMAKE_CXX_STANDARD 17)",
        `rosbuild_add_executable(old p.cpp ${sources})`,
        "rosbuild_add_executable(new p.cpp)",
      ],
    });
  const ws = rig(t, { ...lists("throws.cpp"), "p/p.cpp": year, "p/throws.cpp": "void f() throw(int) {}" });
  await make(ws);
  t.strictSame([await run(ws, "p/old"), await run(ws, "p/new")], ["2014", "2017"]);

  const written = writtenAt(ws, "old.dir/p.cpp");
  ws.write({ "p/throws.cpp": "void g() throw(int) {}" });
  t.match((await make(ws)).packages.p.remedies, [/gnu\+\+14 \(old\)/]);
  t.equal(writtenAt(ws, "old.dir/p.cpp"), written);

  ws.write(lists(""));
  t.equal(await makeAndRun(ws, "p/old"), "2017");
});

for (const [compiler, env] of Object.entries(compilers)) {
  t.test(`a header that is included first changes no meaning, with ${compiler}`, async (t) => {
    const program = (name, source, ...cmake) =>
      pkg(name, { cmake: [...cmake, "rosbuild_add_executable(p p.cpp)"], files: { "p.cpp": source } });
    const member = [
      "#include <string>",
      "template <class T> struct Base { int nice(int) { return 7; } };",
      "template <class T> struct Derived : Base<T> { int get() { return nice(0); } };",
    ].join("\n");
    const ws = rig(t, {
      ...program("member", printing("Derived<int>().get() + usleep(0)", member), "add_definitions(-w)"),
      ...program("unseen", printing("Derived<useconds_t>().get()", member.replace("<string>", "<stddef.h>"))),
      ...program("setting", `#define NDEBUG\n${printing("f()", "int f() { assert(false); return 1; }")}`),
      ...program(
        "boosted",
        printing(
          "f()",
          "namespace boost {}\nusing namespace boost;\nint f() { shared_ptr<int> p(new int(1)); return *p; }",
        ),
      ),
    });
    const { packages } = await make(ws, ["-k", "--build-type", "Debug"], { env });
    t.match(packages.member.failure.diagnostics[0], { line: 4, message: /<unistd.h>, whose nice/ });
    t.notOk(ws.exists("member/p") || ws.exists("unseen/p"));
    t.equal(await run(ws, "setting/p"), "1");
    t.equal(await run(ws, "boosted/p"), "1");
  });
}

t.test("likely bugs are listed on every build until they are mended, and matters of style are not", async (t) => {
  const cut = "int cut(void* p) {\n  return (int) p;\n}\n";
  const ws = rig(
    t,
    pkg("p", {
      cmake: [
        "rosbuild_add_executable(p p.cpp cut.cpp asked.c style.cpp)",
        "set_source_files_properties(cut.cpp PROPERTIES COMPILE_FLAGS -w)",
        "set_source_files_properties(asked.c PROPERTIES COMPILE_FLAGS -Werror=shadow)",
        "set_source_files_properties(style.cpp PROPERTIES COMPILE_FLAGS -Werror)",
      ],
      files: {
        "p.cpp": `${MAIN}int none() {}\n`,
        "cut.cpp": cut,
        "asked.c": "int n;\n\nint f(int n) { return n; }\n",
        "style.cpp": "static int unused;\nstruct S { int S::f(); };\n",
      },
    }),
  );
  const all = ["asked.c:3", "cut.cpp:2", "p.cpp:2"];
  t.strictSame(placesOf((await make(ws)).packages.p), all);
  const again = await make(ws);
  t.equal(again.statuses.p, "up-to-date");
  t.match(again.stderr, "cut.cpp:2: warning: cast from 'void*' to 'int' loses precision");
  t.strictSame(placesOf(again.packages.p), all);

  ws.write({ "p/p.cpp": MAIN, "p/cut.cpp": `\n${cut}` });
  t.strictSame(placesOf((await make(ws)).packages.p), ["asked.c:3", "cut.cpp:3"]);
});

for (const linker of ["bfd", "gold", "lld"]) {
  t.test(`each link gets the libraries that it lacks, with ${linker}`, async (t) => {
    const ws = rig(
      t,
      pkg("a space/p", {
        cmake: [
          "add_library(part STATIC b.c)",
          "rosbuild_add_executable(common a.c)",
          "target_link_libraries(common part boost_signals)",
          "rosbuild_add_executable(scoped scoped.cpp)",
          "rosbuild_add_executable(behind behind.c)",
          "target_link_libraries(behind -Wl,--no-as-needed icui18n)",
        ],
        files: {
          "a.c": printing("n + one()", "int n; int one(void);"),
          "b.c": "int n; int one(void) { return 1; }",
          "scoped.cpp": printing("cv::getOptimalDFTSize(7)", "namespace cv { int getOptimalDFTSize(int); }"),
          "behind.c": printing(`!!${icuFunction()}(0)`, `const char* ${icuFunction()}(int);`),
        },
      }),
    );
    const { packages, stderr } = await make(ws, [`--link-flags=-fuse-ld=${linker}`]);
    t.strictSame(
      await Promise.all(["common", "scoped", "behind"].map((name) => run(ws, `a space/p/${name}`))),
      ["1", "8", "1"],
      stderr,
    );
    t.match(packages.p.remedies.toSorted(), [
      /-fcommon \(a.c, b.c\)/,
      /-lopencv_core \(scoped\)/,
      /-licuuc \(behind\)/,
      /out \(common\)/,
    ]);
  });
}

t.test("under Make, too, a remedy is one source's and goes with its cause", async (t) => {
  const cmake = ["add_custom_target(version ALL COMMAND $(MAKE) --version)", "add_subdirectory(sub)"];
  const files = {
    "sub/CMakeLists.txt": "rosbuild_add_executable(p p.cpp a.c b.c)",
    "sub/p.cpp": printing("usleep(0) + 1"),
    "sub/a.c": "int n;",
    "sub/b.c": "int n;",
  };
  const ws = rig(t, pkg("p", { cmake, files }));
  t.match((await make(ws)).packages.p.remedies, [/with Make/, /unistd.h> first \(p.cpp\)/, /-fcommon/]);
  ws.write({ "p/sub/p.cpp": printing("1"), "p/sub/b.c": "extern int n;" });
  t.strictSame((await make(ws)).packages.p.remedies, ["Ninja cannot build this CMakeLists: building with Make"]);
});

for (const [version, TSBUILD_CMAKE] of Object.entries(cmakes)) {
  t.test(`a version that is only too new is taken where the package needs it, on ${version}`, async (t) => {
    const config = (name) => ({
      [`prefix/${name}/${name}Config.cmake`]: `add_definitions(-D${name}=1)`,
      [`prefix/${name}/${name}ConfigVersion.cmake`]:
        "set(PACKAGE_VERSION 4.2)\nif(PACKAGE_FIND_VERSION_MAJOR EQUAL 4)\n  set(PACKAGE_VERSION_COMPATIBLE TRUE)\nendif()",
    });
    const asking = (name, wanted) =>
      pkg(name, {
        cmake: [
          `find_package(Needed ${wanted} QUIET)`,
          "find_package(Extra 1 QUIET)",
          "if(NOT Needed_FOUND)",
          '  message(FATAL_ERROR "nothing to work with")',
          "endif()",
          "rosbuild_add_executable(p p.c)",
        ],
        files: { "p.c": printing("Needed + Extra", "#ifndef Extra\n#define Extra 0\n#endif") },
      });
    const ws = rig(t, { ...config("Needed"), ...config("Extra"), ...asking("p", "3.0"), ...asking("later", "5") });
    const options = { env: { TSBUILD_CMAKE, CMAKE_PREFIX_PATH: ws.at("prefix") } };
    const { packages } = await make(ws, ["-k"], options);
    t.equal(await run(ws, "p/p"), "1");
    t.match(packages.p.remedies, { length: 1, 0: /asks for Needed 3.0, and 4.2 is installed/ });
    t.match(packages.later, { status: "failed", remedies: { length: 0 } });

    ws.write(asking("p", "4"));
    t.match((await make(ws, ["p"], options)).packages.p, { status: "built", remedies: { length: 0 } });
  });
}

t.test("no remedy lets an object that can only be tested for truth pass as an integer", async (t) => {
  const source = `struct Node { typedef void (*Truth)(); operator Truth() const; };\nint get(Node n) { return n; }\n`;
  const ws = rig(t, pkg("p", { cmake: ["add_library(p STATIC p.cpp)"], files: { "p.cpp": source } }));
  t.has((await make(ws)).packages.p, { status: "failed", remedies: [] });

  ws.write({ "p/p.cpp": `${source}struct S { int S::f(); };\n` });
  t.match((await make(ws)).stderr, /p\.cpp:2: warning: .*\n.*gives an address, and not the object's value/);
});
