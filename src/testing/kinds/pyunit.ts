import { join, resolve } from "node:path";
import { fail } from "../../system/diagnostic.js";
import { isFile } from "../../system/files.js";
import { rosRoot } from "../../system/places.js";
import { readText } from "../../system/text.js";
import { installHint } from "../../installed/debian.js";
import { choosePython } from "../../workspace/programs/python.js";
import type { TestContext } from "../planned-test.js";
import { runTestProgram } from "./test-program.js";
import type { Results } from "../results/results.js";

/** Runs a Python test file so that it obeys `--gtest_output`, whether it uses rosunit, rostest or plain unittest. */
export function unittestCommand(python: string, file: string): string[] {
  return [python, join(rosRoot, "python", "run_unittest.py"), file];
}

export async function runPyunit(
  test: { readonly file: string; readonly timeout: number },
  context: TestContext,
): Promise<Results> {
  const { pkg, env } = context;
  const command = await commandFor(resolve(pkg.dir, test.file), context);
  return runTestProgram(
    { name: test.file, argv: (outputFlag) => [...command, outputFlag], cwd: pkg.dir, env, timeout: test.timeout },
    context,
  );
}

async function commandFor(file: string, context: TestContext): Promise<string[]> {
  if (!isFile(file)) fail("the file does not exist", { file, hint: "check its name where the test is declared" });
  // rosunit runs a script in any language, and some packages rely on that.
  if (!file.endsWith(".py") && /^#!(?!.*python)/.test(readText(file))) return [file];
  return unittestCommand(await requireTestPython(file, context), file);
}

export async function requireTestPython(file: string, { workspace, pkg, python }: TestContext): Promise<string> {
  const hint = installHint("python3", "name one with --python");
  return (await choosePython(workspace, pkg, python, file)) ?? fail("there is no Python on PATH", { hint });
}
