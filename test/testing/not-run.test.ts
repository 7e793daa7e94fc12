// Each declared test is run, or is reported as not run, or is left out by choice and counted.
import fs from "node:fs";
import t from "tap";
import { libraryExport, MAIN, noRos, pkg, printed } from "../support/packages.js";
import { catkinCounts, pyunitPackage, readResults, shellTest, writePass } from "../support/results.js";
import { cli, manifest, rig } from "../support/rig.js";
import { packageXml } from "../support/projects.js";

const good = shellTest(writePass);
const STANDARD = "include $(shell rospack find mk)/cmake.mk\n";
const TEST = ["test", "--json", "--results-dir", "../out"];

function statuses({ stdout }) {
  return Object.fromEntries(JSON.parse(stdout).tests.map((test) => [`${test.package}/${test.name}`, test.status]));
}

t.test("the tests of a package that does not build are named", async (t) => {
  const ws = rig(t, {
    ...pkg("unconfigured", {
      cmake: [
        "message(FATAL_ERROR no)",
        "foreach(side left right)",
        "rosbuild_add_gtest(${side}_arm a.c)",
        "endforeach()",
      ],
    }),
    ...pyunitPackage("blocked", { good }, { depends: ["unconfigured"] }),
    "needy/manifest.xml": manifest(["absent"]),
    "needy/tsbuild.json": JSON.stringify({ version: 1, tests: [{ kind: "pyunit", file: "good" }] }),
    "needy/good": good,
    "wet/package.xml": packageXml("wet", "<export><build_type>ament_cmake</build_type></export>"),
    "wet/CMakeLists.txt": "if(CATKIN_ENABLE_TESTING)\ncatkin_add_nosetests(test/a.py)\nendif()\n",
  });
  const run = await ws.tsbuild(TEST);
  t.equal(run.exitCode, 1);
  t.strictSame(statuses(run), {
    "unconfigured/unconfigured": "failed",
    "unconfigured/left_arm": "not-run",
    "unconfigured/right_arm": "not-run",
    "blocked/blocked": "failed",
    "blocked/good": "not-run",
    "needy/needy": "failed",
    "needy/good": "not-run",
    "wet/test/a.py": "not-run",
  });
  t.has(JSON.parse(run.stdout), { ok: false, summary: { notRun: 5 }, counts: await catkinCounts(ws, "../out") });
  t.match(readResults(ws.at("../out/blocked/rosunit-good.xml")).cases, [{ message: /not run: .*unconfigured failed/ }]);
  t.match(await ws.tsbuild(["test", "--skip", "unconfigured,blocked,needy"]), {
    exitCode: 1,
    stdout: /1 not run\nLeft out: 4 by --skip\n[^]*NOT RUN wet\/test\/a.py: .*build type is ament_cmake/,
  });
});

t.test("the user's own choices are counted, and fail nothing", async (t) => {
  const ws = rig(t, {
    ...pyunitPackage("frozen", { good }),
    ...pyunitPackage("banned", { good }),
    ...pyunitPackage("above", { good }, { depends: ["banned"] }),
    ...pyunitPackage("hopeless", { good }, { depends: ["absent"] }),
    ...pkg("arm", {
      cmake: ["a1", "a2", "b"]
        .map((name) => `rosbuild_add_pyunit(${name})`)
        .concat("rosbuild_add_pyunit_future(c)", "rosbuild_add_pyunit_labeled(slow d)"),
      files: { a1: good },
    }),
    "frozen/ROS_NOBUILD": "",
    "banned/ROS_BUILD_BLACKLIST": "",
    "hopeless/ROS_BUILD_BLACKLIST": "",
  });
  const { exitCode, stdout } = await ws.tsbuild(["test", "--label", "x", "--filter", "arm/a", "--shard", "1/2"]);
  t.equal(exitCode, 0);
  t.strictSame(/^Left out: (.*)/m.exec(stdout)[1].split(", ").sort(), [
    "1 by --filter",
    "1 by --label",
    "1 by --shard",
    "1 by ROS_NOBUILD",
    "1 for --future",
    "3 by ROS_BUILD_BLACKLIST",
  ]);
});

t.test("packages that cannot be written or read", async (t) => {
  const modes = { sealed: 0o555, unlisted: 0o311, closed: 0, plain: 0o555, opaque: 0o555, "secret/Makefile": 0 };
  const ws = rig(t, {
    ...Object.assign({}, ...["sealed", "unlisted", "closed", "secret"].map((name) => pyunitPackage(name, { good }))),
    "secret/Makefile": STANDARD,
    ...pkg("plain"),
    ...pkg("opaque", { cmake: ["include(${elsewhere}/checks.cmake)"] }),
  });
  // Root must give up its power to read and write anywhere.
  const powers = "-dac_override,-dac_read_search";
  const limited = process.getuid() === 0 ? ["setpriv", `--bounding-set=${powers}`, `--inh-caps=${powers}`] : [];
  const test = (...args) => ws.exec([...limited, process.execPath, cli, ...TEST, "--all", ...args]);
  for (const [path, mode] of Object.entries(modes)) fs.chmodSync(ws.at(path), mode);
  const [run, chosen] = [await test(), await test("--skip", "sealed,unlisted,closed,opaque,secret")];
  for (const path of Object.keys(modes)) fs.chmodSync(ws.at(path), 0o755);

  t.equal(run.exitCode, 1);
  t.strictSame(statuses(run), {
    "sealed/good": "not-run",
    "unlisted/unlisted": "not-run",
    "unlisted/good": "not-run",
    "closed/closed": "not-run",
    "opaque/opaque": "not-run",
    "secret/secret": "failed",
    "secret/good": "not-run",
  });
  t.equal(chosen.exitCode, 0, "a read-only package without tests fails nothing");
});

t.test("Makefiles with rules of their own", async (t) => {
  const withMakefile = (name, Makefile) => ({ ...pyunitPackage(name, { good }), [`${name}/Makefile`]: Makefile });
  const ws = rig(t, {
    ...withMakefile("above", `first:\n\ttrue\n${STANDARD}test: data\ndata:\n\ttouch data\n`),
    ...withMakefile("by_hand", "all:\n\tmkdir -p build && cd build && cmake .. && $(MAKE)\n"),
    ...withMakefile("aside", "all:\ntest:\n\n# Nothing yet.\nclean:\n\ttrue\n"),
    "made/manifest.xml": manifest(),
    "made/Makefile": "all:\ncheck test: all\n\tfalse\n",
    "made/test/data": "",
  });
  t.strictSame(statuses(await ws.tsbuild(TEST, { env: noRos })), {
    "above/good": "passed",
    "above/make-test": "passed",
    "by_hand/good": "passed",
    "aside/good": "not-run",
    "made/make-test": "failed",
  });

  ws.write({ "above/Makefile": `first:\n\tfalse\n${STANDARD}` });
  await ws.tsbuild(["make", "above"], { env: noRos });
  t.strictSame(statuses(await ws.tsbuild([...TEST, "above", "--no-build"], { env: noRos })), {
    "above/good": "not-run",
  });
});

t.test("--no-build runs only what stands for the sources as they are", async (t) => {
  const check = `#include <stdio.h>\n#include <string.h>\nint main(int n, char **v) { fputs("<testsuite><testcase name='a'/></testsuite>", fopen(strchr(v[1], ':') + 1, "w")); return 0; }\n`;
  const ws = rig(t, {
    ...pkg("gear", {
      exports: libraryExport("gear"),
      cmake: ["rosbuild_add_library(gear g.c)"],
      files: { "g.c": "int g;\n" },
    }),
    ...pkg("arm", {
      depends: ["gear"],
      cmake: ["rosbuild_add_gtest(check check.c)", "rosbuild_add_pyunit(good)"],
      files: { "check.c": check, good },
    }),
    ...pkg("scripts", { cmake: ["rosbuild_add_pyunit(good)"], files: { good } }),
  });
  const tsbuild = (...args) => ws.tsbuild(args, { env: noRos });
  const asIs = async (name = "arm") => Object.values(statuses(await tsbuild(...TEST, name, "--no-build")));

  await tsbuild("make", "arm", "--build-type", "Debug");
  t.strictSame(await asIs(), ["not-run", "passed"], "a plain build leaves out the test programs");
  await tsbuild("make", "arm", "--build-type", "Debug", "--target", "tests");
  t.strictSame(await asIs(), ["passed", "passed"], "the build's options need not be given again");
  ws.write({ "gear/g.c": "not C" });
  t.strictSame(await asIs(), ["not-run", "not-run"], "a dependency is out of date");
  await tsbuild("make", "arm", "--build-type", "Debug");
  t.strictSame(await asIs(), ["not-run", "not-run"], "its build has failed");

  t.strictSame(await asIs("scripts"), ["passed"], "scripts need no build");
  ws.write(
    pkg("scripts", {
      cmake: ["rosbuild_add_pyunit(good)", "add_custom_target(data ALL false)"],
      files: { "a.c": MAIN },
    }),
  );
  t.has(await tsbuild("test", "scripts", "--no-build", "--filter", "new"), { exitCode: 1 }, "it may declare more now");
  await tsbuild("make", "scripts");
  t.strictSame(await asIs("scripts"), ["not-run"], "a custom target has failed");
});

t.test("a run that is cut short names what it did not come to", async (t) => {
  const waits = shellTest('echo "under" "way"; exec sleep 300');
  const ws = rig(t, pyunitPackage("arm", { waits, good }));
  const stopped = async (signal) => {
    const child = ws.tsbuild([...TEST, "-j1", "--verbose"]);
    await printed(child, "under way");
    child.kill(signal);
    return child;
  };
  const run = await stopped("SIGINT");
  t.equal(run.exitCode, 130);
  t.strictSame(statuses(run), { "arm/waits": "failed", "arm/good": "not-run" });

  await stopped("SIGKILL");
  t.has(await catkinCounts(ws, "../out"), { tests: 2, failures: 2 });

  ws.write({ "arm/Makefile": "all:\n\t./waits\n" });
  t.strictSame(statuses(await stopped("SIGINT")), { "arm/waits": "not-run", "arm/good": "not-run" }, "in the build");
  t.strictSame(fs.readdirSync(ws.at("../out/arm")), ["rosunit-good.xml", "rosunit-waits.xml"]);
});
