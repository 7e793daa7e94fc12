// The work on a package that is not up to date: under its lock, by its own Makefile or through CMake.
import type { Package } from "../../workspace/package.js";
import { createOwnFolder } from "../build-folder.js";
import { cleanPackage, cleanRosbuildPast } from "../clean.js";
import type { Outcome } from "../events.js";
import type { CMakeRecipe } from "../recipe.js";
import type { Session } from "../session.js";
import { Task } from "../task.js";
import { buildMakePackage } from "./makefile.js";
import { buildCMakePackage } from "./retry.js";
import type { HeadersReady } from "../scheduling/schedule.js";

export interface Work {
  readonly pkg: Package;
  readonly recipe: CMakeRecipe | { readonly kind: "make" };
  readonly targets: readonly string[];
  readonly preClean: boolean;
  readonly headersReady?: HeadersReady;
}

export function rebuildPackage(session: Session, work: Work): Promise<Outcome> {
  const { pkg, recipe, targets, preClean, headersReady } = work;
  const build = async (task: Task): Promise<Outcome> => {
    if (preClean) {
      await cleanPackage(task, recipe.kind === "make");
      createOwnFolder(task.folder.root);
    }
    cleanRosbuildPast(task);
    task.startLog();
    return recipe.kind === "make" ? buildMakePackage(task, targets) : buildCMakePackage(task, { pkg, recipe, targets });
  };
  return Task.perform(session, pkg, build, { headersReady });
}
