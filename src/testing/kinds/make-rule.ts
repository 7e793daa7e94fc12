// The `test` rule of a hand-written Makefile, which is what rosmake would run.
import { basename } from "node:path";
import { findMake } from "../../installed/toolchain.js";
import { makefileIn } from "../../make/recipe.js";
import { timerMs } from "../../system/action.js";
import { describeExit, isSuccess, runProcess } from "../../system/process/process.js";
import { readText } from "../../system/text.js";
import type { Package } from "../../workspace/package.js";
import type { Declaration, TestContext } from "../planned-test.js";
import { OutputTail } from "../results/output.js";
import { type Results, synthesiseFailure } from "../results/results.js";
import { CTEST_TIMEOUT } from "./ctest.js";
import { isProject } from "../../workspace/projects.js";

const NAME = "make-test";

/** A rule, with its prerequisites and its commands. */
const RULE = /^([^\s:=#][^\n:=#]*)::?(?![:=])(.*(?:\n(?:\t.*|#.*|)$)*)/gm;

export function makeRuleTests(pkg: Package): Declaration[] {
  const makefile = makefileIn(pkg.dir);
  if (makefile === undefined || isProject(pkg)) return [];
  const text = readText(makefile).replaceAll("\\\n", " ");
  // Many have an empty rule, only to keep rosmake content.
  const hasRule = [...text.matchAll(RULE)].some(
    ([, targets = "", body = ""]) => targets.split(/\s+/).includes("test") && /[^\s;]/.test(body.replace(/#.*/g, "")),
  );
  if (!hasRule || text.startsWith("# CMAKE generated file")) return [];
  return [{ name: NAME, kind: "make", file: basename(makefile), run }];
}

/** The rule may lead back to `tsbuild test`, which must then leave this package to the run that started it. */
export function isInsideMakeRule({ dir }: Package, env: NodeJS.ProcessEnv): boolean {
  return env.TSBUILD_MAKE_TEST === dir;
}

async function run({ pkg, env, signal, onOutput }: TestContext): Promise<Results> {
  const tail = new OutputTail();
  const limit = AbortSignal.timeout(timerMs(CTEST_TIMEOUT));
  const exit = await runProcess({
    // A folder named test would make the rule up to date.
    argv: [findMake(env), "--eval=.PHONY: test", "test"],
    cwd: pkg.dir,
    env: { ...env, MAKEFLAGS: undefined, TSBUILD_MAKE_TEST: pkg.dir },
    signal: AbortSignal.any([signal, limit]),
    contain: true,
    onOutput(chunk) {
      tail.add(chunk);
      onOutput?.(chunk);
    },
  });
  const output = tail.text();
  const failure = (what: string): Results => ({ ...synthesiseFailure(NAME, `make test ${what}`, output), output });
  if (signal.aborted) return failure("was interrupted");
  if (limit.aborted) return { ...failure(`timed out after ${CTEST_TIMEOUT} s`), ending: "timed-out" };
  if (!isSuccess(exit)) return failure(describeExit(exit));
  return { cases: [{ classname: "make", name: "test", status: "passed" }], output };
}
