import path from "node:path";
import t from "tap";
import { project, rig } from "../support/rig.js";

const ws = rig(t);
ws.addExample("typescript_node");

t.test("the example's rostest passes with no ROS", async (t) => {
  const args = ["test", "typescript_node", "--results-dir", "results"];
  const { exitCode, all } = await ws.tsbuild(args, { env: { TSBUILD_PREFIXES: "" } });
  t.equal(exitCode, 0, all);
  const results = await ws.exec(["grep", "-rh", "<testcase", "results"]);
  for (const name of ["a target over the limit is refused", "reaches the target", "test_publish"]) {
    t.match(results.stdout, name);
  }
});

t.test("the generated types make every call fully typed", async (t) => {
  const mistakes = [
    'out.publish({ header, celsius: "warm" });',
    "out.publish({ header });",
    'await node.subscribe("t", "typescript_node/Temperature", (message) => message.kelvin);',
    'await node.serve("s", "typescript_node/SetTarget", (request) => ({ accepted: request.celsius }));',
    'await node.call("s", "typescript_node/SetTarget", { celsius: true });',
    '(await node.call("s", "typescript_node/SetTarget", { celsius: 1 })).accepted.toFixed();',
  ];
  const opening = [
    'import { createNode } from "tsbuild/ros";',
    'const node = await createNode("n");',
    'const header = { seq: 0, stamp: node.now(), frame_id: "" };',
    'const out = await node.advertise("t", "typescript_node/Temperature");',
    'await node.serve("s", "std_srvs/SetBool", (request) => ({ success: !request.data, message: "" }));',
  ];
  const compilerOptions = {
    paths: { "tsbuild/ros": [path.join(project, "dist/modules/types/ros/index.d.ts")] },
    typeRoots: [path.join(project, "node_modules/@types")],
    types: ["node"],
  };
  ws.write({
    "typescript_node/test/mistakes.ts": [...opening, ...mistakes].join("\n"),
    "tsconfig.json": JSON.stringify({ extends: "./typescript_node/tsconfig.json", compilerOptions }),
  });
  const { stdout } = await ws.exec([process.execPath, path.join(project, "node_modules/typescript/bin/tsc")]);
  t.same(
    stdout.match(/^\S+\(\d+/gm),
    mistakes.map((_, index) => `typescript_node/test/mistakes.ts(${opening.length + index + 1}`),
    stdout,
  );
});
