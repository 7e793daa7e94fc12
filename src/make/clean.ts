import { dirname } from "node:path";
import { findMake } from "../installed/toolchain.js";
import { isFolder, isWithin, isWritable, remove } from "../system/files.js";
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
import type { BuildPlace } from "../system/places.js";

/** Cleans the packages that tsbuild has worked in, and returns those. */
export async function cleanPackages(session: Session, packages: readonly Package[]): Promise<Package[]> {
  const used = packages.filter((pkg) => {
    const isLeftAlone = pkg.origin !== "source" || markedRecipe(pkg)?.kind === "prebuilt";
    return !isLeftAlone && (hasBuild(pkg) || hasBuild({ dir: pkg.dir }));
  });
  try {
    for (const pkg of used) {
      for (const dir of carriedFolders(pkg.dir).filter((each) => isFolder(buildFolder({ dir: each }).root))) {
        await Task.perform(session, asPackage(dir, pkg), (task) => cleanPackage(task, false));
      }
      await Task.perform(session, pkg, (task) =>
        cleanPackage(task, recipeFor(session.workspace, pkg, false).kind === "make"),
      );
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
  cleanFolder(pkg, session.env, task.notify);
  cleanRosbuildPast(task);
}

/** What a package built in its own folder before it was migrated would hide what it builds now. */
export function cleanRosbuildPast({ pkg: { dir, buildHome }, session, notify }: Task): void {
  if (buildHome === undefined || !hasBuild({ dir })) return;
  const inner = carriedFolders(dir).filter((each) => isWithin(dir, each) && hasBuild({ dir: each }));
  for (const each of [...inner, dir]) cleanFolder({ dir: each }, session.env, notify);
}

function hasBuild(place: BuildPlace): boolean {
  const { root, tree } = buildFolder(place);
  return [root, tree].some(isFolder) && isWritable(place.buildHome ?? place.dir);
}

/** Cleans a package's folder, or a folder above packages that holds their merged compile commands. */
export function cleanFolder(place: BuildPlace, env: NodeJS.ProcessEnv, notify: Notify): void {
  new DisplacedFiles(place, env, notify).recover();
  const folder = buildFolder(place);
  const ledgers = Ledger.all(place, notify);
  remove(folder.stamp);
  for (const ledger of ledgers) ledger.removeAll();
  remove(folder.tree);
  const { dir, buildHome } = place;
  removeCompileCommands(buildHome ?? dir);
  remove(folder.root);
  removeEmptyFolders(dirname(folder.root), buildHome === undefined ? dir : dirname(buildHome));
}
