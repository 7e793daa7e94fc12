import t from "tap";
import { catkinMake, checkExamplePrograms, countResults, examplesRig, generateAll } from "./stock-tools.js";

t.test("every example, as a catkin package, builds with catkin_make, and its programs and tests run", async (t) => {
  const ws = examplesRig(t);
  const { out } = await generateAll(t, ws, "catkin");
  await catkinMake(t, ws, out, "install");
  await catkinMake(t, ws, out, "run_tests");

  const { failed, report } = await countResults(ws, `${out}/build/test_results`);
  t.equal(failed, 0, report);
  for (const name of [
    "tested/gtest-",
    "tested/pyunit-",
    "described/gtest-",
    "talker/rostest-",
    "talker/roslaunch-check",
  ]) {
    t.match(report, name);
  }
  await checkExamplePrograms(t, ws, (pkg, program) => [
    `${out}/install/env.sh`,
    `${out}/install/lib/${pkg}/${program}`,
  ]);
});
