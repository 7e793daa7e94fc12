// After random edits, tsbuild's incremental build must give the program of a clean build by stock rosbuild.
// STOCK_SEED is the first seed, and STOCK_COUNT the number of workspaces.
import t from "tap";
import { cmakes, make } from "../support/packages.js";
import { rig } from "../support/rig.js";
import { filesOf, randomDesigns } from "./random-packages.js";
import { stockBuild } from "./stock-build.js";

const FIRST = Number(process.env.STOCK_SEED ?? 1);
const COUNT = Number(process.env.STOCK_COUNT ?? 2);
const EDITS = 2;

for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
  const [version, TSBUILD_CMAKE] = Object.entries(cmakes)[seed % Object.keys(cmakes).length];

  t.test(`seed ${seed}, on ${version}`, async (t) => {
    const ours = rig(t);
    let before = {};
    for (const [step, design] of randomDesigns(seed, EDITS).entries()) {
      const files = filesOf(design);
      for (const name of Object.keys(before)) if (!(name in files)) ours.remove(name);
      ours.write(Object.fromEntries(Object.entries(files).filter(([name, content]) => before[name] !== content)));
      before = files;
      const { exitCode, stderr } = await make(ours, ["app"], { env: { TSBUILD_CMAKE } });
      t.equal(exitCode, 0, `step ${step} builds`, { design, stderr });
      // Stock rosbuild is slow, and the first build is the one least likely to be wrong.
      if (step === 0) continue;

      const theirs = rig(t, files);
      await stockBuild(theirs, "lib", "app");
      const [wanted, found] = [await theirs.exec(["app/app"]), await ours.exec(["app/app"])];
      t.match(wanted.all, `${design.libraryValue} ${design.sourceValue} ${design.helperValue}`);
      t.equal(found.all, wanted.all, `step ${step} prints the same`, { design });
    }
  });
}
