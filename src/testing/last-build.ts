import { join } from "node:path";
import { buildFolder } from "../make/build-folder.js";
import type { PlannedPackage } from "../make/plan.js";
import type { Stamp } from "../make/freshness/stamp.js";
import { hasRecords, readRecords } from "../cmake/records.js";
import { loadState } from "../system/state.js";
import type { Built } from "./suite.js";

/** A package as its last build left it: the one in `tree` if given, else ours, else plain CMake's in `build/`. */
export function lastBuild({ pkg, recipe }: PlannedPackage, tree?: string): Built | undefined {
  if (tree === undefined && (recipe.kind === "skipped" || recipe.kind === "impossible")) return undefined;
  const ours = tree === undefined ? loadState<Stamp>(buildFolder(pkg.dir).stamp)?.records : undefined;
  const plainTree = tree ?? join(pkg.dir, "build");
  const records = ours ?? (hasRecords(plainTree) ? readRecords(plainTree, pkg) : undefined);
  return records && { pkg, status: "prebuilt", reasons: [], model: records.model };
}
