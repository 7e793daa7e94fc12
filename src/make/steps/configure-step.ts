import { readFileSync, statfsSync } from "node:fs";
import { join } from "node:path";
import { configureCommand } from "../../cmake/configure.js";
import { writeContext } from "../../cmake/context-file.js";
import { mayInfluenceDetection, resetCache } from "../../cmake/detection.js";
import { ninjaFile } from "../../cmake/ninja-graph.js";
import { withoutBuildLog } from "../../cmake/ninja-logs.js";
import { readRecords } from "../../cmake/records.js";
import { traceFile } from "../../cmake/trace.js";
import { findMake, isScript, type Generator } from "../../installed/toolchain.js";
import { fail } from "../../system/diagnostic.js";
import { isFile, remove, writeIfChanged } from "../../system/files.js";
import { keepOtherWorkLocal } from "../accelerators/remote-compiles.js";
import { createOwnFolder } from "../build-folder.js";
import { configureFacts } from "../freshness/configure-facts.js";
import { fingerprintOf } from "../freshness/fingerprint.js";
import type { Configured } from "../freshness/stamp.js";
import type { CMakeInputs } from "../package/cmake-inputs.js";
import type { Task } from "../task.js";
import { withoutEarlierFiles } from "./configured-files.js";
import { configFolders, macroContext } from "./macro-context.js";
import { suppliedFiles } from "./remedy-context.js";

/** Watched, so that damage to one is mended by configuring again. */
const GENERATED_FILES = ["build.ninja", "CMakeFiles/rules.ninja", "tsbuild/records", "tsbuild/outputs.txt"];

/** CMake deletes its drafts, so a disk that was full may have this much free again. */
const LEAST_FREE_BYTES = 128 * 1024;

interface LastConfigure {
  readonly writtenBefore: readonly string[];
  /** If not, what it wrote is left in place, since CMake code may skip slow work whose result is there. */
  readonly hasNewInputs: boolean;
}

/** Runs CMake from an empty cache, so that nothing found or set earlier lingers, and observes all that it looks at. */
export async function configure(
  task: Task,
  inputs: CMakeInputs,
  { writtenBefore, hasNewInputs }: LastConfigure,
): Promise<Configured> {
  const { session, pkg, folder } = task;
  const { observer, workspace } = session;
  const { tree } = folder;
  const { generator } = inputs;
  const toolchain = session.toolchain();
  const toolchainFiles = configFolders(session.env, pkg).map((each) => join(each, "rostoolchain.cmake"));
  const toolchainFile = toolchainFiles.findLast(isFile);
  const args = [...(toolchainFile ? [`-DCMAKE_TOOLCHAIN_FILE=${toolchainFile}`] : []), ...inputs.args];
  const told = [...toolchainFiles, ...inputs.groups.dependencies.MANIFESTS].map((file) => observer.fact("file", file));

  const [source, log] = await Promise.all([prepareTree(task, inputs, args), task.accessLog()]);
  const builder = (generator === "Ninja" && toolchain.ninja?.program) || findMake(session.env);
  const argv = configureCommand(toolchain, { source, tree, generator, builder, args });
  await withoutEarlierFiles(tree, hasNewInputs ? writtenBefore : [], () =>
    withoutBuildLog(tree, () => task.run("configure", argv, { cwd: tree, log })),
  );
  checkWrittenWhole(tree, generator);
  if (session.settings.distribute && generator === "Ninja") keepOtherWorkLocal(tree);

  const run = { tree, cmake: toolchain.cmake, processes: log.take(), writtenBefore };
  const { facts, written } = configureFacts(run, workspace, observer);
  remove(traceFile(tree));

  observer.forget();
  const records = readRecords(tree, pkg);
  const { messages, services, actions } = records.model;
  const fingerprint = fingerprintOf([
    ...told,
    ...facts,
    ...records.questions.map(({ topic, name }) => observer.fact(topic, name)),
    ...(messages.length + services.length + actions.length > 0 ? [observer.fact("languages", "")] : []),
    ...GENERATED_FILES.map((name) => observer.fact("file", join(tree, name))),
  ]);
  return { settings: inputs.configureSettings, fingerprint, records, written };
}

/** Writes all that CMake is told, and returns the folder of the CMakeLists. */
async function prepareTree(task: Task, inputs: CMakeInputs, args: readonly string[]): Promise<string> {
  const { session, pkg, folder } = task;
  const described = inputs.description !== undefined;
  const source = described ? join(folder.root, "source") : pkg.dir;
  if (described) writeIfChanged(join(source, "CMakeLists.txt"), inputs.description);

  createOwnFolder(folder.tree);
  const { cc, cxx } = session.toolchain();
  // What a wrapper leads to is known only from seeing it run.
  const detectsAnew = mayInfluenceDetection(source, args, session.env) || [cc, cxx].some(isScript);
  resetCache(folder.tree, detectsAnew ? undefined : await session.detection());
  const context = await macroContext(session, pkg, inputs.groups);
  writeContext(folder.tree, { ...context, DESCRIBED: described }, session.workspace);
  for (const [file, text] of suppliedFiles(inputs.remedies, folder.supplied)) writeIfChanged(file, text);
  remove(join(folder.tree, "tsbuild", "newer-versions"));
  return source;
}

/** On a full disk, CMake cuts its files short and still reports success. */
function checkWrittenWhole(tree: string, generator: Generator): void {
  const { bavail, bsize, blocks } = statfsSync(tree);
  const isFull = blocks > 0 && bavail * bsize < LEAST_FREE_BYTES;
  const graph = ninjaFile(tree);
  if (isFull || (generator === "Ninja" && !(isFile(graph) && /^default all$/m.test(readFileSync(graph, "latin1"))))) {
    fail("the disk is full, so CMake could not write the build files", {
      file: tree,
      hint: "free some space and run the command again",
    });
  }
}
