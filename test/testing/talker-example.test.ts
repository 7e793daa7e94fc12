import t from "tap";
import { rig } from "../support/rig.js";

t.test("the talker example passes, and so do several copies of its rostest at once", async (t) => {
  const ws = rig(t);
  ws.addExample("talker");
  const { exitCode, stdout, stderr } = await ws.tsbuild(["test", "--json"], { cwd: "talker" });
  t.equal(exitCode, 0, "tsbuild test", { stdout, stderr });
  t.match(JSON.parse(stdout).tests, [
    { kind: "rostest", status: "passed", counts: { tests: 1 } },
    { kind: "roslaunch-check", status: "passed", counts: { tests: 1 } },
  ]);

  // Each copy expects its own greeting, so one that heard another's talker would fail.
  const copies = ["hej", "hola", "ciao", "salut"].map((word) =>
    ws.tsbuild(["rostest", "talker", "talker.test", `greeting:=${word}`, "--results-dir", word]),
  );
  for (const copy of await Promise.all(copies)) t.match(copy, { exitCode: 0, stdout: /1 test, 0 errors, 0 failures/ });
});
