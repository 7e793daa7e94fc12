// From built packages to the list of tests that a run carries out.
import { join } from "node:path";
import { hasRecords, readRecords } from "../cmake/records.js";
import { isFailure, type PackageResult } from "../make/events.js";
import { failureText, firstError } from "../make/failure.js";
import { loadStamp } from "../make/freshness/stamp.js";
import type { PlannedPackage } from "../make/plan.js";
import type { Package } from "../workspace/package.js";
import { declaredTests, resultsName } from "./kinds/declared.js";
import type { PlannedTest } from "./planned-test.js";
import { printable } from "./results/output.js";
import { removeOldResults } from "./results/results-folder.js";
import { synthesiseFailure } from "./results/results.js";
import { chooseTests, shardOf, type Criteria } from "./selection.js";

/** What the runner needs to know of a package's build. */
export type Built = Pick<PackageResult, "pkg" | "status" | "reasons" | "failure" | "model" | "unbuilt">;

export interface Suite {
  /** What this run does: the chosen tests, and an entry for each build failure that none of them accounts for. */
  readonly tests: readonly PlannedTest[];
  /** The chosen tests that fall to other shards. */
  readonly elsewhere: readonly PlannedTest[];
  /** All that the packages declare, chosen or not. */
  readonly declared: readonly PlannedTest[];
}

export function planSuite(packages: readonly Built[], criteria: Criteria): Suite {
  const declared = packages.flatMap(testsOf);
  const chosen = chooseTests(declared, criteria);
  const ours = new Set(criteria.shard ? shardOf(chosen, criteria.shard) : chosen);
  // No filter hides a build failure: the tests that it would have chosen may be among those that were lost.
  const tests = [...packages.flatMap(buildFailuresOf), ...ours];
  return { tests, elsewhere: chosen.filter((test) => !ours.has(test)), declared };
}

/** Clears these packages' results, apart from those of the given tests. */
export function clearResults(folder: string, packages: readonly Package[], keep: readonly PlannedTest[] = []): void {
  for (const pkg of packages) {
    const names = keep.filter((test) => test.pkg === pkg).map((test) => test.resultsName);
    removeOldResults(join(folder, pkg.name), new Set(names));
  }
}

function testsOf(built: Built): PlannedTest[] {
  const { pkg, model, unbuilt } = built;
  if (model === undefined || isFailure(built)) return [];
  return declaredTests(pkg, model).map((test) => {
    const output = test.kind === "gtest" ? unbuilt?.get(test.name) : undefined;
    // The program of an earlier build may still be there, and must not run in its place.
    return output === undefined ? test : { ...test, ...failing(test.name, "did not compile", firstError(output)) };
  });
}

function buildFailuresOf(built: Built): PlannedTest[] {
  const { pkg, model, status, reasons, failure, unbuilt = new Map<string, string>() } = built;
  const entry = (name: string, what: string, output: string): PlannedTest => {
    return { pkg, name, kind: "build", resultsName: resultsName("build", name), ...failing(name, what, output) };
  };
  if (status === "blocked") return [entry(pkg.name, `did not build, because ${reasons.join("; ")}`, "")];
  if (failure === undefined) return [];
  if (status === "failed") return [entry(pkg.name, "did not build", failureText(failure))];

  const isTest = (name: string): boolean =>
    !!model?.tests.some((test) => test.kind === "gtest" && test.executable === name);
  const helpers = [...unbuilt]
    .filter(([name]) => !isTest(name))
    .map(([name, output]) => entry(name, "did not compile", firstError(output)));
  if (unbuilt.size > 0 && failure.step === "compile") return helpers;
  return [entry("tests", "did not build", failureText(failure)), ...helpers];
}

function failing(name: string, what: string, output: string): Pick<PlannedTest, "unbuilt" | "run"> {
  return { unbuilt: true, run: () => Promise.resolve(synthesiseFailure(name, `${name} ${what}`, printable(output))) };
}

/** A package as its last build left it: the one in `tree` if given, else ours, else plain CMake's in `build/`. */
export function lastBuild({ pkg, recipe }: PlannedPackage, tree?: string): Built | undefined {
  if (tree === undefined && (recipe.kind === "skipped" || recipe.kind === "impossible")) return undefined;
  const ours = tree === undefined ? loadStamp(pkg.dir)?.configured?.records : undefined;
  const plainTree = tree ?? join(pkg.dir, "build");
  const records = ours ?? (hasRecords(plainTree) ? readRecords(plainTree, pkg) : undefined);
  return records && { pkg, status: "prebuilt", reasons: [], model: records.model };
}
