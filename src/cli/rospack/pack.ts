import type { Run } from "../command.js";
import { packageQueries } from "./package-queries.js";
import { runTool } from "./run-tool.js";

const examples = [
  "tsbuild pack find roscpp",
  "tsbuild pack libs-only-l --deps-only arm",
  "tsbuild pack plugins --attrib=plugin nodelet",
  "tsbuild pack depends-on std_msgs --json",
];

export const run: Run = (invocation) =>
  runTool({ name: "pack", kind: "package", examples, queries: packageQueries }, invocation);
