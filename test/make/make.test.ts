import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import t from "tap";
import { baseAndApp, cmakes, filesBelow, MAIN, make, makeAndRun, noRos, pkg, printing } from "../support/packages.js";
import { cli, manifest, rig } from "../support/rig.js";

const program = (name, depends = [], source = MAIN) =>
  pkg(name, { depends, cmake: [`rosbuild_add_executable(${name} main.c)`], files: { "main.c": source } });

for (const [version, TSBUILD_CMAKE] of Object.entries(cmakes)) {
  t.test(`a library, its user and a roscpp node build and run on ${version}`, async (t) => {
    const ws = rig(t);
    ws.addExample("robot");
    const built = await ws.tsbuild(["make", "--verbose"], { env: { TSBUILD_CMAKE, ROS_PACKAGE_PATH: undefined } });
    t.match(built.stdout, /^3 built, \d+ prebuilt/, built.stderr);
    t.notMatch(built.stderr, /CMake (Deprecation )?Warning/);
    t.equal((await ws.exec([ws.at("robot/drive/bin/drive")])).stdout, "1000 ticks are 2.5 m");
    const notAMaster = net.createServer((visitor) => visitor.destroy()).listen(0, "127.0.0.1");
    t.teardown(() => notAMaster.close());
    await once(notAMaster, "listening");
    const node = await ws.exec([ws.at("robot/odometry_node/bin/odometry_node")], {
      env: { ROS_MASTER_URI: `http://127.0.0.1:${notAMaster.address().port}` },
    });
    t.equal(node.stdout, "/odometry_node found no master");
  });
}

t.test("selection", async (t) => {
  const ws = rig(t, { ...baseAndApp(), ...program("other"), "app/src/deep/.keep": "" });
  const planned = async (args, cwd = ".") =>
    Object.entries((await make(ws, ["--dry-run", ...args], { cwd })).statuses)
      .filter(([, status]) => status === "would-build")
      .map(([name]) => name)
      .sort();
  t.strictSame(await planned([], "app/src/deep"), ["app", "base"], "the package around the folder, and its dependency");
  t.strictSame(await planned([]), ["app", "base", "other"], "all below the folder");
  t.strictSame(await planned(["other"], "app"), ["other"]);
  t.strictSame(await planned(["--all"], "other"), ["app", "base", "other"]);
  t.strictSame(await planned(["app", "--no-deps"]), ["app"]);
  t.strictSame(await planned(["base", "--above"]), ["app", "base"]);
  t.strictSame(await planned(["--skip", "base,other"]), ["app"]);
  t.notOk(ws.exists("base/build"), "a dry run writes nothing");
});

t.test("the summary counts each outcome apart, and a failure says how to repeat it", async (t) => {
  const ws = rig(t, {
    ...program("good"),
    ...program("bad", [], "int main() { return nonsense; }\n"),
    ...program("after_bad", ["bad"]),
    ...program("marked", [], "not C"),
    ...program("barred"),
    ...program("after_barred", ["barred"]),
    "marked/ROS_NOBUILD": "",
    "barred/ROS_BUILD_BLACKLIST": "",
    "scripts/manifest.xml": manifest(),
  });
  const { exitCode, stdout, stderr } = await ws.tsbuild(["make", "-k"], { env: noRos });
  t.equal(exitCode, 1);
  t.match(stdout, /^1 built, 1 prebuilt, 1 with nothing to build, 2 skipped, 1 failed, 1 blocked in /);
  t.match(stderr, /bad\/main\.c:1:21: error: 'nonsense' undeclared/);
  t.match(stderr, "log: bad/build/tsbuild/build.log\n  repeat: tsbuild make bad --verbose");
  t.match(ws.read("bad/build/tsbuild/build.log"), "nonsense");
  t.notMatch(stderr, "\x1b", "a pipe gets plain lines");
  const commands = JSON.parse(ws.read("build/compile_commands.json"));
  t.strictSame(commands.map(({ file }) => file).sort(), [ws.at("bad/main.c"), ws.at("good/main.c")]);

  const again = await make(ws, ["-k"]);
  t.match(again, { exitCode: 1, statuses: { bad: "failed", good: "up-to-date" } }, "a failed build fails again");
});

t.test("a terminal gets live progress, in colour unless NO_COLOR is set", async (t) => {
  const ws = rig(t, pkg("slow", { cmake: ["add_custom_target(wait ALL COMMAND sleep 0.3)"] }));
  const inTerminal = async (env) =>
    (await ws.exec(["script", "-qec", `node '${cli}' make`, "/dev/null"], { env: { TERM: "xterm", ...env } })).stdout;
  const coloured = await inTerminal({});
  t.match(coloured, "0 of 1 packages done");
  t.match(coloured, "\x1b[32mbuilt");
  t.match(await inTerminal({ NO_COLOR: "1" }), "slow: built");
});

t.test("one job budget holds across Ninja, Make and packages", async (t) => {
  const job = `#!/bin/sh\ntouch "$JOBS/$$"; sleep 0.15; ls "$JOBS" | wc -l >> "$JOBS.counts"; rm "$JOBS/$$"\n`;
  const targets = ["a", "b", "c"];
  const withNinja = (name) =>
    pkg(name, { cmake: targets.map((each) => `add_custom_target(${each} ALL COMMAND \${PROJECT_SOURCE_DIR}/../job)`) });
  const makefile = `all: ${targets.join(" ")}\n${targets.join(" ")}:\n\t../job\n`;
  const ws = rig(t, {
    job,
    "jobs/.keep": "",
    ...withNinja("one"),
    ...withNinja("two"),
    "three/manifest.xml": manifest(),
    "three/Makefile": makefile,
    ...pkg("four", { cmake: ["add_custom_target(sub ALL COMMAND make -C ${PROJECT_SOURCE_DIR}/../three)"] }),
  });
  const peak = async (args, env = {}) => {
    ws.write({ "jobs.counts": "" });
    const { exitCode, stderr } = await make(ws, args, { env: { JOBS: ws.at("jobs"), ...env } });
    t.equal(exitCode, 0, stderr);
    return Math.max(...ws.read("jobs.counts").split("\n").map(Number));
  };
  t.equal(await peak(["-j2"]), 2);
  t.equal(await peak(["one"], { ROS_PARALLEL_JOBS: "-j1 -l8" }), 1);
  t.equal(await peak(["one", "-j3"]), 3, "one package can use the whole budget");
  t.equal(await peak(["four", "-j3"]), 3, "so can a Make that Ninja starts");
});

t.test("settings reach CMake", async (t) => {
  const ws = rig(
    t,
    pkg("p", {
      cmake: [
        "add_definitions(-DSUM=${A}+${B})",
        "rosbuild_add_executable(p p.c)",
        "rosbuild_add_executable(extra EXCLUDE_FROM_ALL p.c)",
      ],
      files: {
        Makefile: "EXTRA_CMAKE_FLAGS = -DA=1 \\\n -DB=2 # defaults\ninclude $(shell rospack find mk)/cmake.mk",
        "p.c": printing("SUM + DEBUG", "#ifdef NDEBUG\n#define DEBUG 0\n#else\n#define DEBUG 100\n#endif"),
      },
    }),
  );
  t.equal(await makeAndRun(ws, "p/p"), "3");
  t.equal(await makeAndRun(ws, "p/p", ["--cmake-args", "-DA=10", "-DB=20"]), "30");
  t.equal(await makeAndRun(ws, "p/p", ["--build-type", "debug"]), "103");
  t.notOk(ws.exists("p/extra"));
  t.equal(await makeAndRun(ws, "p/extra", ["--target", "extra"]), "3");
  await make(ws, ["--pre-clean"]);
  t.strictSame([ws.exists("p/p"), ws.exists("p/extra")], [true, false]);
  await make(ws, ["--target", "clean"]);
  t.equal(await makeAndRun(ws, "p/p"), "3", "another target may have undone the build");
  t.match(await make(ws, ["--target", "nosuch"]), { exitCode: 1, stderr: /unknown target 'nosuch'/ });
});

t.test("clean removes what tsbuild wrote, and no more", async (t) => {
  const ws = rig(t, {
    ...baseAndApp(),
    ...pkg("tools", {
      cmake: [
        "set(EXECUTABLE_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/bin)",
        "add_custom_command(OUTPUT ${PROJECT_SOURCE_DIR}/made.c COMMAND cp ${PROJECT_SOURCE_DIR}/t.c ${PROJECT_SOURCE_DIR}/made.c)",
        "rosbuild_add_executable(tool made.c)",
        "rosbuild_genmsg()",
      ],
      files: { "t.c": MAIN, "msg/M.msg": "int32 x", "bin/mine.sh": "#!/bin/sh", "build/CMakeCache.txt": "stale" },
    }),
    "base/lib/vendor.so": "theirs",
  });
  const before = filesBelow(ws.root);
  t.equal((await make(ws)).exitCode, 0);
  t.ok(ws.exists("tools/bin/tool"));
  t.equal((await ws.tsbuild(["clean"])).stdout, "3 packages cleaned");
  t.strictSame(filesBelow(ws.root), before);
  t.notOk(ws.exists("app/build"));
});

t.test("cleaning a copy of a package leaves the original alone", async (t) => {
  const ws = rig(t, program("p"));
  await make(ws);
  fs.cpSync(ws.at("p"), `${ws.home}/p`, { recursive: true, verbatimSymlinks: true });
  await ws.tsbuild(["clean"], { cwd: `${ws.home}/p` });
  t.strictSame([ws.exists("p/p"), ws.exists(`${ws.home}/p/p`)], [true, false]);
});

t.test("a workspace builds through a link, in a path with spaces and accents", async (t) => {
  const files = Object.entries(baseAndApp()).map(([name, content]) => [`mes données (1)/${name}`, content]);
  const ws = rig(t, Object.fromEntries(files));
  fs.symlinkSync(ws.at("mes données (1)"), `${ws.home}/link`);
  const options = { cwd: `${ws.home}/link/app`, env: { ROS_PACKAGE_PATH: `${ws.home}/link` } };
  t.equal(await makeAndRun(ws, "mes données (1)/app/app", [], options), "11");
  t.strictSame((await make(ws, [], options)).statuses, { base: "up-to-date", app: "up-to-date" });
});

t.test("bad input is explained", async (t) => {
  const ws = rig(t, {
    ...baseAndApp(),
    ...program("typos", ["bsae", "nowhere_at_all"]),
    "wet/package.xml": '<package format="2"><name>wet</name><version>1.0.0</version></package>',
  });
  const missing = await make(ws, ["typos"]);
  t.equal(missing.exitCode, 2);
  t.match(
    missing.stderr,
    /typos\/manifest.xml:5: error: .*"bsae".*\n {2}hint: did you mean "base"\?.*\n.*:6: .*"nowhere_at_all"/,
  );
  t.match((await make(ws, ["-k", "typos", "app"])).statuses, { typos: "failed", app: "built" });
  t.match(await make(ws, ["wet"]), {
    exitCode: 1,
    stderr: /wet cannot be built: it is a catkin package with no CMakeLists/,
  });

  const noTools = await make(ws, ["app"], { env: { PATH: ws.home } });
  t.equal(noTools.exitCode, 2);
  t.match(
    noTools.stderr,
    /CMake .* not found\n.*apt-get install cmake[^]*C\+\+ compiler .* not found\n.*install g\+\+/,
  );
  t.match(await make(ws, ["-j0"]), { exitCode: 2, stderr: /whole number/ });
  t.match(await ws.tsbuild(["maek"]), { exitCode: 2, stderr: /did you mean "make"/ });
});
