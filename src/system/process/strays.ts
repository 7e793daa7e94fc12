// A process that calls setsid or forks twice leaves its group and its parent, but keeps what it inherited.
// So a job is started with a random number, its mark, in two inherited places where /proc shows it:
//  - an environment variable, which also keeps the marks of the jobs around a nested tsbuild;
//  - the soft limit on file locks, which Linux does not enforce, and which survives `env -i` and a rewritten title.
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { findProgram } from "../files.js";
import { POSIX_PATH } from "../paths.js";
import { processFile, sendSignal, youngerProcesses } from "./process-table.js";

/** Where /proc shows a process's marks. */
export const MARKED_FILES = ["limits", "environ"] as const;

/** A process that is stuck in the kernel cannot be killed, and must not hold us for ever. */
const KILL_TIMEOUT_MS = 3000;

export interface Launch {
  readonly argv: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly cwd?: string;
  readonly mark?: string;
}

/** The same command, changed so that all its descendants can be recognised. */
export function withMark({ argv, env, cwd }: Launch): Launch {
  const mark = String(1e14 + Math.floor(Math.random() * 2e14));
  const TSBUILD_JOB_MARKS = `${process.env.TSBUILD_JOB_MARKS ?? ""} ${mark}`.trim();
  return { argv: [...lockLimit(mark, { argv, env, cwd }), ...argv], env: { ...env, TSBUILD_JOB_MARKS }, cwd, mark };
}

function lockLimit(mark: string, { argv: [program = ""], env, cwd = "." }: Launch): string[] {
  // A program that cannot start is left unwrapped, so that the reason reaches us as an error code.
  if (!findProgram(program.includes("/") ? resolve(cwd, program) : program, env)) return [];
  const prlimit = findProgram("prlimit", { PATH: POSIX_PATH });
  const allowed = /^Max file locks +\S+ +unlimited/m.test(processFile("self", "limits"));
  return prlimit && allowed ? [prlimit, `--locks=${mark}:`, "--"] : [];
}

/** Kills every process that is in the session or bears the mark, and waits until they are dead. */
export async function killStrays(session: number, mark: string | undefined): Promise<void> {
  const isMarked = (pid: number): boolean =>
    mark !== undefined && MARKED_FILES.some((name) => processFile(pid, name).includes(mark));
  const deadline = performance.now() + KILL_TIMEOUT_MS;
  // A stray may fork between our look and our signal, so look again until none is found.
  while (performance.now() < deadline) {
    const strays = youngerProcesses().filter((each) => each.session === session || isMarked(each.pid));
    for (const { pid } of strays) sendSignal(pid, "SIGKILL");
    if (strays.every(({ zombie }) => zombie)) return;
    await sleep(5);
  }
}
