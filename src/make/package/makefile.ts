import { join } from "node:path";
import { findMake } from "../../installed/toolchain.js";
import { emptyModel } from "../../model/model.js";
import { crashWarningsIn } from "../../explain/crash-warnings.js";
import { remove } from "../../system/files.js";
import { loadState, saveState } from "../../system/state.js";
import { buildCMakePackage } from "./retry.js";
import type { Outcome } from "../events.js";
import { buildFolder } from "../build-folder.js";
import type { CMakeRecipe } from "../recipe.js";
import type { Task } from "../task.js";

const MAKEFILE_REASON = "it has a Makefile of its own, and only Make can tell what is out of date";

function handoverFile(packageDir: string): string {
  return join(buildFolder(packageDir).root, "cmake-mk");
}

/** Called from cmake.mk, to tell the tsbuild that runs the Makefile how the CMakeLists was built. */
export function handOver(packageDir: string, recipe: CMakeRecipe): void {
  saveState(handoverFile(packageDir), recipe);
}

/** Runs a hand-written Makefile. Where that includes cmake.mk, the CMakeLists then supplies the model and the tests. */
export async function buildMakePackage(task: Task, targets: readonly string[]): Promise<Outcome> {
  const { pkg, session } = task;
  const [first] = targets;
  let output = "";
  if (first !== undefined) {
    remove(handoverFile(pkg.dir));
    output = await task.run("make", [findMake(session.env), ...(first === "all" ? [] : ["--", first])]);
  }
  const outcome: Outcome = {
    status: "built",
    reasons: [MAKEFILE_REASON],
    model: emptyModel(pkg.name),
    warnings: crashWarningsIn(output),
  };
  const recipe = loadState<CMakeRecipe>(handoverFile(pkg.dir));
  if (recipe === undefined) return outcome;

  session.observer.forget();
  const inner = await buildCMakePackage(task, { pkg, recipe, targets: targets.includes("tests") ? targets : [] });
  return { ...inner, ...outcome, status: inner.status === "failed" ? "failed" : "built", model: inner.model };
}
