import t from "tap";
import { pkg } from "../support/packages.js";
import { rig } from "../support/rig.js";

t.test("a missing gtest is the one cause that its tests are given", async (t) => {
  const ws = rig(t, pkg("p", { cmake: ["rosbuild_add_gtest(unit unit.cpp)"], files: { "unit.cpp": "#error unread" } }));
  const { all, stdout } = await ws.tsbuild(["test", "--json"], { env: { TSBUILD_GTEST_SOURCES: "/no/gtest" } });
  t.match(
    JSON.parse(stdout).tests.find(({ name }) => name === "unit").failures[0].details,
    "apt-get install libgtest-dev",
  );
  t.notMatch(all, "unread");
});

t.test("a failure is shown once, and tests are counted and coloured to the last line", async (t) => {
  const broken = { cmake: ["rosbuild_add_executable(p p.c)"], files: { "p.c": "#include <nowhere/lost.h>\n" } };
  const ws = rig(t, {
    ...pkg("nested", broken),
    "nested/Makefile": "include $(shell rospack find mk)/cmake.mk\nmore:\n\ttrue\n",
    ...pkg("tested", { cmake: ["enable_testing()", "add_test(good true)", "add_test(bad false)"] }),
  });
  for (const command of [["make"], ["test", "--report", "report.html"]]) {
    const { all } = await ws.tsbuild([...command, "-k"], { env: { FORCE_COLOR: "1" } });
    t.equal(all.match(/fatal error: nowhere/g).length, 1);
    t.equal(all.match(/neither in the workspace/g).length, 1);
    if (command[0] === "make") continue;
    t.strictSame(all.match(/\[\d\/3\]$/gm), ["[1/3]", "[2/3]", "[3/3]"]);
    t.match(all, "\x1b[31mFAILED\x1b[39m tested/bad");
    t.match(all, "\x1b[32m1 passed\x1b[39m, \x1b[31m2 failed");
  }
  t.notMatch(ws.read("report.html"), /class="scroll"><table><tr><th>(Result|Package<\/th><th>Result)|<details>/);
});
