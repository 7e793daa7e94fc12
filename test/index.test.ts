import t from "tap";
import { DiagnosticError, openWorkspace } from "../dist/modules/index.js";
import { baseAndApp, noRos, pkg } from "./support/packages.js";
import { rig } from "./support/rig.js";

t.test("a program can resolve, model, emit, build and test", async (t) => {
  const unit = (passes) =>
    `import unittest\nclass T(unittest.TestCase):\n    def test(self): self.assertTrue(${passes})\n`;
  const ws = rig(t, {
    ...baseAndApp(),
    ...pkg("unit", { cmake: ["rosbuild_add_pyunit(t.py)"], files: { "t.py": unit("True") } }),
  });
  const workspace = openWorkspace({ cwd: ws.root, env: { ...ws.env, ...noRos } });

  t.strictSame(
    workspace.packages().find(({ name }) => name === "app"),
    { name: "app", path: ws.at("app"), origin: "source", dependencies: ["base"] },
  );
  t.hasStrict(await workspace.flags("app"), { includeDirs: [ws.at("base/include")], libraries: ["base"] });
  const { files } = await workspace.emit(await workspace.model("app"));
  t.match(files.get("CMakeLists.txt"), "rosbuild_add_executable(app app.c)");

  t.hasStrict(await workspace.build({ packages: ["app"] }), { ok: true, counts: { built: 2 } });
  t.equal((await ws.exec([ws.at("app/app")])).stdout, "11");

  const options = { packages: ["unit"], resultsDir: "results" };
  t.hasStrict(await workspace.test(options), { ok: true, tests: [{ package: "unit", status: "passed" }] });
  ws.write({ "unit/t.py": unit("False") });
  t.hasStrict(await workspace.test(options), { ok: false, tests: [{ status: "failed" }] });

  await t.rejects(workspace.test({ ...options, signal: AbortSignal.abort() }), { name: "AbortError" });
  t.match(ws.read("results/unit/rosunit-t.py.xml"), "t.py was not run: the run was interrupted");

  ws.write(pkg("needy", { depends: ["absent"] }));
  await t.rejects(workspace.test({ packages: ["needy"] }), { name: "DiagnosticError", message: /"absent"/ });
  ws.remove("needy");
  await t.rejects(workspace.test({ ...options, retries: -1 }), RangeError);
  await t.rejects(workspace.emit(await workspace.model("app"), "catkn"), { message: /did you mean "catkin"/ });

  await t.rejects(workspace.flags("ap"), DiagnosticError);
  await t.rejects(workspace.build({ signal: AbortSignal.abort() }), { name: "AbortError" });
});
