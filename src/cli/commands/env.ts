import { rosVariables } from "../../make/environment.js";
import { extendPath } from "../../system/paths.js";
import { shellQuote } from "../../system/shell.js";
import { dependencyClosure } from "../../workspace/dependency-graph.js";
import { sourcePackages } from "../../workspace/package.js";
import { pluginVariables } from "../../workspace/programs/plugin-index.js";
import { pythonPath } from "../../workspace/programs/python.js";
import { unsourcedVariables, usedPrefixes } from "../../workspace/programs/unsourced.js";
import { openForBuild } from "../building.js";
import { defineCommand, exitStatus, printJson, type Run } from "../command.js";
import { projectVariables } from "../../workspace/projects.js";

export const run: Run = async (invocation) => {
  const { json } = defineCommand(
    "env",
    "Print the shell settings under which plain make, cmake and Python use tsbuild.",
    ['eval "$(tsbuild env)" && make', 'eval "$(tsbuild env)" && mkdir build && cd build && cmake .. && make'],
  )
    .option("--json", "print the variables as a JSON object")
    .parse(invocation.args, { from: "user" })
    .opts<{ json?: boolean }>();

  const workspace = openForBuild(invocation);
  const PYTHONPATH = extendPath(pythonPath(workspace, sourcePackages(workspace)), invocation.env.PYTHONPATH);
  const ofTools = rosVariables(workspace);
  const ofRos = { ...ofTools, ...projectVariables(workspace, { ...invocation.env, ...ofTools }) };
  const ofPlugins = await pluginVariables(workspace, { ...invocation.env, ...ofRos });
  const prefixes = usedPrefixes(workspace, dependencyClosure(workspace, sourcePackages(workspace)));
  const ofPrefixes = unsourcedVariables(prefixes, { ...invocation.env, ...ofRos });
  const variables = { ...ofRos, ...ofPlugins, ...ofPrefixes, ...(PYTHONPATH && { PYTHONPATH }) };
  if (json) printJson(variables);
  else
    for (const [name, value] of Object.entries(variables))
      process.stdout.write(`export ${name}=${shellQuote(value)}\n`);
  return exitStatus.success;
};
