import { join } from "node:path";
import { hasRecords, readRecords } from "../../cmake/records.js";
import { findMake } from "../../installed/toolchain.js";
import { callsRosbuild } from "../../listfiles/listfiles.js";
import { emptyModel } from "../../model/model.js";
import { crashWarningsIn } from "../../explain/crash-warnings.js";
import { isFile, remove, writeIfChanged } from "../../system/files.js";
import { realPath } from "../../system/paths.js";
import { readText } from "../../system/text.js";
import { loadState, saveState } from "../../system/state.js";
import { buildCMakePackage } from "./retry.js";
import type { Outcome } from "../events.js";
import { buildFolder } from "../build-folder.js";
import { makefileIn, type CMakeRecipe } from "../recipe.js";
import type { Task } from "../task.js";

const MAKEFILE_REASON = "it has a Makefile of its own, and only Make can tell what is out of date";

function handoverFile(packageDir: string): string {
  return join(buildFolder({ dir: packageDir }).root, "cmake-mk");
}

/** Called from cmake.mk, to tell the tsbuild that runs the Makefile how the CMakeLists was built. */
export function handOver(packageDir: string, recipe: CMakeRecipe): void {
  saveState(handoverFile(packageDir), recipe);
}

/** Exists from the start of a package's own Make until it has succeeded. */
function unfinishedMark(packageDir: string): string {
  return join(buildFolder({ dir: packageDir }).root, "make-unfinished");
}

export function isMakeUnfinished(packageDir: string): boolean {
  return isFile(unfinishedMark(packageDir));
}

/** Runs a hand-written Makefile. Where that includes cmake.mk, the CMakeLists then supplies the model and the tests. */
export async function buildMakePackage(task: Task, targets: readonly string[]): Promise<Outcome> {
  const { pkg, session } = task;
  const wantsTests = targets.includes("tests");
  const output = await runMakefile(task, targets[0], wantsTests);
  const outcome: Outcome = {
    status: "built",
    reasons: [MAKEFILE_REASON],
    model: emptyModel(pkg.name),
    warnings: crashWarningsIn(output, pkg.dir),
  };
  const recipe = loadState<CMakeRecipe>(handoverFile(pkg.dir));
  if (recipe === undefined) return wantsTests ? { ...outcome, ...(await buildPlainTests(task)) } : outcome;

  session.observer.forget();
  const inner = await buildCMakePackage(task, { pkg, recipe, targets: wantsTests ? targets : [] });
  const status = inner.status === "failed" ? "failed" : "built";
  // The tsbuild that cmake.mk started has printed its own warnings, which the inner outcome has whole.
  const warnings = [...(inner.warnings ?? []), ...(outcome.warnings ?? [])];
  return { ...inner, ...outcome, warnings, status, model: inner.model, tree: task.folder.tree };
}

async function runMakefile(task: Task, target: string | undefined, wantsTests: boolean): Promise<string> {
  if (target === undefined) return "";
  const { dir } = task.pkg;
  const make = (...args: string[]): Promise<string> => task.run("make", [findMake(task.session.env), ...args]);
  remove(handoverFile(dir));
  writeIfChanged(unfinishedMark(dir), "");
  let output = await make(...(target === "all" ? [] : ["--", target]));
  // A rule above the include takes the place of `all` as the default, yet `make test` would still come to `all`.
  const makefile = makefileIn(dir);
  const includesCMake = makefile !== undefined && /^\s*-?include\b.*\/cmake\.mk\b/m.test(readText(makefile));
  if (wantsTests && includesCMake && !isFile(handoverFile(dir))) output += await make("all");
  remove(unfinishedMark(dir));
  return output;
}

/** Where the Makefile runs CMake by itself, in the usual folder, that tree holds the tests. */
async function buildPlainTests(task: Task): Promise<Pick<Outcome, "model" | "tree">> {
  const { pkg, session } = task;
  const tree = join(pkg.dir, "build");
  const [cache, lists] = [join(tree, "CMakeCache.txt"), join(pkg.dir, "CMakeLists.txt")];
  if (!isFile(cache) || !isFile(lists)) return {};
  const source = /^CMAKE_HOME_DIRECTORY:\w+=(.*)/m.exec(readText(cache))?.[1];
  const hasModel = hasRecords(tree);
  if (source === undefined || realPath(source) !== pkg.dir || hasModel !== callsRosbuild(readText(lists))) return {};
  const targets = hasModel ? ["all", "tests"] : ["all"];
  await task.run("make", [session.toolchain().cmake, "--build", tree, "--target", ...targets]);
  return { model: hasModel ? readRecords(tree, pkg).model : emptyModel(pkg.name), tree };
}
