import { dirname } from "node:path";
import { diagnostic, fail, type Diagnostic, type Place } from "../system/diagnostic.js";
import type { Package } from "../workspace/package.js";
import type { Workspace } from "../workspace/workspace.js";
import type { LaunchConfig } from "./config.js";
import { loadLaunchFile } from "./load.js";
import { machineOf } from "./nodes/machines.js";
import { diagnosticsAt } from "./tags/placed.js";
import { locateNode } from "./nodes/node-program.js";
import type { LaunchWorld } from "./tags/scope.js";

/** All that is wrong with a launch file of `pkg`, found without starting a node. */
export async function checkLaunchFile(file: string, pkg: Package, world: LaunchWorld): Promise<Diagnostic[]> {
  const { workspace } = world;
  const config = await loadLaunchFile(file, new Map(), world);
  const faults = [...config.diagnostics.filter(({ severity }) => severity !== "note"), ...paramConflicts(config)];
  const check = (place: Place, work: () => unknown): void => {
    try {
      work();
    } catch (error) {
      faults.push(...diagnosticsAt(place, error));
    }
  };
  for (const node of [...config.nodes, ...config.tests]) {
    check(node.place, () => locateNode(node, workspace));
    check(node.place, () => machineOf(node, config));
    check(node.place, () => requireDeclared(workspace.find(node.pkg), node.place, pkg, workspace));
  }
  for (const { file: included, place } of config.includes) {
    check(place, () => requireDeclared(workspace.around(dirname(included)), place, pkg, workspace));
  }
  return faults.sort((a, b) => (a.file ?? "").localeCompare(b.file ?? "") || (a.line ?? 0) - (b.line ?? 0));
}

/** A package that a file uses must be a direct dependency of that file's package, or of the one being checked. */
function requireDeclared(used: Package | undefined, place: Place, checked: Package, workspace: Workspace): void {
  const owner = workspace.around(dirname(place.file));
  if (used === undefined || owner?.origin !== "source") return;
  const declares = ({ name, manifest }: Package): boolean =>
    name === used.name || manifest.dependencies.some((dependency) => dependency.name === used.name);
  if (declares(owner) || declares(checked)) return;
  const tag =
    owner.manifest.format === "catkin" ? `<exec_depend>${used.name}</exec_depend>` : `<depend package="${used.name}"/>`;
  fail(`${owner.name} uses the package ${used.name}, but does not declare that it depends on it`, {
    hint: `add ${tag} to its manifest`,
  });
}

function paramConflicts({ params }: LaunchConfig): Diagnostic[] {
  return [...params].flatMap(([name, { place }]) => {
    const parents = [...name.matchAll(/(?<=.)\//g)].map(({ index }) => name.slice(0, index));
    const parent = parents.find((each) => params.has(each) && !(params.get(each)?.value instanceof Map));
    if (parent === undefined) return [];
    return diagnostic("error", `${name} lies inside ${parent}, which is itself a parameter`, {
      ...place,
      hint: "rename one",
    });
  });
}
