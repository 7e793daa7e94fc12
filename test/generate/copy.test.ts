import fc from "fast-check";
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { cli, cmakeLists, manifest, rig } from "../support/rig.js";

const arm = {
  "arm/manifest.xml": manifest(),
  "arm/CMakeLists.txt": cmakeLists("rosbuild_add_executable(a a.c)"),
  "arm/a.c": "int main(void) { return 0; }\n",
};
const inArm = (files) => Object.fromEntries(files.map((file) => [`arm/${file}`, `# by hand: ${file}\n`]));
const copy = (ws, ...args) => ws.tsbuild(["generate", "arm", "--format", "catkin", "--out", "../out", ...args]);
const modeOf = (file) => fs.statSync(file).mode & 0o7777;

t.test("a copy has all that tsbuild did not build, and names the rest", async (t) => {
  const own = [
    ...["build/deploy.sh", "bin/wrapper", "lib/notes.txt", "msg_gen/README", "src/arm/msg/_helpers.py"],
    ...[".clang-format", ".tsbuild-backups/a.c.1", "node_modules/x.js", "a b/ü\n$(c).txt", "CMakeFiles/mine"],
  ];
  const ws = rig(t, {
    ...arm,
    ...inArm([...own, ".git/HEAD", "build/CMakeCache.txt"]),
    "arm/msg/A.msg": "int32 a\n",
    "arm/msg/B.msg": "int32 b\n",
    "arm/CMakeLists.txt": cmakeLists("rosbuild_genmsg()", "rosbuild_add_executable(a a.c)"),
  });
  t.match(await ws.tsbuild(["make", "arm"]), { exitCode: 0 });
  const edited = "msg_gen/cpp/include/arm/B.h";
  fs.appendFileSync(ws.at("arm", edited), "// mine\n");
  const latin1 = (folder) => Buffer.from(ws.at(folder, "größe.txt"), "latin1");
  fs.writeFileSync(latin1("arm"), "7");
  fs.mkdirSync(ws.at("arm/log/empty"), { recursive: true });
  await ws.exec(["mkfifo", "arm/pipe"]);

  const { stderr, exitCode } = await copy(ws);
  t.equal(exitCode, 0);
  for (const file of [...own, edited]) t.equal(ws.read(`../out/${file}`), ws.read(`arm/${file}`), file);
  t.equal(fs.readFileSync(latin1("../out"), "utf8"), "7");
  t.ok(ws.exists("../out/log/empty"));
  for (const file of ["a", "msg_gen/cpp/include/arm/A.h", "build/tsbuild", ".tsbuild~"]) {
    t.notOk(ws.exists(`../out/${file}`), file);
    t.ok(/what tsbuild built: (.*)/.exec(stderr)[1].split(", ").includes(file));
  }
  for (const file of [".git", "build/CMakeCache.txt", "manifest.xml", "pipe"]) {
    t.notOk(ws.exists(`../out/${file}`), file);
    t.match(stderr, new RegExp(`arm/${file}: \\w+: this is not copied`));
  }
  t.match(await copy(ws), { exitCode: 0, stdout: "up to date" });
});

t.test("a file that a person adds to an unpacked folder is copied", async (t) => {
  const ws = rig(t, {
    "arm/manifest.xml": manifest(),
    "arm/CMakeLists.txt": cmakeLists("rosbuild_untar_file(maps.tar maps ALL)"),
    "../maps/a.pgm": "",
  });
  await ws.exec(["tar", "cf", "arm/maps.tar", "-C", "..", "maps"]);
  t.match(await ws.tsbuild(["make", "arm"]), { exitCode: 0 });
  ws.write(inArm(["maps/mine.pgm"]));
  await copy(ws);
  t.strictSame(fs.readdirSync(ws.at("../out/maps")), ["mine.pgm"]);
});

t.test("links and modes stay, and what a link fetches from outside comes along", async (t) => {
  const ws = rig(t, {
    ...arm,
    "arm/secret": "",
    "arm/module.py": "#!/usr/bin/env python3\n",
    "arm/node.py": "#!/usr/bin/env python3\n",
    "arm/a.launch": '<launch><node pkg="arm" type="node.py" name="n"/></launch>',
    "common/x.h": "x",
  });
  const modes = { secret: 0o600, "a.c": 0o444, "module.py": 0o644, "CMakeLists.txt": 0o664, "node.py": 0o644 };
  for (const [file, mode] of Object.entries(modes)) fs.chmodSync(ws.at("arm", file), mode);
  const links = { near: "a.c", full: ws.at("arm/a.c"), broken: "gone", here: ".", outer: "../common", up: ".." };
  for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, ws.at("arm", link));

  const { stderr } = await copy(ws);
  for (const [file, mode] of Object.entries({ ...modes, "node.py": 0o755 }))
    t.equal(modeOf(ws.at("../out", file)), mode, file);
  for (const [link, target] of Object.entries({ near: "a.c", full: "a.c", broken: "gone", here: "." }))
    t.equal(fs.readlinkSync(ws.at("../out", link)), target);
  ws.remove("common");
  t.equal(ws.read("../out/outer/x.h"), "x");
  t.match(stderr, "arm/up: warning: this link is not copied");
});

t.test("what cannot be read is named, and the rest is copied", async (t) => {
  const ws = rig(t, { ...arm, ...inArm(["closed/x", "old.cpp", "run.launch"]) });
  // Root can read anything.
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const closed = ["closed", "old.cpp", "run.launch"];
  for (const folder of [ws.at(".."), ws.home]) fs.chmodSync(folder, 0o777);
  for (const file of closed) fs.chmodSync(ws.at("arm", file), 0);
  const args = ["generate", "arm", "--format", "cmake", "--out", "../out"];
  const { stderr } = await ws.tsbuild(args, { ...user, env: { TSBUILD_CACHE_DIR: ws.home } });
  fs.chmodSync(ws.at("arm/closed"), 0o755);
  for (const file of closed) t.match(stderr, `arm/${file}: warning: this is not copied: it cannot be read`);
  t.ok(ws.exists("../out/a.c"));
});

t.test("a file of the package whose name a new file takes is kept beside it", async (t) => {
  const taken = ["package.xml", "cmake/armConfig.cmake"];
  const ws = rig(t, { ...arm, ...inArm([...taken, "package.xml.orig"]) });
  const { stderr } = await ws.tsbuild(["generate", "arm", "--format", "cmake", "--out", "../out"]);
  t.match(stderr, "keeps it as armConfig.cmake.orig");
  t.equal(ws.read("../out/cmake/armConfig.cmake.orig"), ws.read("arm/cmake/armConfig.cmake"));
  t.equal(ws.read("../out/package.xml.orig"), ws.read("arm/package.xml.orig"));
  t.equal(ws.read("../out/package.xml.orig.1"), ws.read("arm/package.xml"));
});

t.test("tsbuild's own folders are never taken for sources", async (t) => {
  const hidden = [".tsbuild~", ".tsbuild-backups"].flatMap((folder) => [
    [`arm/${folder}/b.c`, arm["arm/a.c"]],
    [`arm/${folder}/old.py`, "print 1\n"],
    [`arm/${folder}/sub/CMakeLists.txt`, "rosbuild_add_executable(b b.c)\n"],
  ]);
  const ws = rig(t, { ...arm, ...Object.fromEntries(hidden) });
  const run = async (...args) => t.notMatch((await ws.tsbuild(args, { cwd: "arm" })).all, ".tsbuild", args.join(" "));
  await run("generate", "--format", "catkin", "--diff");
  await run("doctor");
  ws.remove("arm/CMakeLists.txt");
  await run("generate", "--diff");
  ws.write({ "arm/tsbuild.json": '{"version": 1, "executables": [{"name": "a", "sources": ["{.,.t*}/*.c"]}]}' });
  await run("generate", "--diff");
});

t.test("whatever is planted survives runs that are repeated, and killed after any number of writes", async (t) => {
  const places = ["CMakeLists.txt", "a.c", "package.xml"].flatMap((file) => [file, `${file}.orig`, `${file}.orig.1`]);
  const step = fc.record({
    place: fc.constantFrom(...places.flatMap((file) => [`arm/${file}`, `../out/${file}`])),
    args: fc.constantFrom([], ["--out", "../out"]),
    format: fc.constantFrom("cmake", "catkin"),
    calls: fc.integer({ min: 1, max: 6 }),
  });
  const killer = `const fs = require("node:fs");
    let left = Number(process.env.CALLS);
    for (const name of ["linkSync", "renameSync", "chmodSync"]) {
      const real = fs[name];
      fs[name] = (...args) => { real(...args); if (--left === 0) process.kill(process.pid, "SIGKILL"); };
    }`;
  const ws = rig(t, { ...arm, "../killer.cjs": killer, "../out/a.c": "" });
  const steps = fc.sample(step, { seed: 3, numRuns: 14 });
  let kills = 0;
  for (const [index, { place, args, format, calls }] of steps.entries()) {
    if (!place.startsWith("arm/package.xml")) fs.appendFileSync(ws.at(place), `# planted ${index}.\n`);
    else ws.write({ [`arm/cmake/armConfig.cmake.orig.${index}`]: `# planted ${index}.\n` });
    const command = [cli, "generate", "arm", "--force", "--format", format, ...args];
    const { signal, exitCode } = await ws.exec([process.execPath, "-r", "../killer.cjs", ...command], {
      env: { CALLS: calls },
    });
    if (signal === "SIGKILL") kills++;
    else t.equal(exitCode, 0);
  }
  t.ok(kills >= 3 && kills < steps.length, `${kills} runs were killed`);
  const kept = [ws.at("arm"), ws.at("../out")]
    .flatMap((folder) => fs.readdirSync(folder, { recursive: true }).map((file) => path.join(folder, file)))
    .filter((file) => fs.statSync(file).isFile() && !file.includes("draft"))
    .map((file) => fs.readFileSync(file, "utf8"));
  for (const index of steps.keys()) t.match(kept.join(""), `# planted ${index}.`);
});

t.test("a link in the way is kept as a link, and what it leads to is not written", async (t) => {
  const ws = rig(t, { ...arm, "../elsewhere.txt": "mine", "../out/keep": "" });
  fs.symlinkSync("../elsewhere.txt", ws.at("../out/CMakeLists.txt"));
  for (const link of ["a.c", "a.c.orig"]) fs.symlinkSync(`gone-${link}`, ws.at("../out", link));
  t.match(await copy(ws), { exitCode: 2, stderr: "out/a.c: error: this file would be overwritten" });
  t.match(await copy(ws, "--force"), { exitCode: 0 });
  t.equal(ws.read("../elsewhere.txt"), "mine");
  const targets = ["CMakeLists.txt.orig", "a.c.orig", "a.c.orig.1"].map((link) =>
    fs.readlinkSync(ws.at("../out", link)),
  );
  t.strictSame(targets, ["../elsewhere.txt", "gone-a.c.orig", "gone-a.c"]);
});
