import { mkdtempSync } from "node:fs";
import { join, resolve } from "node:path";
import { errorCode, fail } from "../../system/diagnostic.js";
import { isFile, listFolder, makeFolder, remove, statOf } from "../../system/files.js";
import { testResultsFolder } from "../../system/places.js";

/** The names that we, rosunit and rostest give to results. Whatever else is in the folder is the user's. */
const RESULT_FILE = /^(rosunit|rostest|roslaunch|build|TEST|MISSING)-.*\.xml$/;

/** Hidden, so that readers of the results folder pass over it. It bears the id of the tsbuild that uses it. */
const SCRATCH_FOLDER = /^\.tsbuild-(\d+)-/;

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

/** Removes what earlier runs left in a package's results folder, so that no reader counts it. */
export function removeOldResults(folder: string, keep: ReadonlySet<string> = new Set()): void {
  for (const name of listFolder(folder)) {
    const path = join(folder, name);
    const owner = SCRATCH_FOLDER.exec(name)?.[1];
    const isOld = owner ? !isRunning(Number(owner)) : RESULT_FILE.test(name) && isFile(path) && !keep.has(name);
    if (isOld) remove(path);
  }
}

/** Lends `work` an empty folder. It lies beside the results rather than in /tmp, which is often held in memory. */
export async function withScratch<T>(folder: string, work: (scratch: string) => Promise<T>): Promise<T> {
  makeFolder(folder);
  const scratch = mkdtempSync(join(folder, `.tsbuild-${process.pid}-`));
  try {
    return await work(scratch);
  } finally {
    remove(scratch);
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
