// The rule for files among the sources: only what tsbuild last wrote is replaced or deleted without a backup.
import fs from "node:fs";
import t from "tap";
import { saveState } from "../../src/system/state.js";
import { checkSettled } from "../support/edits.js";
import { filesBelow, make, makeAndRun, pkg, printed, printing } from "../support/packages.js";
import { cmakeLists, rig } from "../support/rig.js";

const program = "rosbuild_add_executable(tool tool.c)";
const command =
  "add_custom_command(OUTPUT ${PROJECT_SOURCE_DIR}/tool.c COMMAND cp tool.in tool.c WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})";
const script = "#!/bin/sh\necho by hand\n";

t.test("a person's file in a program's place", async (t) => {
  const ws = rig(t, pkg("p", { cmake: [program], files: { "tool.c": printing("1"), tool: script } }));
  const built = await make(ws);
  t.match(
    built.stderr,
    "p/tool: note: this is not what tsbuild last wrote here, so it is kept as p/.tsbuild-backups/tool.1",
  );
  t.equal((await ws.exec([ws.at("p/tool")])).stdout, "1");

  ws.write({ "p/tool": `${script}# again\n` });
  await make(ws);
  t.strictSame(
    [ws.read("p/.tsbuild-backups/tool.1"), ws.read("p/.tsbuild-backups/tool.2")],
    [script, `${script}# again\n`],
  );

  ws.write({ "p/tool": script, "p/CMakeLists.txt": cmakeLists() });
  await make(ws);
  await ws.tsbuild(["clean"]);
  t.equal(ws.read("p/tool"), script, "where its place is not needed, it stays");
});

t.test("a command's output", async (t) => {
  const ws = rig(t, pkg("p", { cmake: [command, program], files: { "tool.in": printing("1") } }));
  await make(ws);
  ws.write({ "p/tool.in": printing("2") });
  t.equal(await makeAndRun(ws, "p/tool"), "2");
  t.notOk(ws.exists("p/.tsbuild-backups"), "our own output needs no backup");

  ws.write({ "p/tool.c": printing("3") });
  await ws.tsbuild(["clean"]);
  t.strictSame(
    filesBelow(ws.at("p")),
    ["CMakeLists.txt", "manifest.xml", "tool.c", "tool.in"],
    "an edit outlives clean",
  );
  t.equal(await makeAndRun(ws, "p/tool"), "2");
  t.equal(ws.read("p/.tsbuild-backups/tool.c.1"), printing("3"));
});

t.test("a source that a command only touches is never ours", async (t) => {
  const touch = command.replace("cp tool.in", "touch");
  const ws = rig(t, pkg("p", { cmake: [touch, program], files: { "tool.c": printing("1") } }));
  t.equal(await makeAndRun(ws, "p/tool"), "1");
  await ws.tsbuild(["clean"]);
  t.strictSame(filesBelow(ws.at("p")), ["CMakeLists.txt", "manifest.xml", "tool.c"]);
});

t.test("an output that a person edits while other steps run is theirs", async (t) => {
  const wait = "add_custom_target(wait COMMAND sh -c \"echo wait''ing; cat ../../pipe\" USES_TERMINAL VERBATIM)";
  const cmake = [command, program, wait, "add_dependencies(wait tool)"];
  const ws = rig(t, pkg("p", { cmake, files: { "tool.in": printing("1") } }));
  await make(ws);
  await ws.exec(["mkfifo", "pipe"]);
  const build = ws.tsbuild(["make", "--verbose", "--target", "wait"]);
  await printed(build, "waiting\n");
  ws.write({ "p/tool.c": printing("2") });
  build.kill("SIGINT");
  await build;
  await ws.tsbuild(["clean"]);
  t.equal(ws.read("p/tool.c"), printing("2"));
});

t.test("after `rm -r build`, the outputs are still ours", async (t) => {
  const ws = rig(t, pkg("p", { cmake: [command, program], files: { "tool.in": printing("1") } }));
  await make(ws);
  ws.remove("p/build");
  ws.write({ "p/tool.in": printing("2") });
  t.equal(await makeAndRun(ws, "p/tool"), "2");
  ws.remove("p/build");
  await ws.tsbuild(["clean"]);
  t.strictSame(filesBelow(ws.at("p")), ["CMakeLists.txt", "manifest.xml", "tool.in"]);
});

t.test("with no record at all, a program that comes out the same is ours again", async (t) => {
  const ws = rig(t, pkg("p", { cmake: [program], files: { "tool.c": printing("1") } }));
  await make(ws);
  for (const folder of ["p/build", "p/.tsbuild~"]) ws.remove(folder);
  t.match((await make(ws)).statuses, { p: "built" });
  await ws.tsbuild(["clean"]);
  t.strictSame(filesBelow(ws.at("p")), ["CMakeLists.txt", "manifest.xml", "tool.c"]);
});

t.test("what a package's own code writes or removes without declaring it", async (t) => {
  const here = "${PROJECT_SOURCE_DIR}";
  const cmake = [
    `file(READ ${here}/value value)`,
    `file(WRITE ${here}/written \${value})`,
    `configure_file(value ${here}/configured COPYONLY)`,
    `configure_file(same.in ${here}/same COPYONLY)`,
    `file(REMOVE ${here}/removed)`,
    program,
    `add_custom_command(TARGET tool POST_BUILD COMMAND cp value copied COMMAND cp value draft COMMAND mv draft renamed
      WORKING_DIRECTORY ${here})`,
  ];
  const places = ["configured", "copied", "removed", "renamed", "written"];
  const planted = Object.fromEntries(places.map((name) => [name, `my ${name}`]));
  const files = { ...planted, value: "1", same: "same", "same.in": "same", "tool.c": printing("1") };
  const ws = rig(t, pkg("p", { cmake, files }));
  const backups = () => filesBelow(ws.at("p/.tsbuild-backups")).map((name) => ws.read(`p/.tsbuild-backups/${name}`));

  t.match((await make(ws)).stderr, "p/written: note: this is not what tsbuild last wrote here");
  t.strictSame(backups(), Object.values(planted), "each that was in the way is kept");
  await checkSettled(t, ws);

  await ws.tsbuild(["clean"]);
  ws.write({ "p/value": "2" });
  await make(ws);
  t.strictSame([ws.read("p/written"), ws.read("p/renamed")], ["2", "2"]);
  t.strictSame(backups(), Object.values(planted), "what the build wrote needs no backup, even after clean");

  ws.write({ "p/value": "3", "p/copied": "edited" });
  await make(ws);
  t.equal(ws.read("p/.tsbuild-backups/copied.2"), "edited");
});

t.test("Git sees neither the build tree nor our records", async (t) => {
  const ws = rig(t, pkg("p", { cmake: [program], files: { "tool.c": printing("1") } }));
  await ws.exec(["sh", "-c", "git init -q && git add -A"]);
  await make(ws, [], { cwd: "p" });
  const { stdout } = await ws.exec(["git", "ls-files", "--others", "--exclude-standard"]);
  t.strictSame(stdout.split("\n"), ["p/build/compile_commands.json", "p/tool"]);
});

t.test("what the first release built", async (t) => {
  /** That release kept its tree in build/tsbuild, and no sums of binaries. */
  const released = () => {
    const ws = rig(t, {
      ...pkg("p", { cmake: [program], files: { "tool.c": printing("1") } }),
      ...{ "p/tool": "old", "p/lib/libgone.so": "old", "p/edited": "old", "p/build/tsbuild/tree/build.ninja": "" },
    });
    saveState(ws.at("p/build/tsbuild/written/compile"), { tool: "", "lib/libgone.so": "", edited: "" });
    saveState(ws.at("p/build/tsbuild/stamp"), { finished: ["all"] });
    fs.utimesSync(ws.at("p/edited"), Date.now() / 1000 + 60, Date.now() / 1000 + 60);
    return ws;
  };
  const sources = ["CMakeLists.txt", "edited", "manifest.xml", "tool.c"];

  const cleaned = released();
  await cleaned.tsbuild(["clean"]);
  t.strictSame(filesBelow(cleaned.at("p")), sources, "is cleaned, but for a file that was modified since");

  const rebuilt = released();
  t.equal(await makeAndRun(rebuilt, "p/tool"), "1");
  t.notOk(rebuilt.exists("p/build/tsbuild/tree"));
  await checkSettled(t, rebuilt);
  await rebuilt.tsbuild(["clean"]);
  t.strictSame(filesBelow(rebuilt.at("p")), sources, "or is built anew, with no backups");
});

t.test("an up-to-date package still lists its remedies", async (t) => {
  const source = "int main() { return usleep(0); }\n";
  const ws = rig(t, pkg("p", { cmake: ["rosbuild_add_executable(p p.cpp)"], files: { "p.cpp": source } }));
  const { remedies } = (await make(ws)).packages.p;
  t.match(remedies, [/unistd\.h/]);
  t.has((await make(ws)).packages.p, { status: "up-to-date", remedies });
});
