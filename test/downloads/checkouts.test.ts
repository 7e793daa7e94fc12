import fs from "node:fs";
import t from "tap";
import { project, rig } from "../support/rig.js";

/** For each tool: how to start the repository and commit to it, and the settings that name its first revision. */
const tools = {
  git: {
    start: "git init . && git add note",
    commit: "git -c user.name=t -c user.email=t@t commit -am note",
    first: "HEAD~1",
  },
  hg: { start: "hg init && hg add note", commit: "hg commit -u t -m note", first: "0" },
  bzr: { start: "bzr init && bzr add note", commit: "BRZ_EMAIL='t <t@t>' bzr commit -m note", first: "1" },
  svn: {
    start: 'svnadmin create ../server && svn checkout "file://${PWD%/*}/server" . && svn add note',
    commit: "svn commit -m change",
    first: "-r 1",
    url: (ws) => `file://${ws.at("server")}`,
    inPatch: "",
    goal: "SVN_UP_REVERT_PATCH",
  },
};

for (const [name, tool] of Object.entries(tools)) {
  const { start, commit, first, url = (ws) => ws.at("upstream"), inPatch = "a/", goal = "download" } = tool;
  const TOOL = name.toUpperCase();
  const patch = (from, to) => `--- ${inPatch}note\n+++ ${inPatch}note\n@@ -1 +1 @@\n-${from}\n+${to}\n`;

  t.test(`${name}_checkout.mk fetches a revision, and follows its patches`, async (t) => {
    const ws = rig(t, {
      "upstream/note": "first\n",
      "vendor/one.patch": patch("first", "half"),
      "vendor/two.patch": patch("half", "patched"),
    });
    const history = `${start} && ${commit} && echo second > note && ${commit}`;
    t.match(await ws.exec(["sh", "-c", history], { cwd: "upstream" }), { exitCode: 0 });
    const settings = [`${TOOL}_URL = ${url(ws)}`, `${TOOL}_DIR = build/copy`, `${TOOL}_PATCH = one.patch two.patch`];
    ws.write({
      "vendor/Makefile": `all: ${goal}\n${settings.join("\n")}\ninclude ${project}/cmake/mk/${name}_checkout.mk\n`,
    });
    const make = (...args) => ws.exec(["make", `${TOOL}_REVISION=${first}`, ...args], { cwd: "vendor" });
    const note = () => ws.read("vendor/build/copy/note");
    const changePatch = (text) => {
      ws.write({ "vendor/two.patch": text });
      fs.utimesSync(ws.at("vendor/patched"), 1e9, 1e9);
    };

    t.match(await make(`${TOOL}_REVISION=${first}99`), { exitCode: 2 }, "there is no such revision");
    t.notOk(ws.exists("vendor/build/copy"));

    t.match(await make("download"), { exitCode: 0 });
    t.equal(note(), "patched\n");
    t.ok(ws.exists("vendor/rospack_nosubdirs"));
    t.match(await make(), { exitCode: 0, stdout: /Nothing to be done/ });

    changePatch(patch("half", "changed"));
    t.match(await make(), { exitCode: 0 });
    t.equal(note(), "changed\n");

    changePatch(patch("no such line", "changed"));
    t.match(await make(), { exitCode: 2 });
    t.match(await make("--question", "patched"), { exitCode: 1 }, "a patch that failed is still to be applied");

    t.match(await make("download", `${TOOL}_DIR=latest`, `${TOOL}_REVISION=`, `${TOOL}_PATCH=`), { exitCode: 0 });
    t.equal(ws.read("vendor/latest/note"), "second\n");
  });
}
