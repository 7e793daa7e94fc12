import fc from "fast-check";
import t from "tap";
import { baseAndApp, libraryExport, make, makeAndRun, pkg, printing } from "../support/packages.js";
import { cmakeLists, rig } from "../support/rig.js";
import { CXX_17 } from "../support/platform.js";

/** A compiler that notes each source, and holds base.c back until `app.c` has been compiled, or for some tenths of a second. */
function holdingBack(ws, tenths) {
  ws.write({
    "../cc": `#!/bin/sh
case "$*" in
*-c*/base.c*) for _ in $(seq ${tenths}); do [ -e ${ws.at("../app-done")} ] || sleep 0.1; done; echo base >>${ws.at("../order")};;
*-c*/app.c*) cc "$@" || exit; echo app >>${ws.at("../order")}; exec touch ${ws.at("../app-done")};;
esac
exec cc "$@"
`,
  });
  return { env: { CC: ws.at("../cc") } };
}
const order = (ws) => ws.read("../order").trim().split("\n");
const app = (...lines) => ({ "app/CMakeLists.txt": cmakeLists(...lines, "rosbuild_add_executable(app app.c)") });

t.test("a package compiles while its dependency does, after the commands that write headers", async (t) => {
  const ws = rig(t, {
    ...baseAndApp(),
    "base/include/base.h": '#include "../.tsbuild~/made.h"\nint base(void);\n',
    "base/made.txt": "#define BASE 10\n",
    "base/CMakeLists.txt": cmakeLists(
      "add_custom_command(OUTPUT made.h COMMAND sleep 0.5 COMMAND cp ../made.txt made.h)",
      "rosbuild_add_library(base base.c made.h)",
    ),
  });
  const { packages } = await make(ws, ["-j2"], holdingBack(ws, 600));
  t.strictSame(order(ws).slice(0, 2), ["app", "base"]);
  t.match(packages.app, { status: "built", reasons: [/no record of an earlier build/] });
  t.match(ws.read("app/build/tsbuild/build.log"), /Configuring done[^]*Building C[^]*Linking C/);
  t.equal((await ws.exec([ws.at("app/app")])).all, "11");
});

t.test("a configure that looked for a dependency's library too early is done again", async (t) => {
  const ws = rig(t, {
    ...baseAndApp(),
    ...app(
      "find_library(BASE base ../base/lib)",
      "if(BASE)",
      "add_definitions(-DFOUND=1)",
      "else()",
      "add_definitions(-DFOUND=0)",
      "endif()",
    ),
    "app/app.c": printing("FOUND"),
  });
  t.equal(await makeAndRun(ws, "app/app", ["-j2"], holdingBack(ws, 600)), "1");
});

t.test("a configure that could act on what it sees waits", async (t) => {
  const ws = rig(t, {
    ...baseAndApp(),
    ...app('execute_process(COMMAND sh -c "ls ../../base/lib >>../../../seen")'),
  });
  await make(ws, ["-j2"], holdingBack(ws, 15));
  t.strictSame(order(ws), ["base", "app"]);
  t.equal(ws.read("../seen"), "libbase.so\n");
});

t.test("a failure below blocks a package that has started ahead, and its own is reported once", async (t) => {
  const ws = rig(t, { ...baseAndApp(), "base/base.c": "no C at all" });
  const options = holdingBack(ws, 600);
  for (const args of [["-j2"], ["-j2", "-k"]]) {
    t.strictSame((await make(ws, args, options)).statuses, { base: "failed", app: "blocked" });
  }
  t.notOk(ws.exists("app/app"));

  ws.write({ ...baseAndApp(), "app/app.c": "#error its own\n" });
  const { statuses, stderr } = await make(ws, ["-j2"], options);
  t.strictSame(statuses, { base: "built", app: "failed" });
  t.equal(stderr.match(/error: #error its own/g).length, 1);
});

t.test("a source that changes the standard is compiled before the rest of its target", async (t) => {
  const sound = Object.fromEntries([1, 2, 3].map((n) => [`a${n}.cpp`, `int a${n}() { return ${n}; }\n`]));
  const old = (name, more) =>
    pkg(name, {
      cmake: [CXX_17, `rosbuild_add_library(${name} a1.cpp a2.cpp a3.cpp y.cpp z.cpp)`],
      files: { ...sound, "y.cpp": more, "z.cpp": "void z() throw(int) {}\n" },
    });
  const ws = rig(t, {
    ...old("lax", 'char* y() { return 1 + (const char*)"y"; }\n'),
    ...old("buggy", "int y() { return nothing; }\n"),
  });
  const { packages } = await make(ws, ["-j1", "-k"]);
  t.match(packages.lax, { status: "built", remedies: [/gnu\+\+14/, /fpermissive/] });
  t.equal(ws.read("lax/build/tsbuild/build.log").match(/Building CXX object \S*a1\.cpp/g).length, 1);
  t.match(packages.buggy, { status: "failed", remedies: [/gnu\+\+14/], failure: { excerpt: /nothing/ } });
});

t.test("after any edits to a chain, a build with several jobs gives the right program, and then rests", async (t) => {
  const names = ["p", "q", "r"];
  const chain = (values) => {
    const libraries = names.map((name, index) => {
      const [header, made, source] = values.slice(3 * index);
      const below = names[index - 1];
      const sum = below ? `${below}() + ${below}_HEADER + ${below}_MADE` : "0";
      return pkg(name, {
        depends: below ? [below] : [],
        exports: libraryExport(name, "-I${prefix}/made"),
        cmake: [
          "include_directories(made)",
          "set(made ${PROJECT_SOURCE_DIR}/made/" + name + "_made.h)",
          index === 1
            ? "add_custom_command(OUTPUT ${made} COMMAND cp ../made.txt ${made} DEPENDS made.txt)"
            : "configure_file(made.txt ${made})",
          `rosbuild_add_library(${name} lib.c \${made})`,
        ],
        files: {
          [`include/${name}.h`]: `#include <${name}_made.h>\n#define ${name}_HEADER ${header}\nint ${name}(void);\n`,
          "made.txt": `#define ${name}_MADE ${made}\n`,
          "lib.c": `#include <${below ?? name}.h>\nint ${name}(void) { return ${source} + ${sum}; }\n`,
        },
      });
    });
    const files = { "app.c": printing("r() + r_HEADER + r_MADE", "#include <r.h>") };
    return Object.assign(
      pkg("app", { depends: ["r"], cmake: ["rosbuild_add_executable(app app.c)"], files }),
      ...libraries,
    );
  };
  const values = Array(9).fill(0);
  const ws = rig(t, chain(values));
  const edit = fc.tuple(fc.nat(8), fc.integer({ min: 1, max: 999 }));
  for (const edits of [[], ...fc.sample(fc.array(edit, { minLength: 1, maxLength: 3 }), { seed: 17, numRuns: 5 })]) {
    for (const [place, value] of edits) values[place] = value;
    ws.write(Object.fromEntries(Object.entries(chain(values)).filter(([file, text]) => ws.read(file) !== text)));
    t.equal(await makeAndRun(ws, "app/app", ["-j4"]), String(values.reduce((a, b) => a + b)));
    t.strictSame(new Set(Object.values((await make(ws, ["-j4"])).statuses)), new Set(["up-to-date"]));
  }
});
