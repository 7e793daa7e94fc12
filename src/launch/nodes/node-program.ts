import { delimiter, join } from "node:path";
import { requirePython } from "../../installed/interpreters.js";
import { DiagnosticError, fail } from "../../system/diagnostic.js";
import { findProgram } from "../../system/files.js";
import { extendPath } from "../../system/paths.js";
import { rosRoot, selfCommand } from "../../system/places.js";
import { installHint } from "../../installed/debian.js";
import type { Package } from "../../workspace/package.js";
import { libraryVariables } from "../../workspace/programs/library-path.js";
import { pluginVariables } from "../../workspace/programs/plugin-index.js";
import { findPackagePrograms, refuseMissingProgram } from "../../workspace/programs/programs.js";
import { choosePython, pythonPath } from "../../workspace/programs/python.js";
import { programCommand, scriptLanguage } from "../../workspace/programs/scripts.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { LaunchNode } from "../config.js";
import { diagnosticsAt, placed } from "../tags/placed.js";
import { projectVariables } from "../../workspace/projects.js";

/** A program that is ready to start. */
export interface Program {
  readonly file: string;
  readonly command: readonly string[];
  /** With the package path and `PYTHONPATH` that it needs. */
  readonly env: NodeJS.ProcessEnv;
}

/** What programs are found in and started with. */
export interface ProgramWorld {
  readonly workspace: Workspace;
  readonly env: NodeJS.ProcessEnv;
  /** The interpreter that the user asked for. */
  readonly python?: string;
}

const BUILT_IN_TEST_NODES = ["hztest", "paramtest", "publishtest", "advertisetest"];

/** The file that a node runs, or undefined where one of our own test nodes stands in for rostest's. */
export function locateNode(node: LaunchNode, workspace: Workspace): { pkg: Package; file: string } | undefined {
  const pkg = workspace.require(node.pkg);
  const [file] = findPackagePrograms(workspace, pkg, node.type);
  if (file !== undefined) return { pkg, file };
  const hasStandIn = node.pkg === "rostest" && BUILT_IN_TEST_NODES.includes(node.type);
  return hasStandIn ? undefined : refuseMissingProgram(workspace, pkg, node.type);
}

/** Fails with all the nodes that cannot be found, each at its line. */
export async function prepareNodes(
  nodes: readonly LaunchNode[],
  world: ProgramWorld,
): Promise<Map<LaunchNode, Program>> {
  const outcomes = await Promise.all(
    nodes.map((node) =>
      prepareNode(node, world).then(
        (program) => ({ found: [[node, program] as const], faults: [] }),
        (error: unknown) => ({ found: [], faults: diagnosticsAt(node.place, error) }),
      ),
    ),
  );
  const faults = outcomes.flatMap((each) => each.faults);
  if (faults.length > 0) throw new DiagnosticError(faults);
  return new Map(outcomes.flatMap((each) => each.found));
}

export async function prepareNode(node: LaunchNode, world: ProgramWorld): Promise<Program> {
  const found = placed(node.place, () => locateNode(node, world.workspace));
  if (found) return prepareProgram(found.file, found.pkg, world);
  return {
    file: selfCommand[1],
    command: [...selfCommand, "test-node", node.type],
    env: environment(undefined, world),
  };
}

export async function prepareProgram(file: string, pkg: Package | undefined, world: ProgramWorld): Promise<Program> {
  const base = environment(pkg, { ...world, env: { ...world.env, ...projectVariables(world.workspace, world.env) } });
  const sourced = { ...base, ...libraryVariables(world.workspace, pkg, [file], base) };
  const env = { ...sourced, ...(await pluginVariables(world.workspace, sourced)) };
  return { file, command: await commandFor(file, pkg, world), env };
}

async function commandFor(file: string, pkg: Package | undefined, world: ProgramWorld): Promise<string[]> {
  const { workspace, env, python: override } = world;
  if (scriptLanguage(file) !== "python") return programCommand(file, undefined);
  if (override !== undefined) return [requirePython(override, env), file];
  const python = pkg ? await choosePython(workspace, pkg, undefined, file) : findProgram("python3", env);
  return programCommand(file, python ?? fail("there is no Python on PATH", { hint: installHint("python3") }));
}

function environment(pkg: Package | undefined, { workspace, env }: ProgramWorld): NodeJS.ProcessEnv {
  return {
    ...env,
    // Our rospack and its kin serve where ROS's are not installed.
    PATH: [env.PATH, join(rosRoot, "bin")].filter(Boolean).join(delimiter),
    ROS_PACKAGE_PATH: workspace.searchPath.join(delimiter),
    PYTHONPATH: extendPath(pythonPath(workspace, pkg ? [pkg] : []), env.PYTHONPATH),
  };
}
