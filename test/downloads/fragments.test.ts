import t from "tap";
import { manifest, project, rig } from "../support/rig.js";
import { md5, serve } from "./server.js";
import fs from "node:fs";

const patch = (prefix) => `--- ${prefix}note\n+++ ${prefix}note\n@@ -1 +1 @@\n-first\n+patched\n`;
const makefile = (fragment, goal, settings) =>
  `all: ${goal}\n${settings.join("\n")}\ninclude $(shell rospack find mk)/${fragment}.mk\n`;

t.test("download_unpack_build.mk downloads, checks, unpacks, renames and patches", async (t) => {
  const ws = rig(t, { "upstream-1.0/note": "first\n" });
  await ws.exec(["tar", "czf", "upstream.tgz", "upstream-1.0"]);
  const archive = fs.readFileSync(ws.at("upstream.tgz"));
  const { url } = await serve(t, { "/get?name=upstream&version=1": archive });
  ws.write({
    "vendor/manifest.xml": manifest(),
    "vendor/fix.patch": patch(""),
    "vendor/sum": `${md5("something else")}  upstream.tgz\n`,
    "vendor/Makefile": makefile("download_unpack_build", "build/upstream/unpacked", [
      `TARBALL_URL = ${url}/get?name=upstream&version=1`,
      "TARBALL = build/upstream.tgz",
      "INITIAL_DIR = build/upstream-1.0",
      "SOURCE_DIR = build/upstream",
      "MD5SUM_FILE = sum",
      "TARBALL_PATCH = fix.patch",
    ]),
  });
  const make = (...flags) => ws.tsbuild(["make", "vendor", ...flags], { env: { TSBUILD_CACHE_DIR: ws.at(".cache") } });
  t.match(await make(), { exitCode: 1, all: md5(archive) });
  ws.write({ "vendor/sum": `${md5(archive)}  upstream.tgz\n` });
  t.match(await make("--offline"), { exitCode: 1, all: /offline/ });
  t.match(await make(), { exitCode: 0 });
  t.equal(ws.read("vendor/build/upstream/note"), "patched\n");
});

t.test("git_checkout.mk clones a revision and patches it, and a wrong revision keeps failing", async (t) => {
  const ws = rig(t, { "upstream/note": "first\n", "vendor/fix.patch": patch("a/") });
  const git = (...args) => ws.exec(["git", "-c", "user.name=t", "-c", "user.email=t@t", ...args], { cwd: "upstream" });
  for (const args of [["init"], ["add", "."], ["commit", "-m1"], ["tag", "v1"], ["rm", "note"], ["commit", "-m2"]]) {
    await git(...args);
  }
  const settings = [`GIT_URL = ${ws.at("upstream")}`, "GIT_DIR = build/upstream", "GIT_PATCH = fix.patch"];
  ws.write({ "vendor/Makefile": `${settings.join("\n")}\ninclude ${project}/cmake/mk/git_checkout.mk\n` });
  const make = (revision) => ws.exec(["make", "download", `GIT_REVISION=${revision}`], { cwd: "vendor" });
  t.equal((await make("v9")).exitCode, 2);
  t.notOk(ws.exists("vendor/build/upstream"));
  t.equal((await make("v1")).exitCode, 0);
  t.equal(ws.read("vendor/build/upstream/note"), "patched\n");
  t.ok(ws.exists("vendor/rospack_nosubdirs"));
});
