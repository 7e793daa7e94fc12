import fs from "node:fs";
import t from "tap";
import { cmakeLists, manifest, rig } from "../support/rig.js";

const bare = { "arm/manifest.xml": manifest(), "arm/src/a.c": "int main(void) { return 0; }\n" };
const written = {
  ...bare,
  "arm/CMakeLists.txt": cmakeLists("add_subdirectory(src)"),
  "arm/src/CMakeLists.txt": "rosbuild_add_executable(a a.c)\n",
};
const generate = (ws, ...args) => ws.tsbuild(["generate", ...args], { cwd: "arm" });

t.test("--check fails while the file is missing or stale, and --diff shows why", async (t) => {
  const ws = rig(t, bare);
  t.match(await generate(ws, "--check"), { exitCode: 1, stdout: "CMakeLists.txt is missing" });
  t.match(await generate(ws), { exitCode: 0, stdout: "wrote CMakeLists.txt\nwrote Makefile" });
  t.match(await generate(ws, "--check"), { exitCode: 0, stdout: "arm is up to date" });

  ws.write({ "arm/src/b.c": "int main(void) { return 1; }\n" });
  t.match(await generate(ws, "--check"), { exitCode: 1, stdout: "CMakeLists.txt is stale" });
  t.match(await generate(ws, "--diff"), { exitCode: 0, stdout: /^\+rosbuild_add_executable\(b src\/b.c\)$/m });
  t.notMatch(ws.read("arm/CMakeLists.txt"), "b.c");
});

t.test("nothing is overwritten without --force, which keeps every original", async (t) => {
  const ws = rig(t, { ...written, "arm/CMakeLists.txt.orig": "from a patch" });
  t.match(await generate(ws, "--format", "catkin"), {
    exitCode: 2,
    stderr: /CMakeLists.txt: error: .*overwritten[^]*--force/,
  });
  t.notOk(ws.exists("arm/package.xml"));

  t.match(await generate(ws, "--format", "catkin", "--force"), { exitCode: 0 });
  t.equal(ws.read("arm/CMakeLists.txt.orig"), "from a patch");
  t.equal(ws.read("arm/CMakeLists.txt.orig.1"), written["arm/CMakeLists.txt"]);
  t.match(await generate(ws, "--format", "catkin", "--check"), { exitCode: 0 });

  await generate(ws, "--format", "cmake", "--force");
  await generate(ws, "--force");
  for (const file of ["arm/CMakeLists.txt", "arm/src/CMakeLists.txt"])
    t.equal(ws.read(file), written[file], "there is a way back");
});

t.test("edits to a generated rosbuild file are carried into a migration", async (t) => {
  const ws = rig(t, bare);
  await generate(ws);
  fs.appendFileSync(ws.at("arm/CMakeLists.txt"), "rosbuild_add_compile_flags(a -O1)\n");
  t.match((await generate(ws, "--format", "cmake", "--diff")).stdout, "+target_compile_options(a PRIVATE -O1)");
});

t.test("--out writes a whole package, less what cannot move, and leaves the source alone", async (t) => {
  const leftovers = ["build/tsbuild/stamp", "CMakeCache.txt", ".git/HEAD"];
  const ws = rig(t, {
    ...written,
    "arm/launch/a.launch": "<launch/>",
    "shared.h": "",
    ...Object.fromEntries(leftovers.map((file) => [`arm/${file}`, ""])),
  });
  fs.symlinkSync("../../shared.h", ws.at("arm/src/shared.h"));
  fs.symlinkSync("../..", ws.at("arm/src/loop"));
  for (const attempt of ["wrote", "up to date"]) {
    t.match(await generate(ws, "--format", "catkin", "--out", "cöpy one"), { exitCode: 0, stdout: attempt });
  }
  const copied = fs.readdirSync(ws.at("arm/cöpy one"), { recursive: true }).sort();
  t.strictSame(copied, [
    "CMakeLists.txt",
    "launch",
    "launch/a.launch",
    "package.xml",
    "src",
    "src/CMakeLists.txt",
    "src/a.c",
    "src/shared.h",
  ]);
  t.equal(ws.read("arm/CMakeLists.txt"), written["arm/CMakeLists.txt"]);
});

t.test("the result does not depend on where the package is, or on how its files were saved", async (t) => {
  const resave = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const resaved = Object.fromEntries(Object.entries(written).map(([name, text]) => [name, resave(text)]));
  const [first, second] = [rig(t, written), rig(t, resaved)];
  for (const ws of [first, second]) await generate(ws, "--format", "cmake", "--out", "../../out");
  for (const file of ["CMakeLists.txt", "src/CMakeLists.txt", "package.xml"])
    t.equal(second.read(`../out/${file}`), first.read(`../out/${file}`));
});

t.test("generated messages do not change what a migration writes", async (t) => {
  const ws = rig(t, {
    "arm/manifest.xml": manifest(),
    "arm/msg/A.msg": "int32 a\n",
    "arm/CMakeLists.txt": cmakeLists("rosbuild_genmsg()"),
  });
  const before = await generate(ws, "--format", "catkin", "--diff");
  t.match(await ws.tsbuild(["make", "arm"]), { exitCode: 0 });
  t.equal((await generate(ws, "--format", "catkin", "--diff")).stdout, before.stdout);
});

t.test("--all goes on past a package that it cannot read, and says where the fault is", async (t) => {
  const ws = rig(t, {
    ...bare,
    "a_broken/manifest.xml": manifest(),
    "a_broken/CMakeLists.txt": cmakeLists("set(a"),
    "wet/package.xml": "<package><name>wet</name></package>",
  });
  const result = await ws.tsbuild(["generate", "--all", "--format", "catkin", "--out", "../out"]);
  t.match(result, { exitCode: 2, stderr: "a_broken/CMakeLists.txt:4: error: set( is never closed" });
  t.match(result.stderr, "wet is left alone");
  t.strictSame(fs.readdirSync(ws.at("../out")), ["arm"]);
});

t.test("wrong usage exits with 2", async (t) => {
  const ws = rig(t, { ...bare, "file.txt": "" });
  t.match(await generate(ws, "--format", "bazel"), { exitCode: 2, stderr: "rosbuild, cmake, catkin" });
  t.match(await generate(ws, "--spec", "--format", "cmake"), { exitCode: 2 });
  t.match(await generate(ws, "roscpp"), { exitCode: 2, stderr: "roscpp is installed" });
  t.match(await generate(ws, "--out", "../file.txt"), { exitCode: 2, stderr: /error: .*file.txt/ });
});
