import t from "tap";
import { newestCmake } from "../support/platform.js";
import { rig } from "../support/rig.js";
import { legacyPrograms, legacyWorkspace } from "./legacy-workspace.js";
import { cmakeInstall, generateAll } from "./stock-tools.js";

t.test("packages in an old style build with the newest plain CMake, and find each other once installed", async (t) => {
  const ws = rig(t);
  ws.write(legacyWorkspace(ws.home));
  const { out, order } = await generateAll(t, ws, "cmake");

  const { prefix, tests } = await cmakeInstall(t, ws, out, order, newestCmake);
  t.equal(tests, 2);
  for (const [pkg, program, output] of legacyPrograms) {
    t.equal((await ws.exec([`${prefix}/lib/${pkg}/${program}`])).all, output);
  }
});
