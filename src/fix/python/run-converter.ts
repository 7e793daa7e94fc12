// Has a Python work out the conversion: see cmake/python/two_to_three.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { python2Sign } from "../../explain/python2-signs.js";
import { installHint } from "../../installed/debian.js";
import { pythonsOnPath } from "../../installed/interpreters.js";
import { fail } from "../../system/diagnostic.js";
import { remove } from "../../system/files.js";
import { rosRoot } from "../../system/places.js";
import { captureProcess, describeExit, isSuccess } from "../../system/process/process.js";
import { choosePython, pythonPath } from "../../workspace/programs/python.js";
import type { Project } from "../fix-rule.js";
import type { Source } from "../text/source.js";

export interface Converted extends Source {
  /** The kinds of edit, each in a word or two. */
  readonly changes: readonly string[];
  /** By line of the new text. */
  readonly reviews: readonly { readonly line: number; readonly reason: string }[];
}

const LACKS_CONVERTER = 3;

export async function runConverter(project: Project, files: readonly Source[]): Promise<Converted[]> {
  const { workspace, pkg, signal } = project;
  const script = join(rosRoot, "python", "two_to_three", "convert.py");
  // The one that will run the package knows best which modules and names there are.
  const pythons = new Set(
    [(await choosePython(workspace, pkg, project.python)) ?? [], pythonsOnPath(workspace.env)].flat(),
  );
  const scratch = mkdtempSync(join(tmpdir(), "tsbuild-python-"));
  try {
    const request = join(scratch, "request.json");
    writeFileSync(request, JSON.stringify({ folder: pkg.dir, pythonPath: pythonPath(workspace, [pkg]), files }));
    let firstVersion: string | undefined;
    for (const python of pythons) {
      const argv = [python, "-B", script, request, ...(firstVersion ? [firstVersion] : [])];
      const { exit, stdout, stderr } = await captureProcess({ argv, cwd: scratch, env: workspace.env, signal });
      signal.throwIfAborted();
      if (isSuccess(exit)) return JSON.parse(stdout) as Converted[];
      if (exit.kind !== "exited" || exit.code !== LACKS_CONVERTER) {
        fail(`${python} ${describeExit(exit)} while converting ${pkg.name}: ${stderr.trim().split("\n").at(-1)}`);
      }
      firstVersion ??= /^\d+\.\d+$/m.exec(stdout)?.[0];
    }
  } finally {
    remove(scratch);
  }
  const { file } = files.find((each) => python2Sign(each.file)) ?? {};
  if (file === undefined && pythons.size === 0) return [];
  return fail("converting Python 2 takes Python 3.8 or later with fissix or lib2to3, and PATH has none", {
    file,
    hint: installHint("python3-fissix", 'run "python3 -m pip install fissix"'),
  });
}
