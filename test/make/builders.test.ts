// Machines where the bundled Ninja does not run.
import t from "tap";
import { checkSettled } from "../support/edits.js";
import { baseAndApp, make, makeAndRun, pkg } from "../support/packages.js";
import { rig } from "../support/rig.js";

t.test("a Ninja with no jobserver keeps to the budget, and uses all of it", async (t) => {
  // Each command notes how many are running. In `wide`, none can end until two have begun.
  const count = "touch ../../running/$1; ls ../../running | wc -l >> ../../counts";
  const meet = "touch began-$1; until [ $(ls began-* | wc -l) -ge 2 ]; do sleep 0.05; done";
  const counting = (name, wait) => {
    const outputs = [1, 2, 3, 4].map((index) => `${name}${index}`);
    const cmake = [
      ...outputs.map((output) => `add_custom_command(OUTPUT ${output} COMMAND sh ../job ${output})`),
      `add_custom_target(jobs ALL DEPENDS ${outputs.join(" ")})`,
    ];
    return pkg(name, { cmake, files: { job: `${count}; ${wait}; rm ../../running/$1; touch $1\n` } });
  };
  const ws = rig(t, {
    "running/.keep": "",
    ...counting("wide", meet),
    ...counting("a", "sleep 0.1"),
    ...counting("b", "sleep 0.1"),
  });
  const env = { TSBUILD_NINJA: "/usr/bin/ninja" };
  t.strictSame((await make(ws, ["wide", "-j2"], { env })).statuses, { wide: "built" });
  t.strictSame((await make(ws, ["a", "b", "-j2"], { env })).statuses, { a: "built", b: "built" });
  t.equal(Math.max(...ws.read("counts").trim().split("\n").map(Number)), 2);
});

t.test("such a Ninja rebuilds what an edit outdates, and then rests", async (t) => {
  const ws = rig(t, baseAndApp());
  const env = { TSBUILD_NINJA: "/usr/bin/ninja" };
  t.equal(await makeAndRun(ws, "app/app", [], { env }), "11");
  ws.write({ "base/include/base.h": "#define BASE 20\nint base(void);\n" });
  t.equal(await makeAndRun(ws, "app/app", [], { env }), "21");
  await checkSettled(t, ws, { env });
});

t.test("Make takes the place of a Ninja that cannot start, or is too old", async (t) => {
  const ws = rig(t, { ...baseAndApp(), broken: "#!/no/such/loader\n", old: "#!/bin/sh\necho 1.8.2\n" });
  for (const name of ["broken", "old"]) {
    t.equal(await makeAndRun(ws, "app/app", [], { env: { TSBUILD_NINJA: ws.at(name) } }), "11");
    t.ok(ws.exists("app/.tsbuild~/Makefile"), name);
  }
});
