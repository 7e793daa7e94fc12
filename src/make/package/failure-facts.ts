import { basename, join } from "node:path";
import { edgesFor, readNinjaGraph } from "../../cmake/ninja-graph.js";
import { hasRecords, readRecords } from "../../cmake/records.js";
import { compilesIn, type CommandOutput } from "../../compilers/build-output.js";
import { findSystemLibrary, SYSTEM_INCLUDE, systemHeaderFoldersAndBelow } from "../../installed/system-folders.js";
import type { FailureFacts } from "../../remedies/failure-rule.js";
import { isFile, isWithin } from "../../system/files.js";
import { captureProcess } from "../../system/process/process.js";
import { dependencyLinking } from "../../workspace/flags/flags.js";
import { unaskedArchives } from "../../workspace/flags/link-order.js";
import { dependencyOrder } from "../../workspace/dependency-graph.js";
import { rosPackageOf, sourcePackages, type Package } from "../../workspace/package.js";
import type { Workspace } from "../../workspace/workspace.js";
import { carriedProjects } from "../carried/carried-list.js";
import type { Task } from "../task.js";
import { configuredList, indirectLibraries, targetMaking } from "./link-facts.js";

/** What the remedies may know about a failed step. */
export async function failureFacts(
  { session, pkg, folder }: Task,
  output: string,
  commands: readonly CommandOutput[],
): Promise<FailureFacts> {
  const { workspace, env, signal } = session;
  const compiles = compilesIn(folder.tree);
  const own = ownFolders(workspace, pkg);
  const { flags, order } = await dependencyLinking(workspace, pkg);
  const records = hasRecords(folder.tree) ? readRecords(folder.tree, pkg) : undefined;
  const binaries = [...(records?.model.libraries ?? []), ...(records?.model.executables ?? [])];
  const headerFolders = [join(pkg.dir, "include"), ...flags.includeDirs, ...systemHeaderFoldersAndBelow()];
  return {
    output,
    commands,
    compiles,
    installation: workspace,
    isOwn: (file) => own.some((each) => isWithin(each, file)),
    targetOf: (link) => targetMaking(link.output, folder.tree),
    indirectLibraries: (link) => indirectLibraries(link, folder.tree, compiles, env),
    ask: (argv, cwd) => captureProcess({ argv, cwd, env: { ...env, LC_ALL: "C" }, signal }),
    scratch: folder.root,
    newerVersions: configuredList(folder.tree, "newer-versions").map(([name = "", wanted = "", found = ""]) => ({
      name,
      wanted,
      found,
    })),
    hasLibrary: (name) => findSystemLibrary(name, env) !== undefined,
    hasHeader: (name) => headerFolders.some((dir) => isFile(join(dir, name))),
    dependsOn: (name) => dependencyOrder(workspace, [pkg]).some((each) => each.name === name),
    runsCommands: () =>
      [...edgesFor(readNinjaGraph(folder.tree), folder.tree, ["all", "tests"])].some(({ kind }) => kind === "command"),
    definitions: [...new Set(binaries.flatMap(({ definitions }) => definitions))],
    hasCustomTarget: records?.hasCustomTarget ?? false,
    ownLibraries:
      records?.model.libraries.map(({ output = "" }) => basename(output).replace(/^lib|\.(so|a).*/g, "")) ?? [],
    oldLinkFolders: records?.oldLinkFolders ?? [],
    wholeArchives: unaskedArchives(flags.libraries, order).map((file) => basename(file)),
  };
}

/** The folders of the workspace's own files, wherever it lies: its packages, and the roots of the path around this one. */
function ownFolders(workspace: Workspace, pkg: Package): string[] {
  const { dir } = rosPackageOf(pkg);
  const roots = workspace.searchPath.filter((root) => isWithin(root, dir) && !isWithin(root, SYSTEM_INCLUDE));
  const carried = carriedProjects(dir).map((project) => project.dir);
  return [pkg.dir, ...roots, ...carried, ...sourcePackages(workspace).map((each) => each.dir)];
}
