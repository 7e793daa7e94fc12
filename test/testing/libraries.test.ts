import t from "tap";
import { linkageOf } from "../../src/workspace/programs/elf.js";
import { noRos, pkg } from "../support/packages.js";
import { shellTest, unittestFile, writePass } from "../support/results.js";
import { rig } from "../support/rig.js";

t.test("tests, nodes and tsbuild run get the libraries that they were built with", async (t) => {
  const user = (name) =>
    `#include <stdio.h>\nint ${name}(void);\nint main(void) { printf("%d", ${name}()); return ${name}() != 1; }\n`;
  const launch = `<launch><test test-name="a" pkg="apart" type="node"/></launch>`;
  const node = `#include <stdio.h>\n#include <string.h>\nint cog(void);\nint main(int n, char **v) { while (strncmp(*v, "--gtest", 7)) v++; fputs("<testsuite><testcase name='a'/></testsuite>", fopen(strchr(*v, ':') + 1, "w")); return cog() != 1; }\n`;
  const library = (name) => [
    `rosbuild_add_library(${name} l.c)`,
    `set_target_properties(${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY \${PROJECT_SOURCE_DIR}/odd)`,
  ];
  const ws = rig(t, {
    ...pkg("gear", {
      exports: '<cpp lflags="-L${prefix}/odd -lgear"/>',
      cmake: library("gear"),
      files: { "l.c": "int gear(void) { return 1; }\n" },
    }),
    ...pkg("apart", {
      cmake: [...library("cog"), "rosbuild_add_executable(node node.c)", "target_link_libraries(node cog)"],
      files: { "l.c": "int cog(void) { return 1; }\n", "node.c": node },
    }),
    ...pkg("arm", {
      depends: ["gear"],
      cmake: [
        "rosbuild_add_executable(show show.c)",
        ...["starts", "loads.py"].map((file) => `rosbuild_add_pyunit(${file})`),
        "rosbuild_add_rostest(a.test)",
        "enable_testing()",
        "add_test(NAME direct COMMAND show)",
      ],
      files: {
        "show.c": user("gear"),
        starts: shellTest(`./show && ${writePass}`),
        "loads.py": unittestFile(
          "import ctypes",
          "self.assertEqual([ctypes.CDLL(f'lib{n}.so').gear() for n in ('gear', 'only')], [1, 2])",
        ),
        "a.test": launch,
      },
    }),
    "../under/l.c": "int gear(void) { return 2; }\nint cog(void) { return 2; }\n",
  });
  await ws.exec(["sh", "-c", "cc -shared -fPIC l.c -o libgear.so; cp libgear.so libcog.so; cp libgear.so libonly.so"], {
    cwd: "../under",
  });
  const env = { ...noRos, LD_LIBRARY_PATH: ws.at("../under") };

  const { stdout, all } = await ws.tsbuild(["test"], { env });
  t.match(stdout, "Programs: 4 passed\n", all);
  t.equal((await ws.exec([ws.at("arm/show")], { env })).stdout, "2", "by itself, it gets the installed one");
  t.equal((await ws.tsbuild(["run", "arm", "show"], { env })).stdout, "1");
});

t.test("an ELF file's libraries and run path are those that readelf shows", async (t) => {
  const ws = rig(t, { "a.c": "int a;\n", text: "\x7fELF\x02" });
  for (const flag of ["--enable-new-dtags", "--disable-new-dtags"]) {
    await ws.exec(["cc", "-shared", "a.c", "-o", "a.so", `-Wl,${flag},--no-as-needed,-rpath,/é x:$ORIGIN/lib`, "-lm"]);
    const { stdout } = await ws.exec(["readelf", "-d", "a.so"]);
    const needed = [...stdout.matchAll(/NEEDED.*\[(.*)\]/g)].map(([, name]) => name);
    t.ok(needed.includes("libm.so.6"));
    t.strictSame(linkageOf(ws.at("a.so")), { needed, runPath: ["/é x", ws.at("lib")] });
  }
  t.strictSame(linkageOf(ws.at("text")), { needed: [], runPath: [] });
});
