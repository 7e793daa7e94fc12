// `--trace` and `--report`.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { htmlReport } from "../report/html/page.js";
import { Recording } from "../report/recording.js";
import { chromeTrace } from "../report/chrome-trace.js";
import { DiagnosticError, fail } from "../system/diagnostic.js";
import { isFile, isFolder, isWritable } from "../system/files.js";
import { foldersUpFrom } from "../system/paths.js";
import { shellCommand } from "../system/shell.js";
import { exitStatus, type Invocation } from "./command.js";
import type { InspectOptions, Job } from "./job.js";
import { ledgerFor } from "./named-output.js";

/** Refuses, before a long build, a place where its record could not be written. Returns the files' paths. */
export function checkRecordFiles({ cwd }: Invocation, { trace, report }: InspectOptions): string[] {
  const files = [trace, report].flatMap((name) => (name === undefined ? [] : resolve(cwd, name)));
  if (files.length > new Set(files).size) {
    fail("--trace and --report name the same file", { hint: "try --trace trace.json --report report.html" });
  }
  for (const file of files) {
    const hint = "name an ordinary file, in a folder that you may write to";
    if (existsSync(file) && !isFile(file)) fail("this is not a file", { file, hint });
    const folder = foldersUpFrom(resolve(file, "..")).find(existsSync) ?? cwd;
    if (!isFolder(folder) || !isWritable(folder)) fail(`this cannot be written in ${folder}`, { file, hint });
  }
  return files;
}

/** Runs a job once, and writes its trace and its report however it ends. */
export async function runRecorded<Options extends InspectOptions>(
  invocation: Invocation,
  { command, names, options, run }: Job<Options>,
  recording = new Recording(),
): Promise<number> {
  const { cwd, env, args, signal } = invocation;
  let status: number | undefined;
  try {
    return (status = await run({ ...invocation, listen: recording.add }, names, options));
  } catch (error) {
    const problems = error instanceof DiagnosticError ? error.diagnostics : [];
    for (const diagnostic of problems) recording.add({ kind: "diagnostic", diagnostic });
    throw error;
  } finally {
    const record = recording.finish(
      shellCommand(["tsbuild", command, ...args]),
      signal.aborted ? "interrupted" : status === exitStatus.success ? "succeeded" : "failed",
    );
    const write = (name: string, text: string): unknown => {
      const file = resolve(cwd, name);
      return ledgerFor(file, env).write(new Map([[file, text]]));
    };
    if (options.trace) write(options.trace, chromeTrace(record));
    if (options.report) write(options.report, htmlReport(record));
  }
}
