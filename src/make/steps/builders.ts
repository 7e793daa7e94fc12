// What differs between building a tree with Ninja and with Make.
import { utimesSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { edgesFor, ninjaFile, ninjaTextWithout, readNinjaGraph, type Edge } from "../../cmake/ninja-graph.js";
import { forgetOutputs, readHeaderLog } from "../../cmake/ninja-logs.js";
import { findMake } from "../../installed/toolchain.js";
import { originalBytes } from "../../system/encodings/lossless.js";
import { isFile, isWithin, remove, textIfAny, writeIfChanged } from "../../system/files.js";
import { ccacheVariables } from "../accelerators/ccache.js";
import { offerPrecompiledHeader } from "../accelerators/precompiled-header.js";
import { remoteJobs } from "../accelerators/remote-compiles.js";
import { withDescendants, type LoggedProcess } from "../freshness/access-log.js";
import type { BuilderRun } from "../freshness/edge-facts.js";
import type { Task } from "../task.js";

export interface Order {
  readonly targets: readonly string[];
  readonly edges: readonly Edge[];
  /** Commands that run in every build, and have had their turn in this one. */
  readonly done: ReadonlySet<Edge>;
  readonly keepGoing: boolean;
}

export interface Invocation {
  readonly argv: readonly string[];
  readonly variables?: NodeJS.ProcessEnv;
  /** It cannot share the job budget, and must be given a `-j`. */
  readonly needsJobCount?: boolean;
  /** To be called after the run. */
  readonly reports: () => BuilderRun["reported"];
}

/** One configured tree. */
export interface Builder {
  readonly graph: readonly Edge[];
  /** Whether `edgesFor` gives just what a target needs, so that all of that has run once the target is built. */
  readonly isExact: boolean;
  edgesFor(targets: readonly string[]): Edge[];
  hasTarget(name: string): boolean;
  /** Has these run again, whatever the times of their files say. */
  outdate(edges: readonly Edge[]): void;
  prepare(order: Order): Promise<Invocation>;
  commandsIn(roots: readonly LoggedProcess[]): BuilderRun["commands"];
  didWork(output: string): boolean;
}

export function ninjaBuilder(task: Task, compilers: readonly string[]): Builder {
  const { session, folder } = task;
  const { tree } = folder;
  const graph = readNinjaGraph(tree);
  const { program: ninja = "ninja", sharesJobs } = session.toolchain().ninja ?? {};
  return {
    graph,
    isExact: true,
    edgesFor: (targets) => [...edgesFor(graph, tree, targets)],
    hasTarget: (name) => edgesFor(graph, tree, [name]).size > 0,
    outdate: (edges) => forgetOutputs(tree, new Set(edges.flatMap(({ outputs }) => outputs))),
    async prepare({ targets, edges, done, keepGoing }) {
      const { verbose, distribute } = session.settings;
      const lookups = await offerPrecompiledHeader(task, edges);
      const file = done.size === 0 ? ninjaFile(tree) : join(tree, "tsbuild", "again.ninja");
      if (done.size > 0) writeIfChanged(file, originalBytes(ninjaTextWithout(tree, done)));
      const argv = [
        ninja,
        // With a -j of its own, Ninja leaves the shared job budget.
        ...(distribute ? [`-j${await remoteJobs(session)}`] : []),
        ...(done.size > 0 ? ["-f", file] : []),
        ...(keepGoing ? ["-k0"] : []),
        ...(verbose ? ["-v"] : []),
      ];
      const reports = (): BuilderRun["reported"] => {
        const headers = readHeaderLog(tree);
        return (edge) => ({ files: headers.get(edge.outputs[0]) ?? [], facts: lookups(edge) });
      };
      return {
        argv: [...argv, "--", ...targets],
        variables: ccacheVariables(task, compilers, edges),
        needsJobCount: !sharesJobs && !distribute,
        reports,
      };
    },
    commandsIn: (roots) =>
      roots.flatMap((root) => (root.calledAs === ninja ? root.children : root)).map((each) => [each]),
    didWork: (output) => /^\[\d+\/\d+\] /m.test(output),
  };
}

const TARGET_MAKEFILE = /\/CMakeFiles\/[^/]+\/build\.make$/;
const CMAKES_OWN_ACCOUNT = /^\/CMakeFiles\/(Progress|Makefile\.cmake|CMakeDirectoryInformation\.cmake)/;

export function makeBuilder(task: Task, binaries: readonly string[]): Builder {
  const { env, settings } = task.session;
  const graph = outputsOfMakefiles(task.folder.tree).map((file): Edge => {
    const kind = file.endsWith(".o") ? "compile" : binaries.includes(file) ? "link" : "command";
    return { kind, outputs: [file], inputs: [], after: [], flags: [], searchFolders: [], statement: "" };
  });
  const { tree } = task.folder;
  const reads = ({ accesses }: LoggedProcess, file: RegExp): boolean =>
    accesses.some(({ subject }) => isWithin(tree, subject) && file.test(subject.slice(tree.length)));
  // CMake's Makefiles start a Make for each target, which gives each line of a rule a process of its own.
  const commandsIn = (roots: readonly LoggedProcess[]): LoggedProcess[][] =>
    roots.flatMap((each) =>
      /^g?make$/.test(basename(each.program)) && reads(each, TARGET_MAKEFILE)
        ? [each.children.filter((line) => !isChatter(line))]
        : commandsIn(each.children),
    );
  const isChatter = (line: LoggedProcess): boolean =>
    withDescendants([line]).some((each) => basename(each.program) === "cmake" && reads(each, CMAKES_OWN_ACCOUNT));
  return {
    graph,
    isExact: false,
    edgesFor: () => graph,
    hasTarget: (name) => targetFolders(tree).some((folder) => basename(folder) === `${name}.dir`),
    outdate(edges) {
      for (const { kind, outputs } of edges.filter(({ outputs }) => isFile(outputs[0]))) {
        // A custom command may have no input for its output to be older than.
        if (kind === "command") remove(outputs[0]);
        else utimesSync(outputs[0], 1, 1);
      }
    },
    prepare({ targets, keepGoing }) {
      // Each command's output is kept together, so that its messages can be told from those of another.
      const options = [
        "--output-sync=target",
        ...(keepGoing ? ["-k"] : []),
        ...(settings.verbose ? ["VERBOSE=1"] : []),
      ];
      const reports = (): BuilderRun["reported"] => () => ({ files: [], facts: [] });
      return Promise.resolve({ argv: [findMake(env), ...options, "--", ...targets], reports });
    },
    commandsIn,
    didWork: (output) => /\] (?!Built target)/.test(output),
  };
}

function targetFolders(tree: string): string[] {
  return textIfAny(join(tree, "CMakeFiles", "TargetDirectories.txt"))
    .split("\n")
    .filter(Boolean);
}

/** The Makefiles have no graph to read, but CMake lists each target's outputs for `make clean`. */
function outputsOfMakefiles(tree: string): string[] {
  const outputs = targetFolders(tree).flatMap((folder) => {
    const listed = /^file\(REMOVE_RECURSE\n(.*?)^\)/ms.exec(textIfAny(join(folder, "cmake_clean.cmake")))?.[1] ?? "";
    return [...listed.matchAll(/"((?:\\.|[^"\\])*)"/g)].map(([, path = ""]) =>
      resolve(dirname(dirname(folder)), path.replace(/\\(.)/g, "$1")),
    );
  });
  return [...new Set(outputs)].filter((file) => !/\.(o\.d|pdb|manifest)$/.test(file));
}
