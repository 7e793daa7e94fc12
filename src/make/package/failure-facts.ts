import { basename, join } from "node:path";
import { edgesFor, readNinjaGraph } from "../../cmake/ninja-graph.js";
import { hasRecords, readRecords } from "../../cmake/records.js";
import { findSystemLibrary, systemHeaderFoldersAndBelow } from "../../installed/system-folders.js";
import type { FailureFacts } from "../../remedies/failure-rule.js";
import { isFile } from "../../system/files.js";
import { dependencyLinking } from "../../workspace/flags/flags.js";
import { unaskedArchives } from "../../workspace/flags/link-order.js";
import { dependencyOrder } from "../../workspace/dependency-graph.js";
import type { Task } from "../task.js";

/** What the remedies may know about a failed step. */
export async function failureFacts({ session, pkg, folder }: Task, output: string): Promise<FailureFacts> {
  const { workspace, env } = session;
  const { flags, order } = await dependencyLinking(workspace, pkg);
  const records = hasRecords(folder.tree) ? readRecords(folder.tree, pkg) : undefined;
  const binaries = [...(records?.model.libraries ?? []), ...(records?.model.executables ?? [])];
  const headerFolders = [join(pkg.dir, "include"), ...flags.includeDirs, ...systemHeaderFoldersAndBelow()];
  return {
    output,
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
