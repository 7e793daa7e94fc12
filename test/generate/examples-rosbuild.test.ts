import t from "tap";
import { checkExamplePrograms, countResults, examplesRig, generateAll, succeeds } from "./stock-tools.js";

t.test(
  "every example, generated for rosbuild, builds with stock rosbuild, and its programs and tests run",
  async (t) => {
    const ws = examplesRig(t);
    // Without their CMakeLists, these are inferred from their folders.
    for (const name of ["tested", "messages", "robot/odometry", "robot/drive"]) ws.remove(`${name}/CMakeLists.txt`);
    const { out, order } = await generateAll(t, ws, "rosbuild");

    const env = {
      ROS_PACKAGE_PATH: `${out}/src:/usr/share`,
      ROS_TEST_RESULTS_DIR: `${out}/results`,
      ROS_PARALLEL_JOBS: "-j1",
    };
    for (const name of order) {
      const cwd = `${out}/src/${name}`;
      await succeeds(t, ws.stock(["make"], { cwd, env }), `${name} builds`);
      if (!/^rosbuild_add_(gtest|pyunit|rostest)/m.test(ws.read(`${cwd}/CMakeLists.txt`))) continue;
      await succeeds(
        t,
        ws.stock(["make", "-C", "build", "test"], { cwd, env: { ...env, PYTHONPATH: `${cwd}/src` } }),
        `${name} tests`,
      );
    }

    const { failed, report } = await countResults(ws, `${out}/results`);
    t.equal(failed, 0, report);
    for (const name of ["tested/", "described/", "talker/"]) t.match(report, name);
    const locate = (pkg, program) => [
      ["bin", "scripts", "."].map((folder) => `${out}/src/${pkg}/${folder}/${program}`).find(ws.exists),
    ];
    await checkExamplePrograms(t, ws, locate, { PYTHONPATH: `${out}/src/messages/src` });
  },
);
