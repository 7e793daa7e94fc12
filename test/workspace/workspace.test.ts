import fs from "node:fs";
import t from "tap";
import { dependencyOrder } from "../../src/workspace/dependency-graph.js";
import { languagePlugins } from "../../src/workspace/language-plugins.js";
import { stackVersion } from "../../src/workspace/stack-release.js";
import { stackOf } from "../../src/workspace/stacks.js";
import { openWorkspace } from "../../src/workspace/open-workspace.js";
import { manifest, rig } from "../support/rig.js";

const open = (ws, cwd = ".", env = {}, options = {}) =>
  openWorkspace({ cwd: ws.at(cwd), env: { ...ws.env, TSBUILD_PREFIXES: "", ...env }, ...options });
const names = (packages) => packages.map(({ name }) => name);
const sources = (workspace) =>
  names([...workspace.packages.values()].filter(({ origin }) => origin === "source")).sort();

t.test("the crawl passes over what rospack passes over, and survives loops of links", async (t) => {
  const ws = rig(t, {
    "seen/manifest.xml": manifest(),
    "seen/inner/manifest.xml": manifest(),
    ".hidden/a/manifest.xml": manifest(),
    "closed/rospack_nosubdirs": "",
    "closed/b/manifest.xml": manifest(),
    "ignored/CATKIN_IGNORE": "",
    "ignored/manifest.xml": manifest(),
    "odd/manifest.xml/file": "",
    "../elsewhere/arm-master/manifest.xml": manifest(),
  });
  fs.symlinkSync(ws.root, ws.at("odd/loop"));
  fs.symlinkSync("self", ws.at("self"));
  fs.symlinkSync(ws.at("../elsewhere/arm-master"), ws.at("arm"));
  const workspace = open(ws);
  t.strictSame(sources(workspace), ["arm", "seen"]);
  t.strictSame(names(workspace.below(ws.root)), ["arm", "seen"]);
  t.equal(workspace.around(ws.at("arm")).name, "arm");
  t.equal(open(ws, "arm").around(ws.at("arm")).name, "arm", "a link names its package from inside it too");
});

for (const marker of ["stack.xml", ".git/HEAD", "tsbuild-workspace.json"]) {
  t.test(`packages beside the current one are found through ${marker}, with no path`, async (t) => {
    const ws = rig(t, {
      [`repo/${marker}`]: "{}",
      "repo/apps/app/manifest.xml": manifest(["lib"]),
      "repo/apps/app/src/main.cpp": "",
      "repo/libs/lib/manifest.xml": manifest(),
      "outside/manifest.xml": manifest(),
    });
    const workspace = open(ws, "repo/apps/app/src", { ROS_PACKAGE_PATH: undefined });
    t.strictSame(sources(workspace), ["app", "lib"]);
    const child = open(ws, "outside", { ROS_PACKAGE_PATH: workspace.searchPath.join(":") });
    t.equal(child.find("lib").dir, ws.at("repo/libs/lib"), "and children find them on the search path");
  });
}

t.test("the first on the path wins, except over the package that one is in", async (t) => {
  const ws = rig(t, { "over/arm/manifest.xml": manifest(), "under/arm/manifest.xml": manifest() });
  const env = { ROS_PACKAGE_PATH: `${ws.at("over")}:${ws.at("under")}` };
  t.equal(open(ws, ".", env).find("arm").dir, ws.at("over/arm"));
  t.match(open(ws, ".", env).warnings, [{ file: ws.at("under/arm"), message: /shadowed/ }]);
  const inside = open(ws, "under/arm", env);
  t.equal(inside.find("arm").dir, ws.at("under/arm"));
  t.equal(inside.searchPath[0], ws.at("under/arm"));
});

t.test("path entries that are missing or hold a ~ get a warning", async (t) => {
  const { warnings } = open(rig(t), ".", { ROS_PACKAGE_PATH: "~/ws::/no/such/folder" });
  t.match(warnings, [{ message: /"~\/ws" holds a literal ~/ }, { message: /"\/no\/such\/folder" does not exist/ }]);
});

t.test("installed packages are found with nothing sourced, and sources overlay them", async (t) => {
  const ws = rig(t, { "angles/manifest.xml": manifest(), "../opt/share/extra/package.xml": "<package/>" });
  const workspace = open(ws, ".", { TSBUILD_PREFIXES: undefined, CMAKE_PREFIX_PATH: ws.at("../opt") });
  t.match(workspace.find("roscpp"), { origin: "installed" });
  t.match(workspace.find("extra"), { origin: "installed" });
  t.match(workspace.find("angles"), { origin: "source" });
  t.match(workspace.find("rostest"), { origin: "installed" });
  t.match(workspace.find("mk"), { origin: "builtin" });
  t.equal(open(ws).find("roscpp"), undefined, "an empty TSBUILD_PREFIXES hides them");
  t.match(open(ws).find("rostest"), { origin: "builtin" });
});

t.test("neither a stranger's broken manifest nor an installed package's lack fails a package", async (t) => {
  const ws = rig(t, {
    "app/manifest.xml": manifest(["old"]),
    "broken/manifest.xml": "<package>",
    "worse/package.xml": "<",
    "../opt/share/old/manifest.xml": manifest(["gone"]),
  });
  const workspace = open(ws, ".", { TSBUILD_PREFIXES: ws.at("../opt") });
  t.strictSame(names(dependencyOrder(workspace, [workspace.require("app")])), ["old", "app"]);
  t.throws(() => dependencyOrder(workspace, [workspace.require("broken")]), /broken\/manifest.xml:1: error/);
});

t.test("a stack's version comes from its stack.xml or its CMakeLists", async (t) => {
  const ws = rig(t, {
    "new/stack.xml": "<stack><version>1.2.3</version></stack>",
    "new/a/manifest.xml": manifest(),
    "old/stack.xml": "<stack/>",
    "old/CMakeLists.txt": "#rosbuild_make_distribution(0.1.0)\nrosbuild_make_distribution(0.4.1)\n",
    "old/b/manifest.xml": manifest(),
  });
  const workspace = open(ws);
  const versions = ["a", "b"].map((name) => stackVersion(stackOf(workspace, workspace.require(name))));
  t.strictSame(versions, ["1.2.3", "0.4.1"]);
});

t.test("languages are the direct dependants of roslang that are not disabled", async (t) => {
  const ws = rig(t, {
    "rosada/manifest.xml": manifest(["roslang"]),
    "rosgo/manifest.xml": manifest(["roslang"]),
    "user/manifest.xml": manifest(["rosada"]),
  });
  t.strictSame(names(languagePlugins(open(ws, ".", { ROS_LANG_DISABLE: "rosgo:other" }))), ["rosada"]);
});

t.test("the settings file is found from below, and the command line adds to it", async (t) => {
  const ws = rig(t, {
    "tsbuild-workspace.json": '\ufeff{ "version": 1, "std": "14", "cxxFlags": ["-w"], "aliases": { "was": "is" } }',
    "app/manifest.xml": manifest(["was", "unwanted"]),
    "is/manifest.xml": manifest(),
  });
  const workspace = open(ws, "app", {}, { overrides: { cxxFlags: ["-g"], ignore: ["unwanted"] } });
  t.match(workspace.settings, { std: "c++14", cxxFlags: ["-w", "-g"] });
  t.strictSame(names(dependencyOrder(workspace, [workspace.require("app")])), ["is", "app"]);
});

t.test("a mistake in the settings file is named by key and line", async (t) => {
  const ws = rig(t);
  for (const [text, complaint] of [
    ['{\n"cxxflags": []}', /json:2: error: "cxxflags" is not a setting\n.*did you mean "cxxFlags"/],
    ['{"ignore": "rviz"}', /"ignore" must be a list of strings/],
    ['{"aliases": {"a": 1}}', /"aliases" must map names to names/],
    ['{"std": "new"}', /"std" must name a C\+\+ standard/],
    ['{"version": 2}', /"version" is 2/],
    ['{\n"std": "14",\n}', /json:3: error: this is not valid JSON/],
    ["[]", /must be a JSON object/],
  ]) {
    ws.write({ "tsbuild-workspace.json": text });
    t.throws(() => open(ws), complaint);
  }
});

t.test("a package.xml's other dependencies belong to the system, even those that once had a wrapper", async (t) => {
  const ws = rig(t, {
    "wet/package.xml": '<package format="2"><name>wet</name><depend>eigen</depend><depend>dry</depend></package>',
    "dry/manifest.xml": manifest(),
  });
  const workspace = open(ws);
  t.strictSame(names(dependencyOrder(workspace, [workspace.require("wet")])), ["dry", "wet"]);
});

t.test("what is installed without a package.xml is found, ahead of a stand-in", async (t) => {
  const ws = rig(t, { "../opt/share/std_msgs/msg/String.msg": "", "../opt/share/nodelet/cmake/extras.cmake": "" });
  const workspace = open(ws, ".", { TSBUILD_PREFIXES: ws.at("../opt") });
  for (const name of ["std_msgs", "nodelet"]) t.equal(workspace.require(name).dir, ws.at("../opt/share", name));
});

t.test("children get the stacks below a folder that is not on the path", async (t) => {
  const ws = rig(t, { "s/stack.xml": "<stack/>", "s/a/manifest.xml": manifest(), "b/manifest.xml": manifest() });
  t.strictSame(open(ws, ".", { ROS_PACKAGE_PATH: undefined }).searchPath.toSorted(), [ws.at("b"), ws.at("s")]);
});
