import { Option } from "commander";
import { selectPackages } from "../../make/plan.js";
import { type Graph, graphFormats, type GraphNode } from "../../report/graph-formats.js";
import { DiagnosticError } from "../../system/diagnostic.js";
import { directDependencies, missingDependencies, resolveDependencies } from "../../workspace/dependency-graph.js";
import type { Package } from "../../workspace/package.js";
import { walk } from "../../workspace/walk.js";
import type { Workspace } from "../../workspace/workspace.js";
import { packagesNamed } from "../../workspace/package-names.js";
import { addDependencyOptions, addSelectionOptions, type BuildOptions, selectionFrom } from "../build-options.js";
import { openForBuild } from "../building.js";
import { defineCommand, exitStatus, printJson, type Run } from "../command.js";

interface GraphOptions extends BuildOptions {
  readonly format: keyof typeof graphFormats;
  readonly installed?: boolean;
}

export const run: Run = (invocation) => {
  const definition = defineCommand("graph", "Show what packages depend on.", [
    "tsbuild graph",
    "tsbuild graph arm --above --format mermaid",
    "tsbuild graph --all --format dot | dot -Tsvg > packages.svg",
  ]);
  const command = addDependencyOptions(addSelectionOptions(definition))
    .addOption(new Option("--format <format>", "how to draw it").choices(Object.keys(graphFormats)).default("text"))
    .option("--installed", "also show what installed packages depend on")
    .option("--json", "print the graph as JSON")
    .parse(invocation.args, { from: "user" });
  const options = command.opts<GraphOptions>();

  const workspace = openForBuild(invocation, options);
  const { selected } = selectPackages(workspace, selectionFrom(invocation, command.args, options));
  const graph = graphOf(workspace, selected, options);
  if (options.json) printJson(graph);
  else process.stdout.write(graphFormats[options.format](graph));

  // The picture comes first, since it is most wanted when something is wrong.
  const { problems } = resolveDependencies(workspace, selected);
  if (problems.length > 0) throw new DiagnosticError(problems);
  return exitStatus.success;
};

function graphOf(workspace: Workspace, selected: readonly Package[], { installed, skip = [] }: GraphOptions): Graph {
  const skipped = new Set(packagesNamed(workspace, skip));
  const roots = new Set(selected);
  const isShown = (pkg: Package): boolean => !skipped.has(pkg);
  const next = (pkg: Package): Package[] =>
    installed || pkg.origin === "source" || roots.has(pkg) ? directDependencies(workspace, pkg).filter(isShown) : [];

  const nodes = new Map<string, GraphNode>();
  walk(selected.filter(isShown), next, {
    leave(pkg) {
      const missing = missingDependencies(workspace, pkg);
      for (const { name } of missing) nodes.set(name, { name, origin: "missing", dependencies: [] });
      const dependencies = [...next(pkg), ...missing].map(({ name }) => name);
      nodes.set(pkg.name, { name: pkg.name, origin: pkg.origin, dependencies });
    },
  });
  return [...nodes.values()];
}
