// What `tsbuild pack` does beyond rospack.
import t from "tap";
import { manifest, rig } from "../support/rig.js";

const noRos = { TSBUILD_PREFIXES: "" };

t.test("--json gives each answer as data", async (t) => {
  const ws = rig(t, {
    "a/manifest.xml": manifest([], '<cpp lflags="-la -lm"/>'),
    "b/manifest.xml": manifest(["a"], '<a plugin="${prefix}/p.xml"/>'),
  });
  const ask = async (...args) => JSON.parse((await ws.tsbuild(["pack", ...args, "--json"], { env: noRos })).stdout);
  t.strictSame(await ask("list"), [
    { name: "a", path: ws.at("a") },
    { name: "b", path: ws.at("b") },
  ]);
  t.strictSame(await ask("libs-only-l", "b"), ["a", "m"]);
  t.strictSame(await ask("deps-why", "--target=a", "b"), [["b", "a"]]);
  t.strictSame(await ask("plugins", "--attrib=plugin", "a"), [{ name: "b", value: ws.at("b/p.xml") }]);
});

t.test("with no path, or for a build's children, the answers are the build's", async (t) => {
  const ws = rig(t, { "arm/manifest.xml": manifest(["rostest"]) });
  const unset = await ws.tsbuild(["pack", "deps", "arm"], { env: { ...noRos, ROS_PACKAGE_PATH: undefined } });
  t.match(unset, { exitCode: 0, stdout: /^rostest$/ });
  t.match(await ws.tsbuild(["pack", "deps", "arm"], { env: noRos }), { exitCode: 2, stderr: /"rostest"/ });
  const child = await ws.tsbuild(["pack", "find", "mk"], { env: { TSBUILD_BUILD_VIEW: "1" } });
  t.match(child.stdout, /\/cmake\/mk$/);
});

t.test("only a question about exports runs a manifest's commands", async (t) => {
  const ws = rig(t, { "a/manifest.xml": manifest([], '<cpp cflags="`touch ${prefix}/ran`"/>') });
  for (const args of [["pack", "deps", "a"], ["pack", "libs-only-l", "a"], ["graph"], ["doctor"]])
    await ws.tsbuild(args);
  t.notOk(ws.exists("a/ran"));
  await ws.tsbuild(["pack", "cflags-only-other", "a"]);
  t.ok(ws.exists("a/ran"));
});

t.test("a tree with too many paths to print is refused, and the flat answers still come", async (t) => {
  const layer = (depth) => (depth < 0 ? [] : [`left${depth}`, `right${depth}`]);
  const ws = rig(t);
  for (let depth = 0; depth < 60; depth++) {
    for (const name of layer(depth)) ws.write({ [`${name}/manifest.xml`]: manifest(layer(depth - 1)) });
  }
  t.match(await ws.tsbuild(["pack", "deps-indent", "left59"]), { exitCode: 2, stderr: /more than 1,000,000 paths/ });
  t.equal((await ws.tsbuild(["pack", "deps", "left59"])).stdout.split("\n").length, 118);
});

t.test("profile names the folders that hold no package, and -q keeps a failure quiet", async (t) => {
  const ws = rig(t, { "a/manifest.xml": manifest(), "junk/file": "" });
  t.equal((await ws.tsbuild(["pack", "profile", "--zombie-only"], { env: noRos })).stdout, ws.at("junk"));
  t.match(await ws.tsbuild(["pack", "find", "-q", "absent"]), { exitCode: 2, all: /^$/ });
});
