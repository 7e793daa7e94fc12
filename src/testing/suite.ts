// The rule of the verdict. Each test that a selected package declares is run, or is reported as not run, which fails
// the run, or is left out by the user's own choice, and counted. There is no fourth way.
import { resolve } from "node:path";
import type { PackageResult } from "../make/events.js";
import { firstError } from "../explain/excerpt.js";
import { failureText } from "../make/failure.js";
import { diagnostic, type Diagnostic, diagnosticsOf } from "../system/diagnostic.js";
import type { Workspace } from "../workspace/workspace.js";
import { ctestTests } from "./kinds/ctest.js";
import { modelTests } from "./kinds/declared.js";
import { makeRuleTests } from "./kinds/make-rule.js";
import { writtenTests, type Written } from "./kinds/written.js";
import type { Declaration, PlannedTest, TestEntry } from "./planned-test.js";
import { nameApart, resultsName } from "./results/file-names.js";
import { printable } from "./results/output.js";
import { notRun, type Results, synthesiseFailure } from "./results/results.js";
import { type Choice, type Criteria, leftOutBy, unmatchedWarnings } from "./selection.js";
import { loadStamp } from "../make/freshness/stamp.js";
import type { Package } from "../workspace/package.js";
import { isProject } from "../workspace/projects.js";

/** A selected package, as its build has left it. */
export interface Candidate extends Pick<PackageResult, "pkg" | "failure" | "unbuilt"> {
  /** Present if the package did not build, or was not tried because a dependency did not. */
  readonly breakdown?: string;
  /** How the user left all of it out. */
  readonly choice?: Choice;
  /** What CMake made of it. Without this, its tests are known only from the text of its build files. */
  readonly configured?: { readonly model: NonNullable<PackageResult["model"]>; readonly tree: string };
  /** Why none of its tests can be run. */
  readonly obstacle?: string;
  /** The programs that are built only for tests may be left from an earlier build. */
  readonly lacksTestPrograms?: boolean;
  /** It has changed since it was configured, so it may now declare other tests. */
  readonly isModelOld?: boolean;
}

export interface LeftOut {
  readonly test: TestEntry;
  readonly choice: Choice;
}

export interface Suite {
  /** The packages' own faults, and then every test that is not left out. */
  readonly tests: readonly PlannedTest[];
  readonly leftOut: readonly LeftOut[];
  readonly warnings: readonly Diagnostic[];
}

export async function planSuite(
  workspace: Workspace,
  candidates: readonly Candidate[],
  criteria: Criteria,
): Promise<Suite> {
  const faults: PlannedTest[] = [];
  const declared: PlannedTest[] = [];
  const choices = new Map<TestEntry, Choice>();
  const warnings: Diagnostic[] = [];
  for (const candidate of candidates) {
    const { tests, whyIncomplete, warning } = await declarationsOf(workspace, candidate);
    for (const entry of nameApart(candidate.pkg, tests)) {
      const test = planTest(entry, candidate);
      declared.push(test);
      if (candidate.choice) choices.set(test, candidate.choice);
    }
    if (warning) warnings.push(warning);
    // No filter hides these: the tests that it would have chosen may be among those that are not known.
    if (!candidate.choice) faults.push(...faultsOf(candidate, tests, whyIncomplete));
  }

  const eligible = declared.filter((test) => !choices.has(test));
  for (const [test, choice] of leftOutBy(criteria, eligible)) choices.set(test, choice);
  return {
    tests: [...faults, ...declared.filter((test) => !choices.has(test))],
    leftOut: [...choices].map(([test, choice]) => ({ test, choice })),
    warnings: [...warnings, ...unmatchedWarnings(declared, criteria)],
  };
}

const NOT_CONFIGURED =
  "this run has not configured it, which takes a Makefile that includes cmake.mk or runs CMake in build/";

interface Declarations {
  readonly tests: Written["tests"];
  /** Why there may be more. */
  readonly whyIncomplete?: string;
  readonly warning?: Diagnostic;
}

async function declarationsOf(workspace: Workspace, candidate: Candidate): Promise<Declarations> {
  const { pkg, configured, obstacle, isModelOld } = candidate;
  const written = await writtenTests(pkg);
  if (configured === undefined) {
    // Only a Makefile's own rule needs nothing from CMake.
    const tests = written.tests.map((test) => (test.kind === "make" ? test : { ...test, run: undefined }));
    return { tests, whyIncomplete: written.isComplete ? undefined : (obstacle ?? NOT_CONFIGURED) };
  }
  const { model } = configured;
  try {
    const ofCTest = await ctestTests(workspace, pkg, configured);
    const programs = [...model.executables, ...model.libraries].map(({ output = "" }) => resolve(pkg.dir, output));
    const tests = [...modelTests(model), ...ofCTest, ...makeRuleTests(pkg)];
    const isForgotten = ofCTest.length === 0 && written.hasUnconditionalCTest;
    const warning = diagnostic("warning", `${pkg.name} calls add_test, and CMake made no test of it`, {
      hint: "call enable_testing() first",
    });
    return {
      tests: tests.map((test) => ({ ...test, programs })),
      whyIncomplete: isModelOld ? obstacle : whyDropped(pkg, written),
      warning: isForgotten ? warning : undefined,
    };
  } catch (error) {
    const whyIncomplete = diagnosticsOf(error)
      .map(({ message }) => message)
      .join("; ");
    return { tests: [...modelTests(model), ...written.tests.filter(({ kind }) => kind === "ctest")], whyIncomplete };
  }
}

/** catkin leaves out the tests of a framework that it does not find, with a warning at most. */
function whyDropped(pkg: Package, { frameworks = [] }: Written): string | undefined {
  const absent = isProject(pkg) ? loadStamp(pkg)?.configured?.records.absentFrameworks : [];
  const name = frameworks.find((each) => absent?.includes(each));
  return name && `catkin finds no ${name}; on Debian and Ubuntu it is in lib${name}-dev`;
}

function planTest(test: Declaration & TestEntry, candidate: Candidate): PlannedTest {
  const { configured, unbuilt, obstacle = test.obstacle, lacksTestPrograms } = candidate;
  const { name, kind, run } = test;
  const instead = (foregone: Results): PlannedTest => ({ ...test, foregone });
  // The program of an earlier build may still be there, and must not run in its place.
  const output = kind === "gtest" ? unbuilt?.get(name) : undefined;
  if (output !== undefined) return instead(failure(name, "did not compile", firstError(output)));
  if (lacksTestPrograms && kind !== "pyunit" && kind !== "roslaunch-check") {
    const what = kind === "gtest" ? name : "what the package builds for its tests";
    return instead(notRun(name, `${what} is not built, or is left from an earlier build; leave out --no-build`));
  }
  if (obstacle === undefined && run !== undefined) return { ...test, run };
  return instead(notRun(name, obstacle ?? (configured ? "CTest could not list it" : NOT_CONFIGURED)));
}

/** What is wrong with a package, and is not put down to one of its tests. */
function faultsOf(
  candidate: Candidate,
  tests: Declarations["tests"],
  whyIncomplete: string | undefined,
): PlannedTest[] {
  const { pkg, breakdown, failure: cause, unbuilt = new Map<string, string>() } = candidate;
  const fault = (name: string, foregone: Results): PlannedTest => {
    return { pkg, name, kind: "build", resultsName: resultsName("build", name), foregone };
  };
  const output = cause === undefined ? "" : failureText(cause);
  if (breakdown !== undefined) return [fault(pkg.name, failure(pkg.name, breakdown, output))];

  const isTest = (name: string): boolean => tests.some((test) => test.kind === "gtest" && test.name === name);
  const faults = [...unbuilt]
    .filter(([name]) => !isTest(name))
    .map(([name, errors]) => fault(name, failure(name, "did not compile", firstError(errors))));
  if (cause !== undefined && !(unbuilt.size > 0 && cause.step === "compile")) {
    faults.unshift(fault("tests", failure("tests", "did not build", output)));
  }
  if (whyIncomplete === undefined) return faults;
  return [fault(pkg.name, notRun(pkg.name, `not all of its tests can be named: ${whyIncomplete}`)), ...faults];
}

function failure(name: string, what: string, output: string): Results {
  return synthesiseFailure(name, `${name} ${what}`, printable(output));
}
