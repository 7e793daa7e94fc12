import t from "tap";
import { rig } from "../support/rig.js";

t.test("a new package builds and passes its test at once, and another can depend on it", async (t) => {
  const ws = rig(t);
  t.match(await ws.tsbuild(["create", "arm", "--spec"]), { exitCode: 0 });
  t.notOk(ws.exists("arm/CMakeLists.txt"));
  t.match(await ws.tsbuild(["create", "time", "arm"]), { exitCode: 0 });
  t.match(ws.read("time/manifest.xml"), '<depend package="arm"/>');

  t.match(await ws.tsbuild(["test", "--results-dir", "../results"], { cwd: "time" }), { exitCode: 0 });
  t.ok(ws.exists("results/time"));
  t.equal((await ws.exec([ws.at("time/bin/time_node")])).stdout, "Hello from time");
});

t.test("a bad name, a folder in use and an unknown dependency are refused", async (t) => {
  const ws = rig(t, { "used/notes.txt": "" });
  t.match(await ws.tsbuild(["create", "../up"]), { exitCode: 2, stderr: "cannot name a package" });
  t.match(await ws.tsbuild(["create", "used"]), { exitCode: 2, stderr: "exists already" });
  t.match(await ws.tsbuild(["create", "arm", "rosccp"]), { exitCode: 2, stderr: 'did you mean "roscpp"' });
  t.notOk(ws.exists("arm"));
});
