import path from "node:path";
import t from "tap";
import { floorForm } from "../../bench/forms.js";
import { measure } from "../../bench/measure.js";
import { resultOf, Samples } from "../../bench/results.js";
import { rows } from "../../bench/rows.js";
import { Site } from "../../bench/site.js";
import { workloadNamed } from "../../bench/workloads.js";
import { project, rig } from "../support/rig.js";
import { replay } from "../../bench/replay.js";

t.setTimeout(600_000);

const { signal } = new AbortController();
const bench = (ws, args) =>
  ws.exec([process.execPath, "--import=tsx", path.join(project, "bench/run.ts"), ...args], { cwd: project });

t.test("a row gives its samples, its ratio and its verdict", async (t) => {
  const { exitCode, stdout } = await bench(rig(t), ["--only", "pack", "--runs", "1", "--json"]);
  t.equal(exitCode, 0);
  const [{ measured, figures }] = JSON.parse(stdout).rows;
  const ratio = measured[1].median / measured[0].median;
  t.has(measured, [{ tool: "tsbuild" }, { tool: "rospack" }]);
  t.has(figures, [{ value: ratio, target: ">= 3", met: ratio >= 3 }]);
});

t.test("a verdict is of medians, and there is none without both tools", async (t) => {
  const samples = new Samples();
  const add = (tool, ...values) => samples.of({ workload: "layered-30", phase: "cold", tool }).push(...values);
  add("tsbuild", 100, 10, 9);
  add("rosmake", 30, 50);
  add("floor", 5);
  t.has(resultOf(rows[0], samples).figures, [
    { value: 4, met: true },
    { value: null, met: null },
    { value: 2, met: false },
  ]);
});

t.test("tsbuild and the floor build the same workload, and rebuild it after an edit", async (t) => {
  for (const tool of ["tsbuild", "floor"]) {
    const phases = new Set();
    const trial = { workload: "layered-1", tool, phases: new Set(["edit"]) };
    await measure(trial, { scratch: rig(t).root, signal, record: (phase) => phases.add(phase) });
    t.same([...phases], ["cold", "edit"]);
  }
});

t.test("a command that fails, or builds nothing, gives no time", async (t) => {
  const site = new Site(rig(t).root, workloadNamed("layered-1"), floorForm, signal);
  await t.rejects(site.time({ argv: ["false"] }), /exit code 1/);
  await t.rejects(site.verifyBuild(), /libpart0.so was not made/);
});

t.test("--write leaves a workload in each form", async (t) => {
  const ws = rig(t);
  await bench(ws, ["--write", "layered-7", ws.root]);
  t.match(ws.read("rosbuild/part6/manifest.xml"), /"part1".*"part2"/s);
  t.match(ws.read("catkin/src/part6/package.xml"), /part1.*part2/s);
  t.ok(ws.exists("floor/build.ninja"));
});

t.test("a replayed chain overlaps its compiles only with head starts, and within its jobs", async (t) => {
  const link = (name, ...after) => ({ name, after, setup: 1, compiles: [10], links: [2] });
  const chain = [link("a"), link("b", "a"), link("c", "b")];
  const times = (jobs) => Promise.all([false, true].map((headStarts) => replay(chain, jobs, headStarts)));
  t.same(await times(16), [39, 17]);
  t.same(await times(1), [39, 39]);
});
