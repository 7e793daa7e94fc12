import t from "tap";
import { rig } from "../support/rig.js";
import { legacyPrograms, legacyWorkspace } from "./legacy-workspace.js";
import { catkinMake, countResults, generateAll } from "./stock-tools.js";

t.test("packages in an old style, whose target names collide, build in one catkin workspace", async (t) => {
  const ws = rig(t);
  ws.write(legacyWorkspace(ws.home));
  const { out, stderr } = await generateAll(t, ws, "catkin");
  t.notMatch(stderr, "warning");

  await catkinMake(t, ws, out);
  for (const [pkg, program, output] of legacyPrograms) {
    t.equal((await ws.exec([`${out}/devel/lib/${pkg}/${program}`])).all, output);
  }
  await catkinMake(t, ws, out, "run_tests");
  t.match(await countResults(ws, `${out}/build/test_results`), {
    failed: 0,
    report: /gtest-utest[^]*pyunit-test_test_imports/,
  });
});
