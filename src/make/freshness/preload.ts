// Has a command's processes log their accesses, by preloading cmake/observe/log-accesses.c into them.
import { copyFileSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isSystemError } from "../../system/diagnostic.js";
import { findProgram, isFile, makeFolder, remove, statOf } from "../../system/files.js";
import { cacheFolder, rosRoot } from "../../system/places.js";
import { captureProcess, isSuccess } from "../../system/process/process.js";
import { checksum } from "../../system/state.js";
import { readAccessLog, type LoggedProcess } from "./access-log.js";

const SOURCE = join(rosRoot, "observe", "log-accesses.c");
const HEADER = join(rosRoot, "observe", "keep-displaced.h");
/** The loader splits `LD_PRELOAD` at the first two, and expands the last. */
const UNFIT_FOR_PRELOAD = /[\s:$]/;

/**
 * The library, compiled once for each compiler. `scratch` is a folder that lasts as long as the build. Without a
 * library nothing is observed, and so little is ever up to date.
 */
export async function provideLibrary(
  scratch: string,
  env: NodeJS.ProcessEnv,
  signal: AbortSignal,
): Promise<string | undefined> {
  // Not CC, which may compile for another machine.
  const compiler = ["cc", "gcc", "clang"].map((name) => findProgram(name, env)).find(Boolean);
  if (compiler === undefined) return undefined;
  const key = checksum(
    Buffer.from([readFileSync(SOURCE), readFileSync(HEADER), process.arch, statOf(compiler)?.mtimeMs].join()),
  );
  const name = `log-accesses-${key}.so`;
  const [cached, own] = [join(cacheFolder(env), "observe", name), join(scratch, name)];
  if (isFile(cached)) copyFileSync(cached, own);
  else {
    const argv = [compiler, "-shared", "-fPIC", "-w", "-pipe", "-o", own, SOURCE, "-ldl"];
    if (!isSuccess((await captureProcess({ argv, env, signal })).exit)) return undefined;
    addToCache(own, cached);
  }
  // The cache comes first, since many systems let nothing run from the folder for temporary files.
  return [cached, own].find((file) => isFile(file) && !UNFIT_FOR_PRELOAD.test(file));
}

function addToCache(library: string, cached: string): void {
  const draft = `${cached}.${process.pid}`;
  try {
    makeFolder(dirname(cached));
    copyFileSync(library, draft);
    renameSync(draft, cached);
  } catch (error) {
    // With no cache, each run compiles it for itself.
    if (!isSystemError(error)) throw error;
  }
}

/** The log of one command. */
export class AccessLog {
  constructor(
    private readonly file: string,
    private readonly library: string | undefined,
  ) {
    makeFolder(dirname(file));
    writeFileSync(file, "");
  }

  /** What to add to the command's environment. */
  variables({ LD_PRELOAD, ASAN_OPTIONS }: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
    if (this.library === undefined) return {};
    const joined = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(":");
    return {
      LD_PRELOAD: LD_PRELOAD?.includes(this.library) ? LD_PRELOAD : joined(this.library, LD_PRELOAD),
      TSBUILD_ACCESS_LOG: this.file,
      TSBUILD_ACCESS_PARENT: "0000000000",
      // A sanitised program would refuse to start after any other library.
      ASAN_OPTIONS: joined("verify_asan_link_order=0", ASAN_OPTIONS),
    };
  }

  /** Reads the log and deletes it. */
  take(): LoggedProcess[] {
    const processes = isFile(this.file) ? readAccessLog(this.file) : [];
    remove(this.file);
    return processes;
  }
}
