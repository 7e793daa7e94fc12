import t from "tap";
import { manifest } from "../support/rig.js";
import { checkExamplePrograms, examplesRig, generateAll, succeeds } from "./stock-tools.js";

t.test(
  "every example, generated for rosbuild, builds with stock rosbuild, and its programs and tests run",
  async (t) => {
    const ws = examplesRig(t);
    // Without their CMakeLists, these are inferred from their folders.
    for (const name of ["tested", "messages", "robot/odometry", "robot/drive"]) ws.remove(`${name}/CMakeLists.txt`);
    const { out, order } = await generateAll(t, ws, "rosbuild");
    // rosts is built into tsbuild, and rospack must find something of that name.
    ws.write({ [`${out}/src/rosts/manifest.xml`]: manifest() });
    const run = (pkg, ...argv) => {
      const cwd = `${out}/src/${pkg}`;
      const env = { ROS_PACKAGE_PATH: `${out}/src:/usr/share`, ROS_PARALLEL_JOBS: "-j1", PYTHONPATH: `${cwd}/src` };
      return succeeds(t, ws.stock(argv, { cwd, env }), `${pkg}: ${argv.join(" ")}`);
    };
    for (const pkg of order) await run(pkg, "make");

    // Debian's `make test` cannot start rosunit, so the tests are run directly.
    for (const [pkg, gtest] of Object.entries({ tested: "test_angles", described: "described_test" })) {
      await run(pkg, "make", "-C", "build", "tests");
      await run(pkg, `bin/${gtest}`);
    }
    await run("tested", "python3", "test/test_compass.py");
    t.match((await run("talker", "rostest", "test/talker.test")).stdout, "RESULT: SUCCESS");

    const locate = (pkg, program) => [
      ["bin", "scripts", "."].map((folder) => `${out}/src/${pkg}/${folder}/${program}`).find(ws.exists),
    ];
    await checkExamplePrograms(t, ws, locate, { PYTHONPATH: `${out}/src/messages/src` });
  },
);
