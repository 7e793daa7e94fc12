import { closeSync, constants, mkdtempSync, openSync, readSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode, fail } from "../system/diagnostic.js";
import { remove } from "../system/files.js";
import { captureProcess, isSuccess } from "../system/process/process.js";

const TOKEN = Buffer.from("+");
const POLL_MS = 5;

/**
 * One job budget for the whole workspace, as a GNU Make jobserver: a pipe that holds a byte for each free job. Each
 * package takes one for its first job, and its Ninja or Make takes more from the same pipe.
 */
export class JobBudget {
  /** Never blocks, so that waiting for a job cannot stall the event loop. */
  readonly #ours: number;
  readonly #theirs: number;
  #holders = 0;

  private constructor(
    readonly pipe: string,
    readonly jobs: number,
    private readonly inherited: boolean,
  ) {
    this.#ours = openSync(pipe, constants.O_RDWR | constants.O_NONBLOCK);
    this.#theirs = openSync(pipe, constants.O_RDWR);
  }

  static async create(jobs: number): Promise<JobBudget> {
    const pipe = join(mkdtempSync(join(tmpdir(), "tsbuild-jobs-")), "pipe");
    const { exit, stderr } = await captureProcess({ argv: ["mkfifo", pipe] });
    if (!isSuccess(exit)) fail(`cannot create a pipe: ${stderr.trim()}`, { hint: "set TMPDIR to a local folder" });
    const budget = new JobBudget(pipe, jobs, false);
    writeSync(budget.#ours, Buffer.alloc(Math.min(jobs, 4096), TOKEN));
    return budget;
  }

  /** Joins the budget of the build that started us, which has already paid for our first job. */
  static join(pipe: string, jobs: number): JobBudget {
    return new JobBudget(pipe, jobs, true);
  }

  /** To hand to a child as its descriptors 3 and 4. */
  get descriptors(): readonly number[] {
    return [this.#theirs, this.#theirs];
  }

  /**
   * Ninja understands only a named pipe, and Make before 4.4 only descriptors. Each obeys the last option that it
   * knows, and only Make knows the option by an abbreviation.
   */
  get makeFlags(): string {
    return ` -j${this.jobs} --jobserver-auth=fifo:${this.pipe} --jobserver-aut=3,4`;
  }

  async run<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    if (this.inherited) return work();
    // With no holder left, a missing token went down with a killed child.
    while (!this.#take() && this.#holders > 0) await sleep(POLL_MS, undefined, { signal });
    this.#holders++;
    try {
      return await work();
    } finally {
      this.#holders--;
      writeSync(this.#ours, TOKEN);
    }
  }

  /** For a tool that knows no jobserver: holds up to `most` jobs for it, counting the caller's own, as far as they are free. */
  async lend<T>(most: number, work: (jobs: number) => Promise<T>): Promise<T> {
    let taken = 0;
    while (taken + 1 < most && this.#take()) taken++;
    try {
      return await work(taken + 1);
    } finally {
      writeSync(this.#ours, Buffer.alloc(taken, TOKEN));
    }
  }

  close(): void {
    closeSync(this.#ours);
    closeSync(this.#theirs);
    if (!this.inherited) remove(dirname(this.pipe));
  }

  #take(): boolean {
    try {
      return readSync(this.#ours, Buffer.alloc(1)) === 1;
    } catch (error) {
      if (errorCode(error) === "EAGAIN") return false;
      throw error;
    }
  }
}
