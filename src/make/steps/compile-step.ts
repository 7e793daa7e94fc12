import { lstatSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { legalTargetName } from "../../cmake/configure.js";
import { edgesFor, readNinjaGraph, type Edge } from "../../cmake/ninja-graph.js";
import { forgetOutputs } from "../../cmake/ninja-logs.js";
import { findMake, type Generator } from "../../installed/toolchain.js";
import type { PackageModel } from "../../model/model.js";
import { isWithin, statOf } from "../../system/files.js";
import { ccacheVariables } from "../accelerators/ccache.js";
import { CompileProbes } from "../freshness/compile-probes.js";
import { remoteJobs } from "../accelerators/remote-compiles.js";
import { ANY_CONTENT, Ledger } from "../freshness/ledger.js";
import { offerPrecompiledHeader } from "../accelerators/precompiled-header.js";
import type { Fingerprint, Probe } from "../freshness/probes.js";
import type { Task } from "../task.js";

interface Builder {
  readonly argv: readonly string[];
  readonly variables?: NodeJS.ProcessEnv;
}

const WITH_MAKE: Probe = "always:Make builds it, and only Make can tell what is out of date";

/** Runs Ninja or Make in a configured tree, and keeps account of what they write. */
export class Compiler {
  /** Whether any command has run, as opposed to all being up to date. */
  worked = false;
  /** Everything that the commands printed. */
  output = "";
  #began = Infinity;
  #read: { readonly version: string; readonly graph: readonly Edge[] } | undefined;
  readonly #provided = new Set<string>();

  constructor(
    private readonly task: Task,
    private readonly generator: Generator,
  ) {}

  /** Makes Ninja redo all that these changes touch. */
  outdate(changed: readonly Probe[], before: Fingerprint): void {
    if (changed.length > 0) forgetOutputs(this.task.folder.tree, this.#probes().outdated(changed, before));
  }

  /** Notes files that tsbuild itself has put in place, so that they do not pass for edits made during the build. */
  provided(files: readonly string[]): void {
    for (const file of files) this.#provided.add(file);
  }

  /** Removes the outputs of targets that the package no longer has. */
  prune(model: PackageModel): void {
    const wanted = new Set([...this.#probes().outputs, ...this.#binaries(model)]);
    if (this.#ledger().keepOnly((file) => wanted.has(file)).length > 0) this.worked = true;
  }

  async build(model: PackageModel, targets: readonly string[], keepGoing = false): Promise<void> {
    const { task, generator } = this;
    const { folder } = task;
    const names = targets.map(legalTargetName);
    const edges = [...edgesFor(this.#graph(), folder.tree, names)];
    // A package of messages or scripts has only empty targets, and needs no process.
    const isKnown = (name: string): boolean => edges.some((edge) => edge.outputs.includes(join(folder.tree, name)));
    if (names.every(isKnown) && edges.every((edge) => edge.kind === "phony")) return;

    // A file that is there before its rule first runs is the user's, unless it is a binary and the rule replaces it.
    const binaries = this.#binaries(model);
    const planned = [...edges.flatMap((edge) => (edge.kind === "phony" ? [] : edge.outputs)), ...binaries];
    const ledger = this.#ledger();
    const claim = (files: readonly string[]): void =>
      ledger.add(files.filter((file) => !isWithin(folder.root, file)).map((file) => [file, ANY_CONTENT]));
    claim(planned.filter((file) => !lstatSync(file, { throwIfNoEntry: false })));
    const changeTimes = new Map(binaries.map((file) => [file, statOf(file)?.ctimeMs]));

    const { argv, variables } = generator === "Ninja" ? await this.#ninja(edges, keepGoing) : this.#make(keepGoing);
    this.#began = Math.min(this.#began, Date.now() + 1);
    try {
      const output = await task.run("compile", [...argv, "--", ...names], folder.tree, variables);
      this.output += output;
      this.worked ||=
        generator === "Ninja" ? !output.includes("ninja: no work to do") : /\] (?!Built target)/.test(output);
    } finally {
      claim(binaries.filter((file) => statOf(file)?.ctimeMs !== changeTimes.get(file)));
      ledger.keepOnly(() => true);
    }
  }

  /** The state of the tree as the commands left it, whether or not they succeeded. */
  fingerprint(): Fingerprint {
    const { observer } = this.task.session;
    if (this.generator !== "Ninja") return observer.record([WITH_MAKE]);
    observer.forget();
    const probes = this.#probes();
    const always = this.alwaysRun("all").map((name): Probe => `always:the command for ${name} runs on every build`);
    return observer.record(
      [...probes.probes(), ...always],
      this.#began,
      new Set([...probes.outputs, ...this.#provided]),
    );
  }

  /** After a build of a target: its custom targets that have a command, and its rules that did not make their output. */
  alwaysRun(target: string): string[] {
    return [...edgesFor(this.#graph(), this.task.folder.tree, [target])]
      .filter((edge) => edge.kind === "command")
      .flatMap((edge) => edge.outputs.filter((file) => !statOf(file)).map((file) => basename(file)));
  }

  /** Reading the graph takes a while in a large package, so it is kept until CMake or Ninja has run. */
  #graph(): readonly Edge[] {
    const { tree } = this.task.folder;
    const version = ["build.ninja", ".ninja_deps"]
      .map((name) => statOf(join(tree, name)))
      .map((stats) => [stats?.ctimeMs, stats?.size])
      .join();
    if (this.#read?.version !== version) this.#read = { version, graph: readNinjaGraph(tree) };
    return this.#read.graph;
  }

  async #ninja(edges: readonly Edge[], keepGoing: boolean): Promise<Builder> {
    const { session } = this.task;
    const { verbose, distribute } = session.settings;
    await offerPrecompiledHeader(this.task, edges);
    // With a -j of its own, Ninja leaves the shared job budget.
    const width = distribute ? [`-j${await remoteJobs(session)}`] : [];
    const argv = [
      session.toolchain().ninja ?? "ninja",
      ...width,
      ...(keepGoing ? ["-k0"] : []),
      ...(verbose ? ["-v"] : []),
    ];
    return { argv, variables: ccacheVariables(this.task, edges) };
  }

  #make(keepGoing: boolean): Builder {
    const { env, settings } = this.task.session;
    return { argv: [findMake(env), ...(keepGoing ? ["-k"] : []), ...(settings.verbose ? ["VERBOSE=1"] : [])] };
  }

  #probes(): CompileProbes {
    const { observer, env } = this.task.session;
    return new CompileProbes(this.#graph(), observer, env);
  }

  #binaries({ libraries, executables, lispExecutables }: PackageModel): string[] {
    return [...libraries, ...executables, ...lispExecutables].map(({ output = "" }) =>
      resolve(this.task.pkg.dir, output),
    );
  }

  #ledger(): Ledger {
    return new Ledger(this.task.pkg.dir, "compile");
  }
}
