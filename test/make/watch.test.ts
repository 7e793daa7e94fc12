import fs from "node:fs";
import t from "tap";
import { until } from "../support/processes.js";
import { cmakeLists, manifest, rig } from "../support/rig.js";
import { causes, watching } from "../support/watching.js";

t.setTimeout(600_000);

const byMake = (name, recipe, depends = []) => ({
  [`${name}/manifest.xml`]: manifest(depends),
  [`${name}/Makefile`]: `all:\n\t${recipe}\n`,
});

t.test("a CMake package is rebuilt for a header outside it, for a new source, and after a failure", async (t) => {
  const ws = rig(t, {
    "arm/manifest.xml": manifest(),
    "arm/CMakeLists.txt": cmakeLists(
      "include_directories(${PROJECT_SOURCE_DIR}/../../outside)",
      "file(GLOB sources src/*.c)",
      "rosbuild_add_executable(arm ${sources})",
    ),
    "arm/src/main.c": "#include <reach.h>\nint main(void) { return REACH; }\n",
    "../outside/reach.h": "#error not measured yet\n",
  });
  const reach = async () => (await ws.exec([ws.at("arm/arm")])).exitCode;
  const watch = watching(t, ws, ["make"]);
  t.match(await watch.rest(), "not measured yet");

  ws.write({ "../outside/reach.h": "#define REACH 3\n" });
  t.same(causes(await watch.rest()), [`${ws.at("../outside/reach.h")} changed`], "its own outputs start no run");
  t.equal(await reach(), 3);

  ws.write({ "../outside/reach.h": "#define REACH 4\n" });
  await watch.rest();
  t.equal(await reach(), 4);

  ws.write({ "arm/src/extra.c": "#error the new file is compiled\n" });
  t.match(await watch.rest(), /arm\/src\/extra.c is new: running again.*the new file is compiled/s);
  ws.remove("arm/src/extra.c");
  t.match(await watch.rest(), /arm\/src\/extra.c is gone: running again.*1 built/s);

  const { exitCode, stderr } = await watch.stop();
  t.equal(exitCode, 130);
  t.notMatch(stderr, "    at ");
});

t.test("it outlives a broken manifest, a missing dependency and broken settings", async (t) => {
  const ws = rig(t, { ...byMake("arm", "true"), "arm/manifest.xml": "<package><depend package=" });
  const watch = watching(t, ws, ["make"]);
  t.match(await watch.rest(), /manifest.xml:1: error/);
  ws.write({ "arm/manifest.xml": manifest(["wrist"]) });
  t.match(await watch.rest(), /error: .*"wrist"/);
  ws.write({ "wrist/manifest.xml": manifest() });
  t.match(await watch.rest(), "1 built");
  ws.write({ "tsbuild-workspace.json": "{" });
  t.match(await watch.rest(), "not valid JSON");
  ws.remove("tsbuild-workspace.json");
  t.match(await watch.rest(), "1 built");
});

t.test("an edit made during a run starts another", async (t) => {
  const recipe = "cp length.txt ../copy; touch ../copied; until [ -e ../go ]; do sleep 0.02; done";
  const ws = rig(t, { ...byMake("arm", recipe), "arm/length.txt": "old" });
  const watch = watching(t, ws, ["make"]);
  await until(() => ws.exists("copied"));
  ws.write({ "arm/length.txt": "new", go: "" });
  t.same(causes(await watch.rest()), ["arm/length.txt changed"]);
  t.equal(ws.read("copy"), "new");
});

t.test("what a Makefile writes, the records and unrelated files start no run", async (t) => {
  const ws = rig(t, {
    ...byMake("arm", "date +%N > stamp.txt; touch run-$$(date +%N).dat", ["wrist"]),
    ...byMake("leg", "true"),
    "wrist/manifest.xml": manifest(),
  });
  fs.symlinkSync(".", ws.at("arm/loop"));
  const watch = watching(t, ws, ["make", "--trace", "t.json", "--report", "r.html"], { cwd: "arm" });
  t.same(causes(await watch.rest()), []);
  ws.remove("arm/loop");
  ws.write({ "arm/.Makefile.swp": "", "leg/notes.txt": "", "wrist/notes.txt": "" });
  t.same(causes(await watch.rest()), [`${ws.at("wrist/notes.txt")} is new`]);
});

t.test("a source that every run rewrites is soon taken for an output", async (t) => {
  const ws = rig(t, { ...byMake("arm", "date +%N > version.h"), "arm/version.h": "" });
  const watch = watching(t, ws, ["make"]);
  const output = await watch.rest();
  t.equal(causes(output).length, 3);
  t.match(output, /note: arm\/version.h changed during the run again/);
  ws.write({ "arm/main.c": "" });
  t.same(causes(await watch.rest()), ["arm/main.c is new"]);
});

t.test("tests run again when their script changes, and not for their own results", async (t) => {
  const script = (check) =>
    `import unittest\nclass Reach(unittest.TestCase):\n    def test_reach(self):\n        self.assertTrue(${check})\n`;
  const ws = rig(t, {
    "arm/manifest.xml": manifest(),
    "arm/CMakeLists.txt": cmakeLists("rosbuild_add_pyunit(test/reach.py)"),
    "arm/test/reach.py": script("False"),
  });
  const watch = watching(t, ws, ["test", "--results-dir", "arm/results"]);
  t.match(await watch.rest(), "failed arm/test/reach.py");
  ws.write({ "arm/test/reach.py": script("True") });
  const output = await watch.rest();
  t.same(causes(output), ["arm/test/reach.py changed"]);
  t.match(output, "passed arm/test/reach.py");
  t.equal((await watch.stop()).exitCode, 130);
});

t.test("Ctrl-C in the middle of a run ends it", async (t) => {
  const ws = rig(t, byMake("arm", "touch ../started; sleep 300"));
  const watch = watching(t, ws, ["make"]);
  await until(() => ws.exists("started"));
  t.equal((await watch.stop()).exitCode, 130);
});
