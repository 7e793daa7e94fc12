// Tests that only CTest or Make can run.
import { join } from "node:path";
import { buildFolder } from "../../make/build-folder.js";
import { diagnostic, type Diagnostic } from "../../system/diagnostic.js";
import { isFile } from "../../system/files.js";
import { shellCommand } from "../../system/shell.js";
import { readText } from "../../system/text.js";
import type { Built } from "../suite.js";

/** Warns of a package that declares no test to tsbuild, and has some that only CTest or Make can run. */
export function foreignTestWarnings({ pkg, model }: Built): Diagnostic[] {
  if (model === undefined || model.tests.length > 0) return [];
  const { tree } = buildFolder(pkg.dir);
  const holds = (file: string, pattern: RegExp): boolean => isFile(file) && pattern.test(readText(file));
  const warn = (what: string, argv: readonly string[]): Diagnostic[] => [
    diagnostic("warning", `${pkg.name} has ${what}, which tsbuild does not run`, { hint: `run ${shellCommand(argv)}` }),
  ];
  if (holds(join(tree, "CTestTestfile.cmake"), /^add_test\(/m))
    return warn("CTest tests", ["ctest", "--test-dir", tree]);
  const makefile = join(pkg.dir, "Makefile");
  const hasRule = holds(makefile, /^test[ \t]*:/m) && !holds(makefile, /^# CMAKE generated file/);
  return hasRule ? warn("a test rule in its Makefile", ["make", "-C", pkg.dir, "test"]) : [];
}
