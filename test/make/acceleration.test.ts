import fs from "node:fs";
import t from "tap";
import { baseAndApp, MAIN, make, makeAndRun, pkg, printed, printing } from "../support/packages.js";
import { freePort } from "../support/ports.js";
import { needs, succeeds } from "../support/platform.js";
import { rig } from "../support/rig.js";

/** Starts a server that ends with the test, or after two minutes, and waits until it says that it is ready. */
async function serve(t, ws, argv, ready, options = {}) {
  const server = ws.exec(argv, { timeout: 120_000, ...options });
  const stop = async () => void (server.kill(), await server);
  t.teardown(stop);
  await printed(server, ready);
  return { server, stop };
}

async function ccacheCount(ws, name, env = {}) {
  const { stdout } = await ws.exec(["ccache", "--print-stats"], { env });
  return Number(new RegExp(`^${name}\t(\\d+)`, "m").exec(stdout)[1]);
}

const remote = needs(succeeds("ccache", "--get-config", "remote_storage"), "ccache before 4.7 has no remote_storage");

t.test("when asked to, ccache hits carry to another machine's checkout, through remote storage", remote, async (t) => {
  const [first, second] = [rig(t, baseAndApp()), rig(t, baseAndApp())];
  const port = await freePort();
  const redis = await serve(
    t,
    first,
    ["redis-server", "--bind", "127.0.0.1", "--port", `${port}`, "--save", ""],
    "Ready to accept",
  );
  const sharing = ({ root }) => ({
    env: { CCACHE_REMOTE_STORAGE: `redis://127.0.0.1:${port}`, CCACHE_BASEDIR: root, CCACHE_NOHASHDIR: "1" },
  });
  t.equal(await makeAndRun(first, "app/app", [], sharing(first)), "11");
  t.equal(await makeAndRun(second, "app/app", [], sharing(second)), "11");
  t.equal(await ccacheCount(first, "cache_miss"), 2);
  t.strictSame([await ccacheCount(second, "preprocessed_cache_hit"), await ccacheCount(second, "cache_miss")], [2, 0]);

  await redis.stop();
  second.write({ "base/include/base.h": "#define BASE 20\nint base(void);\n" });
  t.equal(
    await makeAndRun(second, "app/app", [], sharing(second)),
    "21",
    "a hit depends on this checkout, and the store may go",
  );
});

t.test("ccache changes neither __FILE__ nor the paths in errors", async (t) => {
  const source = "#include <stdio.h>\nint main() { return !puts(__FILE__); }\n";
  const ws = rig(t, pkg("p", { cmake: ["rosbuild_add_executable(p p.c)"], files: { "p.c": source } }));
  t.equal(await makeAndRun(ws, "p/p"), ws.at("p/p.c"));
  ws.write({ "p/p.c": "not C" });
  t.match((await make(ws)).stderr, `${ws.at("p/p.c")}:1:1: error`);
});

t.test("by default ccache serves a checkout only its own objects, and none after --pre-clean", async (t) => {
  const files = pkg("p", {
    cmake: ["rosbuild_add_executable(p p.c)"],
    files: {
      "p.c": '#include <stdio.h>\n#include "../where.h"\nint main() { return !puts(where); }\n',
      "../where.h": "static const char* where = __FILE__;\n",
    },
  });
  const [first, second] = [rig(t, files), rig(t, files)];
  const env = { CCACHE_DIR: `${first.home}/ccache` };
  const hits = () => ccacheCount(first, "preprocessed_cache_hit", env);
  await make(first, [], { env });
  t.equal(await makeAndRun(second, "p/p", [], { env }), `${second.root}/p/../where.h`);
  await second.tsbuild(["clean"]);
  await make(second, [], { env });
  t.equal(await hits(), 1);
  t.match((await make(second, ["--pre-clean"], { env })).statuses, { p: "built" });
  t.equal(await hits(), 1);
});

t.test("distcc takes compiles beyond the job budget, links stay here, and the worker may go", async (t) => {
  const names = ["a", "b", "c", "d"];
  const link =
    'add_custom_command(TARGET NAME POST_BUILD COMMAND sh -c "mkdir linking && sleep 0.1 && rmdir linking" VERBATIM)';
  const ws = rig(
    t,
    pkg("p", {
      cmake: names.flatMap((name) => [`rosbuild_add_executable(${name} ${name}.c)`, link.replace("NAME", name)]),
      files: Object.fromEntries(names.map((name, index) => [`${name}.c`, printing(index)])),
    }),
  );
  const port = await freePort();
  const options = [
    "--daemon",
    "--no-detach",
    "--log-stderr",
    "--verbose",
    "--listen",
    "127.0.0.1",
    "--allow",
    "127.0.0.1",
    "--jobs",
    "4",
  ];
  const worker = await serve(t, ws, ["distccd", ...options, "--port", `${port}`], "listening on");
  const env = { DISTCC_HOSTS: `127.0.0.1:${port}/4` };
  const args = ["-j1", "--distribute", "distcc", "--verbose"];

  const built = await make(ws, args, { env });
  t.equal(built.exitCode, 0, built.stderr);
  t.match(built.stderr, "ninja -j4");
  await worker.stop();
  t.equal((await worker.server).all.match(/COMPILE_OK/g).length, 4);

  ws.write({ "p/a.c": printing(9) });
  t.equal(await makeAndRun(ws, "p/a", args, { env: { ...env, CCACHE_DISABLE: "1" } }), "9");
});

t.test("packages share one precompiled ros/ros.h, and no source means anything else for it", async (t) => {
  const named = '#include <ros/ros.h>\nint main() { printf("%s %s", ROSCONSOLE_DEFAULT_NAME, NAME); }\n';
  // Only the precompiled header declares this, and roscpp's inline functions take their logger's name from it.
  const using = named.replace("NAME)", "tsbuild_package_name<void>())");
  const node = (name, files) =>
    pkg(name, {
      depends: ["roscpp"],
      cmake: Object.keys(files)
        .filter((file) => file.endsWith(".cpp"))
        .map((file) => `rosbuild_add_executable(${file.slice(0, -4)} ${file})`),
      files,
    });
  const ws = rig(t, {
    ...node("one", { "a.cpp": using, "b.cpp": `#include <ros/ros.h>\n${MAIN}` }),
    ...node("two", {
      "a.cpp": using,
      "quiet.cpp": `#define ROSCONSOLE_MIN_SEVERITY 4\n#include <ros/ros.h>\n${printing("ROSCONSOLE_MIN_SEVERITY")}`,
    }),
    ...node("own", { "a.cpp": `#include <ros/ros.h>\n${printing("OWN")}`, "include/ros/ros.h": "#define OWN 7" }),
  });
  const cache = `${ws.home}/cache`;
  const { exitCode, stderr } = await ws.tsbuild(["make", "-j1"], { env: { TSBUILD_CACHE_DIR: cache } });
  t.equal(exitCode, 0, stderr);
  const outputs = await Promise.all(["one/a", "two/a", "two/quiet", "own/a"].map((name) => ws.exec([ws.at(name)])));
  t.strictSame(
    outputs.map(({ stdout }) => stdout),
    ["ros.one one", "ros.two two", "4", "7"],
  );
  t.equal(fs.readdirSync(`${cache}/precompiled`).length, 1);
});
