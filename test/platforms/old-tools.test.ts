// Habits of the tools of older systems, played by small programs so that every system tests them.
import t from "tap";
import { make, pkg } from "../support/packages.js";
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
