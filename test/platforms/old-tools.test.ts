// Habits of the tools of older systems. Where a small program can play one, every system tests it.
import t from "tap";
import { make, makeAndRun, pkg } from "../support/packages.js";
import { rig } from "../support/rig.js";

t.test("a draft that a tool makes and then opens again, as ar 2.34 does, is nobody's to back up", async (t) => {
  const ws = rig(t, {
    "../archive.c": `#include <stdio.h>
      #include <stdlib.h>
      int main(void) {
        char draft[] = "stXXXXXX";
        mkstemp(draft);
        FILE* file = fopen(draft, "w");
        return fputs("made", file) < 0 || fclose(file) || rename(draft, "made.a");
      }\n`,
    ...pkg("p", { cmake: ["add_custom_target(a ALL COMMAND ../../archive WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})"] }),
  });
  await ws.exec(["cc", "archive.c", "-o", "archive"], { cwd: ".." });
  t.notMatch((await make(ws)).stderr, "kept as");
  t.equal(ws.read("p/made.a"), "made");
  t.notOk(ws.exists("p/.tsbuild-backups"));
});

t.test("a source knows its whole path, as under stock rosbuild's Make", async (t) => {
  const files = { "src/p.c": "#include <stdio.h>\nint main(void) { puts(__FILE__); }\n" };
  const ws = rig(t, pkg("a space/p", { cmake: ["rosbuild_add_executable(p src/p.c)"], files }));
  t.equal(await makeAndRun(ws, "a space/p/p"), ws.at("a space/p/src/p.c"));
});
