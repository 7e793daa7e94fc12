import t from "tap";
import { cmakeLists, manifest, rig } from "../support/rig.js";

const launch = (...lines) => ["<launch>", ...lines, "</launch>"].join("\n");

t.test("the roslaunch check has a case for each file, and gives each fault its file and line", async (t) => {
  const ws = rig(t, {
    "declared/manifest.xml": manifest(),
    "declared/node": "#!/bin/sh\n",
    "other/manifest.xml": manifest(),
    "other/node": "#!/bin/sh\n",
    "other/part.launch": launch(`<arg name="needed"/>`, `<param name="n" value="$(arg needed)"/>`),
    "p/manifest.xml": manifest(["declared"]),
    "p/CMakeLists.txt": cmakeLists(
      `rosbuild_add_roslaunch_check(launch "ROBOT=a b=c")`,
      "rosbuild_add_roslaunch_check(launch/deep/good.launch)",
    ),
    "p/launch/deep/good.launch": launch(
      `<node pkg="declared" type="node" name="n" if="$(eval env('ROBOT') == 'a b=c')"/>`,
      `<node pkg="gone" type="node" name="n" if="false"/>`,
    ),
    "p/launch/bad.launch": launch(
      `<node pkg="gone" type="node" name="a"/>`,
      `<node pkg="declared" type="nod" name="b"/>`,
      `<node pkg="declared" type="node" name="b"/>`,
      `<node pkg="other" type="node" name="c"/>`,
      `<include file="$(find p)/gone.launch"/>`,
      `<include file="$(find other)/part.launch"/>`,
      `<node pkg="declared" type="node" name="d" machine="m" outpt="screen"/>`,
      `<param name="x" value="1"/><param name="x/y" value="1"/>`,
    ),
  });
  const { exitCode, stdout } = await ws.tsbuild(["test", "p", "--json"]);
  t.equal(exitCode, 1);
  const [folder, file] = JSON.parse(stdout).tests;
  t.match(folder, {
    kind: "roslaunch-check",
    counts: { tests: 2, failures: 1 },
    failures: [{ name: "launch/bad.launch" }],
  });
  const expected = [
    /part.launch:3: error: .*"needed" has no value/,
    /bad.launch:2: error: .*no package "gone"/,
    /bad.launch:3: error: .*no program "nod"/,
    /bad.launch:4: error: .*already a node named \/b, at .*bad.launch:3/,
    /bad.launch:5: error: p uses the package other/,
    /bad.launch:6: error: .*gone.launch does not exist/,
    /bad.launch:7: error: p uses the package other/,
    /bad.launch:8: warning: .*"outpt"/,
    /bad.launch:8: error: .*no machine "m"/,
    /bad.launch:9: error: \/x\/y lies inside \/x/,
  ];
  const faults = folder.failures[0].details.split("\n").filter((line) => !line.startsWith("  hint"));
  t.match(faults, expected);
  t.equal(faults.length, expected.length);
  t.match(file.failures, [{ message: /ROBOT is not set/, line: 2 }], "the variables belong to one check");
});
