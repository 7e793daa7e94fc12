// A workload on disk with a home folder of its own, and the clock that times commands in it.
import { execa } from "execa";
import { closeSync, existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeFiles, type Form } from "./forms.js";
import { interfacesOf, type PackageSpec, type Program, type Workload } from "./workloads.js";

export interface Launch {
  readonly argv: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

export class Site {
  readonly root: string;
  readonly #base: string;
  readonly #env: Record<string, string>;

  constructor(
    scratch: string,
    readonly workload: Workload,
    readonly form: Form,
    private readonly signal: AbortSignal,
  ) {
    this.#base = mkdtempSync(join(scratch, `${form.name}-`));
    this.root = join(this.#base, "ws");
    const home = join(this.#base, "home");
    mkdirSync(home);
    writeFiles(this.root, form.files(workload));
    // Nothing is inherited, so no NODE_EXTRA_CA_CERTS; and with a new home, every tool's cache starts empty.
    this.#env = {
      PATH: `/usr/bin:/bin:${dirname(process.execPath)}`,
      HOME: home,
      LANG: "C.UTF-8",
      ROS_HOSTNAME: "127.0.0.1",
      ROS_PACKAGE_PATH: this.root,
      ROS_LANG_DISABLE: "genlisp:roslisp:geneus:gennodejs",
    };
  }

  /** Runs a command that must succeed. Its output goes to files, so that reading it takes no core from it. */
  async time({ argv: [program = "", ...args], env }: Launch): Promise<{ seconds: number; stdout: string }> {
    const logs = ["stdout", "stderr"].map((name) => join(this.#base, name));
    const descriptors = logs.map((log) => openSync(log, "w"));
    const began = performance.now();
    const result = await execa(program, args, {
      cwd: this.root,
      env: { ...this.#env, ...env },
      extendEnv: false,
      // execa's types list only the standard descriptors, though it passes any number on.
      stdio: ["ignore", ...descriptors] as ["ignore", 1, 2],
      cancelSignal: this.signal,
      reject: false,
    });
    const seconds = (performance.now() - began) / 1000;
    descriptors.forEach((descriptor) => closeSync(descriptor));
    const [stdout = "", stderr = ""] = logs.map((log) => readFileSync(log, "utf8"));
    if (result.failed) throw new Error(`${result.shortMessage}\n${stdout.slice(-1500)}${stderr.slice(-1500)}`);
    return { seconds, stdout };
  }

  /** Throws unless every program and every generated file is as a full build leaves it. */
  async verifyBuild(): Promise<void> {
    for (const pkg of this.workload) {
      if (pkg.librarySources.length > 0) this.verifyExists(join(this.form.libraryFolder(pkg), `lib${pkg.name}.so`));
      for (const program of pkg.programs) await this.verifyProgram(pkg, program);
      for (const kind of ["msg", "srv"] as const) {
        for (const type of interfacesOf(pkg, kind)) {
          const { wanted, unwanted } = this.form.generated(pkg, kind, type);
          for (const path of wanted) this.verifyExists(path);
          const extra = unwanted.find((path) => existsSync(join(this.root, path)));
          if (extra !== undefined) throw new Error(`${extra} was made, though only C++ and Python are timed`);
        }
      }
    }
  }

  async verifyProgram(pkg: PackageSpec, { name, prints }: Program): Promise<void> {
    const path = join(this.form.programFolder(pkg), name);
    this.verifyExists(path);
    if (prints === undefined) return;
    const printed = (await this.time({ argv: [join(this.root, path)] })).stdout.trim();
    if (printed !== prints) throw new Error(`${path} printed "${printed}" where "${prints}" is right`);
  }

  verifyExists(path: string): void {
    if (!existsSync(join(this.root, path))) throw new Error(`${path} was not made`);
  }

  remove(): void {
    rmSync(this.#base, { recursive: true, force: true });
  }
}
