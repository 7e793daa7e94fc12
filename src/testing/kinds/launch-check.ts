import { relative, resolve } from "node:path";
import { checkLaunchFile } from "../../launch/check-launch-file.js";
import { fail, formatDiagnostic } from "../../system/diagnostic.js";
import { filesBelow, isFolder } from "../../system/files.js";
import type { TestContext } from "../planned-test.js";
import type { Results, TestCase } from "../results/results.js";

/** Checks a launch file, or each `*.launch` below a folder, as a case of its own. */
export async function checkLaunchFiles(
  test: { readonly file: string; readonly env: Readonly<Record<string, string>> },
  context: TestContext,
): Promise<Results> {
  const { pkg } = context;
  const path = resolve(pkg.dir, test.file);
  const files = isFolder(path) ? filesBelow(path).filter((file) => file.endsWith(".launch")) : [path];
  if (files.length === 0) fail("the folder has no *.launch file to check", { file: path });

  const world = { ...context, cwd: pkg.dir, env: { ...context.env, ...test.env } };
  const cases: TestCase[] = [];
  for (const file of files) {
    const named = { classname: "roslaunch-check", name: relative(pkg.dir, file) };
    const faults = await checkLaunchFile(file, pkg, world);
    const [first] = faults;
    const details = faults.map((fault) => formatDiagnostic(fault)).join("\n");
    cases.push(
      first
        ? { ...named, status: "failed", message: first.message, details, file: first.file, line: first.line }
        : { ...named, status: "passed" },
    );
  }
  return { cases };
}
