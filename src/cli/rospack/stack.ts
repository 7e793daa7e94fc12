import type { Run } from "../command.js";
import { runTool } from "./run-tool.js";
import { stackQueries } from "./stack-queries.js";

const examples = ["tsbuild stack list", "tsbuild stack contents navigation", "tsbuild stack contains move_base --json"];

export const run: Run = (invocation) =>
  runTool({ name: "stack", kind: "stack", examples, queries: stackQueries }, invocation);
