import t from "tap";
import { startStrays, survivors, until } from "../support/processes.js";
import { pyunitPackage, readResults, shellTest, writePass } from "../support/results.js";
import { rig } from "../support/rig.js";

const hanging = shellTest(`${startStrays()} touch ready; sleep 300`);

t.test("no process outlives a test that passes", async (t) => {
  const ws = rig(t, pyunitPackage("arm", { leaky: shellTest(startStrays() + writePass) }));
  t.has(await ws.tsbuild(["test"]), { exitCode: 0 });
  t.strictSame(survivors(ws.at("arm")), []);
});

t.test("no process outlives a timeout", async (t) => {
  const ws = rig(t, pyunitPackage("arm", { hanging }, { extra: { hanging: "TIMEOUT 2" } }));
  t.has(await ws.tsbuild(["test"]), { exitCode: 1 });
  t.strictSame(survivors(ws.at("arm")), []);
});

t.test("no process outlives Ctrl-C, and the results do not look like a pass", async (t) => {
  const ws = rig(t, pyunitPackage("arm", { hanging, later: shellTest(writePass) }));
  const running = ws.tsbuild(["test", "-j1", "--results-dir", "out"]);
  await until(() => ws.exists("arm/ready"));
  running.kill("SIGINT");
  t.match(await running, { exitCode: 130, stdout: /1 not run/ });
  t.strictSame(survivors(ws.at("arm")), []);
  t.match(readResults(ws.at("out/arm/rosunit-hanging.xml")).cases, [{ message: /interrupted/ }]);
});

t.test("no process outlives a kill -9 of tsbuild", async (t) => {
  const ws = rig(t, pyunitPackage("arm", { hanging }));
  const running = ws.tsbuild(["test"]);
  await until(() => ws.exists("arm/ready"));
  running.kill("SIGKILL");
  await t.resolves(until(() => survivors(ws.at("arm")).length === 0));
});
