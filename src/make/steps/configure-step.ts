import { mkdirSync, readFileSync, statfsSync } from "node:fs";
import { join } from "node:path";
import { configureCommand } from "../../cmake/configure.js";
import { writeContext } from "../../cmake/context-file.js";
import { resetCache } from "../../cmake/detection.js";
import { readRecords, type Records } from "../../cmake/records.js";
import { systemLibraryFolders } from "../../installed/system-folders.js";
import { findMake, type Generator } from "../../installed/toolchain.js";
import { readConfigureInputs, traceFile, type ConfigureInputs } from "../../cmake/trace.js";
import { suppliedHeaders } from "../../remedies/remedy.js";
import { suppliedText } from "../../remedies/supplied-headers.js";
import { displayPath, fail } from "../../system/diagnostic.js";
import { isFile, isWithin, remove, writeIfChanged } from "../../system/files.js";
import { pathEntries } from "../../system/paths.js";
import type { CMakeInputs } from "../package/cmake-inputs.js";
import { keepOtherWorkLocal } from "../accelerators/remote-compiles.js";
import { configFolders, macroContext, suppliedFolder } from "./macro-context.js";
import type { Fingerprint, Probe } from "../freshness/probes.js";
import type { Task } from "../task.js";

/** A package that chooses its own compiler must let CMake detect that one. */
const CHOOSES_COMPILER = /CMAKE_(C_COMPILER|CXX_COMPILER|TOOLCHAIN_FILE|SYSTEM_NAME|SYSROOT)[\s=:]/;

/** Watched, so that damage to one is mended by configuring again. */
const GENERATED_FILES = ["build.ninja", "CMakeFiles/rules.ninja", "tsbuild/records", "tsbuild/outputs.txt"];

/** CMake deletes its drafts, so a disk that was full may have this much free again. */
const LEAST_FREE_BYTES = 128 * 1024;

/** Runs CMake. With `keepCache`, what the last run found stands, which is right only when no input has changed. */
export async function configure(
  task: Task,
  inputs: CMakeInputs,
  keepCache: boolean,
): Promise<{ configuration: Fingerprint; records: Records }> {
  const { session, pkg, folder } = task;
  const described = inputs.description !== undefined;
  const source = described ? join(folder.root, "source") : pkg.dir;
  if (described) writeIfChanged(join(source, "CMakeLists.txt"), inputs.description);
  const began = Date.now();
  const toolchainFiles = configFolders(session.env, pkg).map((each) => join(each, "rostoolchain.cmake"));
  const toolchainFile = toolchainFiles.findLast(isFile);
  const args = [...(toolchainFile ? [`-DCMAKE_TOOLCHAIN_FILE=${toolchainFile}`] : []), ...inputs.args];

  mkdirSync(join(folder.tree, "tsbuild"), { recursive: true });
  if (!keepCache) {
    const text = [...args, readFileSync(join(source, "CMakeLists.txt"), "latin1")].join(" ");
    resetCache(folder.tree, CHOOSES_COMPILER.test(text) ? undefined : await session.detection());
  }
  const context = await macroContext(session, pkg, inputs.groups);
  writeContext(folder.tree, { ...context, DESCRIBED: described }, session.workspace);
  for (const header of suppliedHeaders(inputs.remedies))
    writeIfChanged(join(suppliedFolder(pkg), header), suppliedText(header));
  for (const remedy of inputs.remedies.filter((each) => each.kind === "replace-library")) {
    const script = remedy.successor ? `INPUT(-l${remedy.successor})\n` : "/* Its code is elsewhere now. */\n";
    writeIfChanged(join(suppliedFolder(pkg), `lib${remedy.name}.so`), script);
  }

  const toolchain = session.toolchain();
  const { generator } = inputs;
  const builder = (generator === "Ninja" && toolchain.ninja) || findMake(session.env);
  await task.run("configure", configureCommand(toolchain, { source, tree: folder.tree, generator, builder, args }));

  checkWrittenWhole(folder.tree, generator);
  if (session.settings.distribute && generator === "Ninja") keepOtherWorkLocal(folder.tree);

  const seen = readConfigureInputs(source, folder.tree);
  remove(traceFile(folder.tree));
  for (const file of toolchainFiles) seen.files.add(file);
  const probes = probesFor(seen, session.env).filter((probe) => !probe.includes(`:${folder.root}/`));
  const written = session.observer.record(GENERATED_FILES.map((name): Probe => `file:${join(folder.tree, name)}`));
  const configuration = { ...session.observer.record(probes, began + 1), ...written, ...inputs.settings };
  return { configuration, records: readRecords(folder.tree, pkg) };
}

/** On a full disk, CMake cuts its files short and still reports success. */
function checkWrittenWhole(tree: string, generator: Generator): void {
  const { bavail, bsize, blocks } = statfsSync(tree);
  const isFull = blocks > 0 && bavail * bsize < LEAST_FREE_BYTES;
  const graph = join(tree, "build.ninja");
  if (isFull || (generator === "Ninja" && !(isFile(graph) && /^default all$/m.test(readFileSync(graph, "latin1"))))) {
    fail("the disk is full, so CMake could not write the build files", {
      file: tree,
      hint: "free some space and run the command again",
    });
  }
}

function probesFor(seen: ConfigureInputs, env: NodeJS.ProcessEnv): Probe[] {
  const searches = seen.searched !== undefined;
  const variables = [...seen.variables, ...(searches ? ["CMAKE_PREFIX_PATH", "PKG_CONFIG_PATH"] : [])];
  return [
    ...[...seen.files].map((file): Probe => `file:${file}`),
    ...[...seen.tested].map((path): Probe => `exists:${path}`),
    ...seen.globs.map(({ pattern, recursive }): Probe => `${recursive ? "deep-glob" : "glob"}:${pattern}`),
    ...variables.map((name): Probe => `env:${name}`),
    ...seen.questions.map(({ topic, name }): Probe => `answer:${topic} ${name}`),
    ...(seen.searched ? searchProbes(seen.searched, env) : []),
    ...(seen.runsCommand ? [`always:${displayPath(seen.runsCommand)} runs a command while configuring` as const] : []),
  ];
}

/** Installing or removing a library changes one of these folders, and with it what `find_*` would find. */
function searchProbes(named: ReadonlySet<string>, env: NodeJS.ProcessEnv): Probe[] {
  const prefixes = ["/usr", "/usr/local", ...pathEntries(env.CMAKE_PREFIX_PATH)];
  const below = (prefix: string): string[] =>
    ["include", "lib", "lib/cmake", "lib/pkgconfig", "share", "bin"].map((each) => join(prefix, each));
  const shared = [...prefixes.flatMap(below), ...systemLibraryFolders(env)];
  // A named folder may be one that this very build writes to, so only the names in it count.
  const own = [...named].flatMap((folder) => [folder, ...below(folder)]).filter((folder) => !isWithin("/usr", folder));
  return [...shared.map((folder): Probe => `folder:${folder}`), ...own.map((folder): Probe => `names:${folder}`)];
}
