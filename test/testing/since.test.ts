import fs from "node:fs";
import t from "tap";
import { cmakeLists, manifest, rig } from "../support/rig.js";

/** A Makefile's own rule is the cheapest test to list: nothing is configured. */
const tested = (folder, depends = []) => ({
  [`${folder}/manifest.xml`]: manifest(depends),
  [`${folder}/Makefile`]: "all:\ntest:\n\ttrue\n",
});

function repositories(t, files) {
  const ws = rig(t, files);
  const settings = ["user.name=t", "user.email=t@example.com", "protocol.file.allow=always"].flatMap((each) => [
    "-c",
    each,
  ]);
  const git = (cwd, ...args) => ws.exec(["git", ...settings, ...args], { cwd, reject: true });
  const commit = async (cwd, branch = "main") => {
    if (!ws.exists(`${cwd}/.git`)) await git(cwd, "init", "-b", branch);
    await git(cwd, "add", ".");
    await git(cwd, "commit", "-m", "Change");
  };
  const since = async (ref, args = ["--all"], options = {}) => {
    const { stdout, stderr } = await ws.tsbuild(["test", "--list", "--json", "--since", ref, ...args], options);
    return stdout
      ? JSON.parse(stdout)
          .tests.map((test) => test.package)
          .sort()
      : stderr;
  };
  return { ...ws, git, commit, since };
}

t.test("in one repository", async (t) => {
  const ws = repositories(t, {
    ...tested("base"),
    ...tested("top", ["base"]),
    ...tested("base_apart"),
    "base/data": "1",
    "README.md": "",
    "common/flags.cmake": "",
  });
  const all = ["base", "base_apart", "top"];
  t.match(await ws.tsbuild(["test", "--since", "HEAD"]), { exitCode: 2, stderr: /not in a git repository/ });
  await ws.commit(".");
  t.match(await ws.tsbuild(["test", "--since", "nowhere"]), { exitCode: 2, stderr: /"nowhere"/ });
  t.match(await ws.tsbuild(["test", "--since", "HEAD"]), { exitCode: 0, stdout: "Left out: 3 by --since" });

  const after = async (what, change, expected) => {
    await change();
    t.strictSame(await ws.since("HEAD"), expected, what);
    await ws.git(".", "reset", "--hard");
    await ws.git(".", "clean", "-fd");
  };
  await after("a new file", () => ws.write({ "base/données.txt": "" }), ["base", "top"]);
  await after("a file moved between packages", () => ws.git(".", "mv", "base/data", "base_apart/data"), all);
  await after("a document", () => ws.write({ "README.md": "new", "verdict.json": "" }), []);
  await after("a file that any package may read", () => ws.write({ "common/flags.cmake": "#" }), all);
  await after("new settings", () => ws.write({ "tsbuild-workspace.json": "{}" }), all);
  await after("a backup", () => ws.write({ "base/.tsbuild-backups/data.1": "" }), []);
  await after("a deleted package", () => ws.remove("base"), ["base_apart", "top"]);

  ws.write({ "top/more": "" });
  await ws.commit(".");
  t.strictSame(await ws.since("HEAD~"), ["top"], "a commit");
  await ws.git(".", "update-index", "--assume-unchanged", "top/more");
  t.strictSame(await ws.since("HEAD"), ["top"], "a file that git is told not to look at");
});

t.test("what a build and its tests wrote is no change, and a file with a result's name is", async (t) => {
  const ws = repositories(t, {
    ...tested("arm"),
    "tool/manifest.xml": manifest(),
    "tool/CMakeLists.txt": cmakeLists("rosbuild_add_executable(tool tool.c)", "enable_testing()", "add_test(it true)"),
    "tool/tool.c": "int main(void) { return 0; }\n",
  });
  await ws.commit(".");
  t.has(await ws.tsbuild(["test", "--results-dir", "."]), { exitCode: 0 });
  t.strictSame(await ws.since("HEAD", ["--results-dir", "."]), []);
  ws.write({ "arm/build-android.xml": "<project/>" });
  t.strictSame(await ws.since("HEAD", ["--results-dir", "."]), ["arm"]);
});

t.test("across repositories", async (t) => {
  const ws = repositories(t, {
    ...tested("libs/gear"),
    ...tested("apps/arm", ["gear"]),
    ...tested("apps/leg"),
    "libs/table": "1",
  });
  fs.symlinkSync("../../libs/table", ws.at("apps/leg/table"));
  for (const folder of ["libs", "apps"]) await ws.commit(folder);
  const inApps = (ref = "main") => ws.since(ref, [], { cwd: "apps" });
  t.strictSame(await inApps(), []);

  ws.write({ "libs/gear/new": "" });
  t.strictSame(await inApps(), ["arm"], "a dependency's repository is looked in");
  ws.remove("libs/gear/new");
  await ws.git("libs", "branch", "-m", "trunk");
  t.strictSame(await inApps(), ["arm", "leg"], "one that lacks the ref cannot be judged");
  await ws.git("libs", "branch", "-m", "main");
  ws.write({ "libs/table": "2" });
  t.strictSame(await ws.since("main", ["leg"]), ["leg"], "a link leads to a changed file");
  ws.remove("libs/.git");
  t.strictSame(await ws.since("main", ["arm"]), ["arm"], "a dependency is in no repository");

  ws.write({ ".gitignore": "libs/\napps/\n" });
  await ws.commit(".");
  t.strictSame(await ws.since("main", ["arm"]), ["arm"], "a dependency is ignored by the repository around it");
});

t.test("a submodule is compared with the commit that the superproject had pinned", async (t) => {
  const ws = repositories(t, {
    ...tested("../origin/gear"),
    ...tested("../origin/cog"),
    "../vendor/a.c": "",
    ...tested("arm", ["gear"]),
    ...tested("leg"),
  });
  await ws.commit("../origin", "trunk");
  await ws.commit("../vendor", "trunk");
  await ws.git(".", "init", "-b", "main");
  await ws.git(".", "submodule", "add", ws.at("../origin"), "libs");
  await ws.git(".", "submodule", "add", ws.at("../vendor"), "leg/vendor");
  await ws.commit(".");
  t.strictSame(await ws.since("main"), []);

  await ws.git(".", "checkout", "-b", "topic");
  ws.write({ "libs/gear/new": "" });
  await ws.commit("libs");
  await ws.commit(".");
  t.strictSame(await ws.since("main"), ["arm", "gear"]);
  ws.write({ "leg/vendor/b.c": "" });
  t.strictSame(await ws.since("topic"), ["leg"], "a new file in a submodule inside a package");
});
