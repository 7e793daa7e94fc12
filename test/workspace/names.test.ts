// Names that are not those of visible packages.
import t from "tap";
import { make, pkg } from "../support/packages.js";
import { manifest, rig } from "../support/rig.js";

const stack = "<stack><description>A stack</description><license>MIT</license></stack>";

t.test("a stack's name stands for its packages", async (t) => {
  const ws = rig(t, {
    "slam/stack.xml": stack,
    "empty/stack.xml": stack,
    ...pkg("slam/core"),
    ...pkg("slam/tools/viewer", { depends: ["core", "base"] }),
    ...pkg("base"),
    ...pkg("other"),
  });
  t.strictSame((await make(ws, ["slam/"])).statuses, { base: "built", core: "built", viewer: "built" });
  t.has((await make(ws, ["--all", "--skip", "slam", "-n"])).statuses, { core: "skipped", other: "would-build" });
  t.notMatch((await ws.tsbuild(["graph", "slam"])).stdout, "other");
  t.equal((await ws.tsbuild(["clean", "slam"])).stdout, "2 packages cleaned");
  t.match(await make(ws, ["empty"]), { exitCode: 2, stderr: "the stack empty has no source package" });
});

t.test("a hidden dependency's hint names the marker", async (t) => {
  const ws = rig(t, {
    "user/manifest.xml": manifest(["arm", "leg"]),
    "arm/manifest.xml": manifest(),
    "arm/CATKIN_IGNORE": "",
    "old/parts/leg/manifest.xml": manifest(),
    "old/rospack_nosubdirs": "",
  });
  const { stderr } = await make(ws, ["user"]);
  t.match(stderr, "arm/CATKIN_IGNORE hides it: remove that file");
  t.match(stderr, "old/rospack_nosubdirs hides it");
});
