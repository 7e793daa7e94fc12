import { dirname } from "node:path";
import { findMake } from "../installed/toolchain.js";
import { isFolder, isWritable, remove } from "../system/files.js";
import type { Package } from "../workspace/package.js";
import { buildFolder } from "./build-folder.js";
import { asPackage, carriedFolders } from "./carried/carried-list.js";
import { removeCompileCommands } from "./compile-commands.js";
import { StepFailure } from "./failure.js";
import { removeEmptyFolders } from "./outputs/backups.js";
import { DisplacedFiles } from "./outputs/displaced-files.js";
import { Ledger, type Notify } from "./outputs/ledger.js";
import { markedRecipe, recipeFor } from "./recipe.js";
import type { Session } from "./session.js";
import { Task } from "./task.js";

/** Cleans the packages that tsbuild has worked in, and returns those. */
export async function cleanPackages(session: Session, packages: readonly Package[]): Promise<Package[]> {
  const used = packages.filter((pkg) => {
    const { root, tree } = buildFolder(pkg.dir);
    const isLeftAlone = pkg.origin !== "source" || !isWritable(pkg.dir) || markedRecipe(pkg)?.kind === "prebuilt";
    return !isLeftAlone && [root, tree].some(isFolder);
  });
  try {
    for (const pkg of used) {
      for (const dir of carriedFolders(pkg.dir).filter((each) => isFolder(buildFolder(each).root))) {
        await Task.perform(session, asPackage(dir, pkg), (task) => cleanPackage(task, false));
      }
      await Task.perform(session, pkg, (task) => cleanPackage(task, recipeFor(pkg, false).kind === "make"));
    }
  } finally {
    await session.close();
  }
  return used;
}

/** Removes what tsbuild wrote for a package. Only a Makefile knows what its own rules wrote, so that is asked too. */
export async function cleanPackage(task: Task, hasOwnMakefile: boolean): Promise<void> {
  const { pkg, session } = task;
  if (hasOwnMakefile) {
    await task.run("make", [findMake(session.env), "clean"]).catch((error: unknown) => {
      if (!(error instanceof StepFailure && /No rule to make target .clean/.test(error.output))) throw error;
    });
  }
  cleanFolder(pkg.dir, session.env, task.notify);
}

/** Cleans a package's folder, or a folder above packages that holds their merged compile commands. */
export function cleanFolder(dir: string, env: NodeJS.ProcessEnv, notify: Notify): void {
  new DisplacedFiles(dir, env, notify).recover();
  const folder = buildFolder(dir);
  const ledgers = Ledger.all(dir, notify);
  remove(folder.stamp);
  for (const ledger of ledgers) ledger.removeAll();
  remove(folder.tree);
  removeCompileCommands(dir);
  remove(folder.root);
  removeEmptyFolders(dirname(folder.root), dir);
}
