import { dirname } from "node:path";
import { findMake } from "../cmake/toolchain.js";
import { remove } from "../system/files.js";
import { removeCompileCommands } from "./compile-commands.js";
import { StepFailure } from "./failure.js";
import { Ledger, removeEmptyFolders } from "./ledger.js";
import type { Task } from "./task.js";

/** Removes what tsbuild wrote for a package. Only a Makefile knows what its own rules wrote, so that is asked too. */
export async function cleanPackage(task: Task, hasOwnMakefile: boolean): Promise<void> {
  const { pkg, folder, session } = task;
  if (hasOwnMakefile) {
    await task.run("make", [findMake(session.env), "clean"]).catch((error: unknown) => {
      if (!(error instanceof StepFailure && /No rule to make target .clean/.test(error.output))) throw error;
    });
  }
  remove(folder.stamp);
  for (const ledger of Ledger.all(pkg.dir)) ledger.keepOnly(() => false);
  removeCompileCommands(pkg.dir);
  remove(folder.root);
  removeEmptyFolders(dirname(folder.root), pkg.dir);
}
