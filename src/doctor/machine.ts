// Questions to the compiler and to CMake about what is installed. No file of a package is run for them.
import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { detectCompilers, resetCache, type Detection } from "../cmake/detection.js";
import { SYSTEM_PREFIXES, systemCMakeFolders, systemHeaderFolders } from "../installed/system-folders.js";
import { findToolchain, type Toolchain } from "../installed/toolchain.js";
import { buildEnvironment } from "../make/environment.js";
import { diagnosticsOf, type Diagnostic } from "../system/diagnostic.js";
import { isFile, isWithin, remove } from "../system/files.js";
import { pathEntries, realPath } from "../system/paths.js";
import { rosRoot } from "../system/places.js";
import { captureProcess, isSuccess, type Captured } from "../system/process/process.js";
import type { Workspace } from "../workspace/workspace.js";

/** What one `find_package` came to. */
export interface Probed {
  readonly isFound: boolean;
  readonly isConfig: boolean;
  readonly version?: string;
  /** The component or the further package for want of which it was not found. */
  readonly lacking?: string;
  readonly variables: ReadonlyMap<string, string>;
}

const PATIENCE_MS = 120_000;

export class Machine {
  /** Where the compiler and the linker look without being told. */
  headerFolders: readonly string[] = systemHeaderFolders();
  libraryFolders: readonly string[] = [];
  /** Why CMake cannot use the compilers, if it cannot. */
  problems: readonly Diagnostic[] = [];
  #tools: { toolchain: Toolchain; detection: Detection } | undefined;
  #moduleFolders: readonly string[] = systemCMakeFolders().map((folder) => join(folder, "Modules"));
  readonly #env: NodeJS.ProcessEnv;
  readonly #probes = new Map<string, Promise<Probed | undefined>>();

  private constructor(private readonly workspace: Workspace) {
    this.#env = { ...buildEnvironment(workspace, workspace.strict), LC_ALL: "C" };
  }

  /** With `hasTools` false, or with tools that fail, it starts nothing and knows only the usual folders. */
  static async open(workspace: Workspace, hasTools: boolean): Promise<Machine> {
    const machine = new Machine(workspace);
    try {
      if (hasTools) await machine.#meetTools();
    } catch (error) {
      machine.problems = diagnosticsOf(error);
    }
    return machine;
  }

  get hasTools(): boolean {
    return this.#tools !== undefined;
  }

  /** What CMake has found out about the system and the compilers, as its variables. */
  get facts(): [name: string, value: string][] {
    const text = Object.values(this.#tools?.detection ?? {}).join("\n");
    const settings =
      /^\s*set\((CMAKE_(?:(?:HOST_)?SYSTEM\w*|C(?:XX)?_(?:COMPILER(?:_ID|_VERSION)?|SIZEOF_DATA_PTR)|COMPILER_IS_GNU\w+)) "?([^"$)]+)"?\)/gm;
    return [...text.matchAll(settings)].map(([, name = "", value = ""]) => [
      name.replace(/C(XX)?_SIZEOF_DATA_PTR/, "SIZEOF_VOID_P"),
      value,
    ]);
  }

  /** The trees in which an installed library may have its headers. */
  get headerTrees(): string[] {
    return [...new Set([...this.workspace.prefixes, ...SYSTEM_PREFIXES])].map((prefix) => join(prefix, "include"));
  }

  isInstalled(file: string): boolean {
    const trees = [...this.workspace.prefixes, ...SYSTEM_PREFIXES].flatMap((prefix) =>
      ["include", "lib", "share"].map((part) => join(prefix, part)),
    );
    return [...this.headerFolders, ...trees].some((folder) => isWithin(folder, file));
  }

  hasCMakeModule(name: string): boolean {
    const folders = this.#moduleFolders;
    return folders.length === 0 || folders.some((folder) => isFile(join(folder, `${name}.cmake`)));
  }

  /** Undefined if CMake cannot be asked. */
  findPackage(request: readonly string[]): Promise<Probed | undefined> {
    const key = request.join(";");
    if (!this.#probes.has(key)) this.#probes.set(key, this.#probe(request));
    return this.#probes.get(key) as Promise<Probed | undefined>;
  }

  /** The headers that a source includes, as paths or, for those not found, as written. Undefined if the compiler fails. */
  async includedBy(source: string, flags: readonly string[]): Promise<string[] | undefined> {
    const { cc, cxx } = this.#tools?.toolchain ?? {};
    const [compiler, kept] = source.endsWith(".c")
      ? [cc, flags.filter((flag) => !/^-std=.*\+/.test(flag))]
      : [cxx, flags.filter((flag) => !/^-std=[^+]*$/.test(flag))];
    if (compiler === undefined) return undefined;
    const { stdout } = await this.#ask([compiler, "-M", "-MG", "-w", ...kept, source]);
    const words = stdout.replaceAll("\\\n", " ").match(/(?:\\.|\S)+/g);
    return words?.slice(1).map((word) => word.replace(/\\(.)/g, "$1"));
  }

  #ask(argv: readonly string[]): Promise<Captured> {
    const { signal } = this.workspace;
    const limit = AbortSignal.timeout(PATIENCE_MS);
    // Not in a package's folder, where the compiler and CMake would find its files by a relative path.
    return captureProcess({
      argv,
      cwd: "/",
      env: this.#env,
      signal: signal ? AbortSignal.any([signal, limit]) : limit,
    });
  }

  async #meetTools(): Promise<void> {
    const toolchain = findToolchain(this.#env);
    const [detection, search, folders] = await Promise.all([
      detectCompilers(toolchain, this.#env, this.workspace.signal ?? new AbortController().signal),
      this.#ask([toolchain.cxx, "-E", "-v", "-x", "c++", "/dev/null"]),
      this.#ask([toolchain.cxx, "-print-search-dirs"]),
    ]);
    const listed = /<\.\.\.> search starts here:\n([^]*)^End of search/m
      .exec(search.stderr)?.[1]
      ?.match(/(?<=^ )\/.*/gm);
    this.headerFolders = [
      ...(listed?.map((folder) => resolve(folder)) ?? this.headerFolders),
      ...pathEntries(this.#env.C_INCLUDE_PATH),
    ];
    this.libraryFolders = pathEntries(/^libraries: =?(.*)/m.exec(folders.stdout)?.[1]).map(realPath);
    const root = /^CMAKE_ROOT:\w+=(.*)/m.exec(detection["CMakeCache.txt"] ?? "")?.[1];
    if (root !== undefined) this.#moduleFolders = [join(root, "Modules")];
    this.#tools = { toolchain, detection };
  }

  async #probe([name = "", ...rest]: readonly string[]): Promise<Probed | undefined> {
    if (this.#tools === undefined || ![name, ...rest].every((word) => /^[\w.+<-]+$/.test(word))) return undefined;
    const { toolchain, detection } = this.#tools;
    const tree = mkdtempSync(join(tmpdir(), "tsbuild-probe-"));
    try {
      resetCache(tree, detection);
      const { exit, stdout, stderr } = await this.#ask([
        ...[toolchain.cmake, "-S", join(rosRoot, "probe", "package"), "-B", tree, "-Wno-dev"],
        ...(toolchain.ninja ? ["-GNinja", `-DCMAKE_MAKE_PROGRAM=${toolchain.ninja.program}`] : ["-GUnix Makefiles"]),
        ...[`-DREQUEST=${[name, ...rest].join(";")}`, `-DSTRICT=${this.workspace.strict}`],
        ...["PYTHON", "Python3"].flatMap((each) =>
          ["/usr/bin/python3"].filter(isFile).map((python) => `-D${each}_EXECUTABLE=${python}`),
        ),
      ]);
      if (!isFile(join(tree, "began")) || exit.kind !== "exited") return undefined;
      const file = join(tree, "variables");
      const entries = isFile(file) ? readFileSync(file, "utf8").split("\x1f") : [];
      const variables = new Map(
        entries.map((entry) => [entry.slice(0, entry.indexOf("=")), entry.slice(entry.indexOf("=") + 1)]),
      );
      const own = (suffix: string): string | undefined =>
        variables.get(`${name}_${suffix}`) || variables.get(`${name.toUpperCase()}_${suffix}`);
      const isFound = isSuccess(exit) && /^(1|TRUE|YES|ON)$/i.test(own("FOUND") ?? "");
      const lacking =
        /configuration file provided by\s+"([\w-]+)"/.exec(stderr)?.[1] ??
        /Could NOT find Boost \(missing: ([a-z]\w*)/.exec(stdout)?.[1]?.replace(/^/, "boost_");
      return {
        isFound,
        variables,
        lacking,
        isConfig: own("CONFIG") !== undefined,
        version: own("VERSION_STRING") ?? own("VERSION"),
      };
    } finally {
      remove(tree);
    }
  }
}
