import t from "tap";
import { initialParams } from "../../src/launch/nodes/initial-params.js";
import { manifest, rig } from "../support/rig.js";

t.test("a test reads the last of 200,000 parameters, in a small heap", async (t) => {
  const ws = rig(t, {
    "p/manifest.xml": manifest(),
    "p/map.yaml": Array.from({ length: 200_000 }, (_, index) => `cell${index}: ${index}\n`).join(""),
    "p/a.test": `<launch><rosparam ns="map" file="$(dirname)/map.yaml"/><test test-name="t" pkg="p" type="t.mjs"/></launch>`,
    "p/t.mjs": `import { MasterClient } from "tsbuild/ros";
      const value = await new MasterClient("/t").getParam("/map/cell199999");
      console.log("1..1\\n" + (value === 199999 ? "ok 1" : "not ok 1"));`,
  });
  const { exitCode, all } = await ws.tsbuild(["rostest", "p/a.test"], {
    env: { NODE_OPTIONS: "--max-old-space-size=200" },
  });
  t.equal(exitCode, 0, "it passes", { all });
});

t.test("what one master changes does not reach the next", async (t) => {
  const params = new Map([["/arm", { value: new Map([["pid", new Map([["p", 1]])]]) }]]);
  initialParams(params).set("/arm/pid/p", 2);
  t.equal(initialParams(params).get("/arm/pid/p"), 1);
});

t.test("a value that no node could fetch is refused at its place", async (t) => {
  const param = { value: [new Map([["k", "\x1b[0m"]])], place: { file: "a.launch", line: 3 } };
  t.throws(() => initialParams([["/a", param]]), /a.launch:3: error: .*control character/);
});
