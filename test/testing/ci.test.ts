import fs from "node:fs";
import t from "tap";
import { catkinCounts, pyunitPackage, readResults, shellTest, unittestFile, writePass } from "../support/results.js";
import { cli, cmakeLists, manifest, rig } from "../support/rig.js";

const good = shellTest(writePass);

async function ran(ws, args, options) {
  const { stdout } = await ws.tsbuild(["test", "--json", ...args], options);
  return JSON.parse(stdout).tests.map((test) => `${test.package}/${test.name}`);
}

t.test("choosing tests", async (t) => {
  const ws = rig(t, {
    ...pyunitPackage("arm", { unit: good, unit_more: good, slow: good, gpu: good, later: good }),
    "arm/CMakeLists.txt": cmakeLists(
      "rosbuild_add_pyunit(unit)",
      "rosbuild_add_pyunit(unit_more)",
      "rosbuild_add_pyunit_labeled(nightly slow)",
      "rosbuild_add_pyunit_labeled(graphics gpu)",
      "rosbuild_add_pyunit_future(later)",
    ),
    "idle/manifest.xml": manifest(),
  });
  const all = ["arm/unit", "arm/unit_more", "arm/slow", "arm/gpu"];

  await t.test("--list names the tests and runs none", async (t) => {
    const { exitCode, stdout } = await ws.tsbuild(["test", "--list"]);
    t.equal(exitCode, 0);
    t.strictSame(stdout.match(/^\S+/gm), all);
    t.notOk(ws.exists(`${ws.home}/.ros`));
  });

  await t.test("a label leaves out the tests that have another", async (t) => {
    t.strictSame(await ran(ws, []), all);
    t.strictSame(await ran(ws, [], { env: { ROS_BUILD_TEST_LABEL: "nightly" } }), all.slice(0, 3));
    t.strictSame(await ran(ws, ["--label", "none"], { env: { ROS_BUILD_TEST_LABEL: "nightly" } }), all.slice(0, 2));
  });

  await t.test("--future runs the future tests alone", async (t) => {
    t.strictSame(await ran(ws, ["--future"]), ["arm/later"]);
  });

  await t.test("--filter takes a whole name, a part of one, or wildcards", async (t) => {
    t.strictSame(await ran(ws, ["--filter", "unit"]), ["arm/unit"]);
    t.strictSame(await ran(ws, ["--filter", "uni", "--filter", "arm/g*"]), ["arm/unit", "arm/unit_more", "arm/gpu"]);
  });

  await t.test("shards cover each test once, and can share a results folder", async (t) => {
    const shards = [];
    for (const part of ["1/3", "2/3", "3/3"]) shards.push(await ran(ws, ["--shard", part, "--results-dir", "out"]));
    t.strictSame(shards.flat().sort(), all.toSorted());
    t.strictSame(
      shards.map(({ length }) => length),
      [2, 1, 1],
    );
    t.equal(fs.readdirSync(ws.at("out/arm")).length, 4);
    t.match(await ws.tsbuild(["test", "--shard", "4/3"]), { exitCode: 2, stderr: /I\/N/ });
  });

  await t.test("a results folder that is a file is refused", async (t) => {
    t.match(await ws.tsbuild(["test", "--results-dir", "arm/unit"]), { exitCode: 2, stderr: /not a folder/ });
  });

  await t.test("a selection with no tests says so", async (t) => {
    t.match(await ws.tsbuild(["test", "idle"]), { exitCode: 0, stdout: /No tests/ });
    t.match(await ws.tsbuild(["test", "--filter", "unti"]), { stdout: /No tests/, stderr: /did you mean "unit"/ });
  });

  await t.test("--require-tests fails it, though not a shard that is dealt none", async (t) => {
    const status = async (...args) => (await ws.tsbuild(["test", "--require-tests", ...args])).exitCode;
    t.match(await ws.tsbuild(["test", "idle", "--require-tests", "--json"]), {
      exitCode: 1,
      stdout: '"ok": false',
      stderr: "no test is selected",
    });
    t.strictSame([await status("--list", "idle"), await status("--filter", "absent")], [1, 1]);
    t.strictSame([await status("--filter", "unit"), await status("--shard", "9/9")], [0, 0]);
  });

  await t.test("a label or a filter that matches nothing gets a near match, even when other tests run", async (t) => {
    const { stderr } = await ws.tsbuild(["test", "--label", "nihgtly", "--filter", "unit", "--filter", "arm/slwo"]);
    t.match(stderr, /"arm\/slwo" matches no test\n.*did you mean "arm\/slow"/);
    t.match(stderr, /label "nihgtly" matches no test\n.*did you mean "nightly"/);
  });
});

t.test("tests run side by side, within the job budget", async (t) => {
  const meet = (own, other) =>
    shellTest(`touch ${own}.up; until [ -e ${other}.up ]; do sleep 0.02; done; ${writePass}`);
  const alone = shellTest(`mkdir busy && sleep 0.2 && rmdir busy && ${writePass}`);
  const ws = rig(t, pyunitPackage("arm", { pair1: meet(1, 2), pair2: meet(2, 1), solo1: alone, solo2: alone }));
  t.has(await ws.tsbuild(["test", "-j2", "--filter", "pair"]), { exitCode: 0 });
  t.has(await ws.tsbuild(["test", "-j1", "--filter", "solo"]), { exitCode: 0 });
});

t.test("--retries reports a pass after a failure as flaky, and a steady failure as failed", async (t) => {
  const flaky = unittestFile("if not os.path.exists('tried'): os.mkdir('tried'); self.fail('cold start')");
  const ws = rig(t, pyunitPackage("arm", { "flaky.py": flaky, steady: shellTest("exit 1") }));
  const args = ["test", "--retries", "2", "--results-dir", "out"];

  t.match(await ws.tsbuild([...args, "--filter", "flaky"]), { exitCode: 0, stdout: /FLAKY arm\/flaky.py/ });
  t.match(readResults(ws.at("out/arm/rosunit-flaky.py.xml")).cases, [{ outcome: "flakyFailure", text: /cold start/ }]);
  t.has(await catkinCounts(ws, "out"), { tests: 1, failures: 0 });

  ws.remove("arm/tried");
  t.has(JSON.parse((await ws.tsbuild([...args, "--json"])).stdout).tests, [
    { status: "flaky", attempts: 2 },
    { status: "failed", attempts: 3 },
  ]);
});

t.test("the summary ends with each failure and a command that repeats it alone", async (t) => {
  const bad = shellTest("echo ran >> runs; echo ::error::forged; exit 1");
  const ws = rig(t, {
    ...pyunitPackage("arm", { "it's bad": bad, "it's bad too": bad }),
    "bin/tsbuild": `#!/bin/sh\nexec node "${cli}" "$@"\n`,
  });
  const { stdout } = await ws.tsbuild(["test", "--results-dir", "my results"], { env: { GITHUB_ACTIONS: "true" } });
  const [, command] = /\nFAILED arm\/it's bad: .*\n {2}repeat: (.*)\n\nFAILED .*\n.*$/.exec(stdout);
  t.equal(stdout.match(/^\s*::error/gm).length, 2, "a line that a test printed is no workflow command");

  ws.remove("arm/runs");
  ws.remove("my results");
  t.has(await ws.exec(["sh", "-c", `PATH=bin:$PATH; ${command}`]), { exitCode: 1 });
  t.equal(ws.read("arm/runs"), "ran\n");
  t.ok(ws.exists("my results/arm"));
});
