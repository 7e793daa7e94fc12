import { resolve } from "node:path";
import { writeIfChanged } from "../../system/files.js";
import { junitText } from "../../testing/results/junit-write.js";
import { runStockNode } from "../../testing/stock-nodes/run-stock-node.js";
import { exitStatus, type Run } from "../command.js";

const OUTPUT_FLAG = "--gtest_output=xml:";

/** `tsbuild test-node NAME [ros arguments] --gtest_output=xml:FILE`, which is how rostest starts every test. */
export const run: Run = async ({ args: [name = "", ...argv], cwd, env }) => {
  const suite = await runStockNode(name, { argv, env });
  const file = argv.findLast((arg) => arg.startsWith(OUTPUT_FLAG))?.slice(OUTPUT_FLAG.length);
  if (file) writeIfChanged(resolve(cwd, file), junitText(suite));
  for (const { name, status, message } of suite.cases) {
    process.stdout.write(`${name} ${status}${message ? `: ${message}` : ""}\n`);
  }
  return suite.cases.every(({ status }) => status === "passed") ? exitStatus.success : exitStatus.failure;
};
