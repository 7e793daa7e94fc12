import { closeSync, mkdtempSync, openSync, readSync } from "node:fs";
import { join, resolve } from "node:path";
import { createOwnFolder } from "../../make/build-folder.js";
import { Ledger, type LedgerPlace } from "../../make/outputs/ledger.js";
import type { Supervision } from "../../system/action.js";
import { diagnostic, displayPath, errorCode, fail } from "../../system/diagnostic.js";
import { isFile, listFolder, makeFolder, remove, statOf } from "../../system/files.js";
import { withLock } from "../../system/lock.js";
import { realPath } from "../../system/paths.js";
import { testResultsFolder } from "../../system/places.js";
import type { Package } from "../../workspace/package.js";
import type { TestEntry } from "../planned-test.js";
import { junitText } from "./junit-write.js";
import { notRun, type Results } from "./results.js";

/** Hidden, so that readers of the results pass over it. Each file has its own ledger, so shards never share one. */
const LEDGERS = ".tsbuild-results";

/** The names that we, rosunit and rostest give to results. */
const RESULT_FILE = /^(rosunit|rostest|roslaunch|ctest|make|build|TEST|MISSING)-.*\.xml$/;

/** It bears the id of the tsbuild that uses it. */
const SCRATCH_FOLDER = /^\.tsbuild-(\d+)-\w{6}$/;

/** The folder that the user named, or else rosunit's. */
export function chooseResultsFolder(named: string | undefined, cwd: string, env: NodeJS.ProcessEnv): string {
  const folder = resolve(cwd, named ?? testResultsFolder(env));
  if (statOf(folder)?.isDirectory() === false) {
    fail("results cannot go here, because it is not a folder", {
      file: folder,
      hint: "name a folder with --results-dir",
    });
  }
  return folder;
}

/** The results of some packages, for as long as one run has them to itself. */
export class ResultsFolder {
  /** Whether another run was under way here when this one began. */
  #isShared = false;

  private constructor(
    readonly path: string,
    private readonly report: Supervision["report"],
  ) {}

  static hold<T>(
    { path, packages, env }: { path: string; packages: readonly Package[]; env: NodeJS.ProcessEnv },
    { signal, report }: Supervision,
    work: (folder: ResultsFolder) => Promise<T>,
  ): Promise<T> {
    const folder = new ResultsFolder(path, report);
    // A run that a test or a build has started would wait for ever for the run that waits for it.
    folder.#isShared = env.TSBUILD_RESULTS_HELD === path || env.TSBUILD_PARENT !== undefined;
    // In one order, so that two runs cannot each wait for the other.
    const names = folder.#isShared ? [] : [...new Set(packages.map(({ name }) => name))].sort();
    const lockFrom = (index: number): Promise<T> => {
      const name = names[index];
      if (name === undefined) return work(folder);
      const onWait = (): void => {
        folder.#isShared = true;
        const message = `waiting for another tsbuild to finish with ${displayPath(join(path, name))}`;
        report({ kind: "diagnostic", diagnostic: diagnostic("note", message) });
      };
      return withLock(join(path, LEDGERS, name), { signal, onWait }, () => lockFrom(index + 1));
    };
    return lockFrom(0);
  }

  /** For the processes of tests. */
  get variables(): NodeJS.ProcessEnv {
    return { ROS_TEST_RESULTS_DIR: this.path, TSBUILD_RESULTS_HELD: this.path };
  }

  /** Takes what earlier runs left out of readers' sight, apart from the results of these tests. */
  async clear(pkg: Package, keep: ReadonlySet<string> = new Set()): Promise<void> {
    if (this.#isShared) return;
    const isOld = (name: string): boolean => !keep.has(name) && !keep.has(name.replace(/^MISSING-/, ""));
    for (const name of recordedNames(this.path, pkg.name).filter(isOld)) this.#remove(pkg, name);

    const folder = join(this.path, pkg.name);
    const names = listFolder(folder);
    for (const name of names) {
      const owner = SCRATCH_FOLDER.exec(name)?.[1];
      if (owner !== undefined && !isRunning(Number(owner))) remove(join(folder, name));
    }
    // No ledger vouches for these, yet a reader would count them. Among sources, one may as well be a test's input.
    const isAmongSources = realPath(folder) === pkg.dir;
    const opening = isAmongSources ? `\n<testsuite name="${pkg.name}/` : "<testsuite";
    const strays = names
      .filter((name) => RESULT_FILE.test(name) && isOld(name))
      .map((name) => join(folder, name))
      .filter((file) => startOf(file).includes(opening));
    if (strays.length === 0) return;
    await this.#ledger(pkg, "strays").guard(strays, () => Promise.resolve(strays.forEach(remove)));
    remove(placeOf(this.path, pkg.name, "strays").file);
  }

  /** Until the test has its results, a file says that it was not run. So a run that is killed does not look green. */
  expect(test: TestEntry): void {
    this.#remove(test.pkg, test.resultsName);
    const results = notRun(test.name, "tsbuild has not finished it");
    this.#write({ ...test, resultsName: `MISSING-${test.resultsName}` }, results, 0);
  }

  /** Returns the file. */
  record(test: TestEntry, results: Results, seconds: number): string {
    const file = this.#write(test, results, seconds);
    this.#remove(test.pkg, `MISSING-${test.resultsName}`);
    return file;
  }

  /** Lends `work` an empty folder. It lies beside the results rather than in /tmp, which is often held in memory. */
  async withScratch<T>(pkg: Package, work: (scratch: string) => Promise<T>): Promise<T> {
    makeFolder(join(this.path, pkg.name));
    const scratch = mkdtempSync(join(this.path, pkg.name, `.tsbuild-${process.pid}-`));
    try {
      return await work(scratch);
    } finally {
      remove(scratch);
    }
  }

  #write({ pkg, name, resultsName }: TestEntry, results: Results, seconds: number): string {
    const file = join(this.path, pkg.name, resultsName);
    createOwnFolder(join(this.path, LEDGERS));
    const text = junitText({ ...results, name: `${pkg.name}/${name}`, seconds });
    this.#ledger(pkg, resultsName).write(new Map([[file, text]]));
    return file;
  }

  #remove(pkg: Package, name: string): void {
    const { file } = placeOf(this.path, pkg.name, name);
    if (!isFile(file)) return;
    this.#ledger(pkg, name).removeAll();
    remove(file);
  }

  #ledger(pkg: Package, name: string): Ledger {
    return new Ledger(placeOf(this.path, pkg.name, name), (note) =>
      this.report({ kind: "diagnostic", diagnostic: note }),
    );
  }
}

/** The files of a package's results that hold what tsbuild wrote. */
export function writtenResults(folder: string, pkg: string): string[] {
  return recordedNames(folder, pkg).flatMap((name) => new Ledger(placeOf(folder, pkg, name), () => undefined).files());
}

function placeOf(folder: string, pkg: string, name: string): LedgerPlace {
  return { owner: join(folder, pkg), file: join(folder, LEDGERS, pkg, `${name}.sum`) };
}

function recordedNames(folder: string, pkg: string): string[] {
  return listFolder(join(folder, LEDGERS, pkg)).map((name) => name.replace(/\.sum$/, ""));
}

function startOf(file: string): string {
  if (!isFile(file)) return "";
  const bytes = Buffer.alloc(1024);
  const descriptor = openSync(file, "r");
  try {
    return bytes.toString("utf8", 0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
