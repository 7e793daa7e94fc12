import t from "tap";
import { baseAndApp, cmakes, MAIN, make, makeAndRun, noRos, pkg, printing } from "../support/packages.js";
import { cli, manifest, rig } from "../support/rig.js";

const STANDARD = "include $(shell rospack find mk)/cmake.mk\n";

/** Runs a script in a shell that has taken on `tsbuild env`. */
const inEnv = (ws, cwd, script, env = {}) =>
  ws.exec(["sh", "-ec", `eval "$(node "$0" env)"; ${script}`, cli], { cwd, env: { ...noRos, ...env } });

t.test("a hand-written Makefile runs, with rospack and its kin at hand", async (t) => {
  const ws = rig(t, {
    ...baseAndApp(),
    "stack.xml": "<stack><version>1.2.3</version></stack>",
    "own/manifest.xml": manifest(["base"]),
    "own/own.c": printing("BASE + base()", "#include <base.h>"),
    "own/Makefile": [
      "own: own.c",
      "\tcc own.c -o own `rospack export --lang=cpp --attrib=cflags base` `rospack export --lang=cpp --attrib=lflags base`",
      "\techo `rosstack contains own` `rosversion ws` `rosboost-cfg --lflags thread,regex` > facts",
      "clean:",
      "\trm -f own facts\n",
    ].join("\n"),
  });
  t.equal(await makeAndRun(ws, "own/own", ["own"]), "11");
  t.equal(ws.read("own/facts"), "ws 1.2.3 -lboost_thread -lboost_regex\n");
  await ws.tsbuild(["clean", "own"]);
  t.notOk(ws.exists("own/own"));

  ws.write({ "own/own.c": "not C" });
  t.match(await make(ws, ["own"]), { exitCode: 1, stderr: /own failed in its make step\nown.c:1:1: error/ });
});

t.test("cmake.mk with rules of its own builds both, and gives the model", async (t) => {
  const ws = rig(
    t,
    pkg("p", {
      cmake: ["add_definitions(-DFLAG=${FLAG})", "rosbuild_add_executable(p p.c)"],
      files: {
        "p.c": printing("MADE + FLAG", '#include "made.h"'),
        Makefile: `EXTRA_CMAKE_FLAGS = -DFLAG=$(shell echo 2)\nall: made.h\n${STANDARD}made.h:\n\techo '#define MADE 40' > $@\n`,
      },
    }),
  );
  t.equal(await makeAndRun(ws, "p/p"), "42");
  t.match(JSON.parse((await ws.tsbuild(["model", "p", "--json"])).stdout), { executables: [{ name: "p" }] });
  t.equal((await ws.tsbuild(["clean"])).exitCode, 0);
  t.strictSame([ws.exists("p/p"), ws.exists("p/build")], [false, false]);
});

t.test("what an old CMake run left behind does no harm", async (t) => {
  const files = {
    "p.c": MAIN,
    Makefile: "# CMAKE generated file: DO NOT EDIT!\nall:\n\t/home/old/cmake\n",
    "CMakeCache.txt": "CMAKE_HOME_DIRECTORY:INTERNAL=/home/old/p\n",
    "build/CMakeCache.txt": "CMAKE_HOME_DIRECTORY:INTERNAL=/home/old/p\n",
  };
  const ws = rig(t, pkg("p", { cmake: ["rosbuild_add_executable(p p.c)"], files }));
  t.equal(await makeAndRun(ws, "p/p"), "");
  for (const [name, content] of Object.entries(files)) t.equal(ws.read(`p/${name}`), content);
});

t.test("under tsbuild env, plain make works", async (t) => {
  const ws = rig(t, { ...baseAndApp(), "base/Makefile": STANDARD, "app/Makefile": STANDARD });
  t.match(await inEnv(ws, "app", "make -C ../base; make; ./app"), { exitCode: 0, stdout: /11$/ });
  await inEnv(ws, "app", "make clean");
  t.notOk(ws.exists("app/app"));
});

for (const [version, cmake] of Object.entries(cmakes)) {
  t.test(`under tsbuild env, ${version} by hand works, and generated modules import`, async (t) => {
    const ws = rig(
      t,
      pkg("p", {
        cmake: ["rosbuild_genmsg()", "add_executable(bin/p p.c)"],
        files: { "p.c": printing("5"), "msg/Ping.msg": "int32 count" },
      }),
    );
    const script = `mkdir build; cd build; "${cmake}" ..; make; ../bin/p; python3 -c 'from p.msg import Ping; print(Ping(count=3).count)'`;
    const { stdout, all } = await inEnv(ws, "p", script, { ROS_PACKAGE_PATH: undefined });
    t.match(stdout, /53$/, all);
  });
}
