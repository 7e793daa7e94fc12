import { Journal, type Entry } from "../../fix/engine/journal.js";
import { ScratchCopy } from "../../doctor/scratch-copy.js";
import { unifiedDiff } from "../../fix/engine/unified-diff.js";
import { mend, type FixEvent, type FixRequest, type Mended } from "../../fix/mend.js";
import { preview } from "../../fix/preview.js";
import { BuildProgress } from "../../report/build-progress.js";
import { buildJson, printTroubles, succeeded, summaryLine } from "../../report/build-summary.js";
import { Terminal } from "../../report/terminal.js";
import type { Supervision } from "../../system/action.js";
import { displayPath } from "../../system/diagnostic.js";
import { realPath } from "../../system/paths.js";
import { addBuildOptions, overridesFrom, selectionFrom, settingsFrom, type BuildOptions } from "../build-options.js";
import { openForBuild, repeatCommand } from "../building.js";
import { defineCommand, exitStatus, printJson, type Invocation, type Run } from "../command.js";
import { stopwatch } from "../../system/stopwatch.js";

interface FixOptions extends BuildOptions {
  readonly diff?: boolean;
}

export const run: Run = async (invocation) => {
  const command = addBuildOptions(
    defineCommand("fix", "Edit decayed sources, minimally, until they build with today's compilers and libraries.", [
      "tsbuild fix                        the package around this folder, or all below it",
      "tsbuild fix --diff > port.patch    print the edits as a patch, and make none",
      "tsbuild fix arm --no-deps          leave arm's dependencies as they are",
    ]),
  ).option("--diff", "print a patch, and leave the sources as they are");
  command.parse(invocation.args, { from: "user" });
  const options = command.opts<FixOptions>();
  const { cwd, env, signal } = invocation;
  openForBuild(invocation, options);
  const request = {
    opening: { cwd, env, signal, overrides: overridesFrom(options) },
    selection: selectionFrom(invocation, command.args, options),
    settings: { ...settingsFrom(invocation, options), goal: "tests" as const },
  };
  const copy = options.diff ? new ScratchCopy() : undefined;
  try {
    return await fix(invocation, request, options, copy);
  } finally {
    copy?.remove();
  }
};

async function fix(
  invocation: Invocation,
  request: FixRequest,
  options: FixOptions,
  copy?: ScratchCopy,
): Promise<number> {
  const elapsed = stopwatch();
  const terminal = new Terminal(process.stderr, invocation.env);
  const journal = new Journal(copy === undefined);
  const supervision = {
    signal: invocation.signal,
    report: showRounds(terminal, options),
  } satisfies Supervision<FixEvent>;
  const real = (entries: readonly Entry[]): Entry[] =>
    entries.map((entry) => ({ ...entry, file: copy?.withOriginalPaths(entry.file) ?? entry.file }));
  const lists = (): string[] => listing(real(journal.edits), real(journal.reviews), journal);

  let mended: Mended;
  let diff: ReturnType<typeof unifiedDiff> | undefined;
  try {
    if (copy === undefined) mended = await mend(request, journal, supervision);
    else {
      const { changes, ...rest } = await preview(request, copy, journal, supervision);
      [mended, diff] = [withoutCopy(rest, copy), unifiedDiff(changes, realPath(invocation.cwd))];
    }
  } catch (error) {
    // What was edited stays, so the user must hear of it.
    terminal.stopLive();
    for (const line of copy === undefined ? lists() : []) terminal.print(line);
    throw error;
  }

  const { results, problems } = mended;
  const repeat = repeatCommand(options, request.settings);
  for (const { pkg, remedies = [] } of results) {
    for (const remedy of remedies) terminal.print(`${pkg.name} still needs a remedy: ${remedy}`);
  }
  printTroubles(terminal, results, repeat);
  for (const problem of problems) terminal.printDiagnostic(problem);
  const ok = succeeded(results) && problems.length === 0;
  const seconds = elapsed();
  if (options.json) {
    const patch = diff && { patch: diff.patch.toString(), patchFolder: diff.folder };
    const [edits, reviews] = [real(journal.edits), real(journal.reviews)];
    printJson({
      ...buildJson(results, seconds, repeat),
      ok,
      edits,
      reviews,
      backups: journal.backups,
      problems,
      ...patch,
    });
  } else {
    const edits = `${count(journal.edits.length, "edit")} in ${count(journal.originals.size, "file")}`;
    const summary = `${edits}, ${journal.reviews.length} to review; ${summaryLine(results, seconds)}`;
    const text = [...lists(), summary].join("\n");
    if (diff === undefined) process.stdout.write(`${text}\n`);
    else {
      terminal.print(text);
      if (diff.patch.length > 0) terminal.print(`nothing was edited: apply this with patch -p1 in ${diff.folder}`);
      process.stdout.write(diff.patch);
    }
  }
  return ok ? exitStatus.success : exitStatus.failure;
}

/** Failures are the way of every round but the last, so a round gets one line. */
function showRounds(terminal: Terminal, options: FixOptions): (event: FixEvent) => void {
  let progress = new BuildProgress(terminal, options);
  let round = 0;
  return (event) => {
    if (event.kind === "round-ended") {
      terminal.stopLive();
      terminal.print(`build ${++round}: ${event.fixes === 0 ? "nothing to edit" : count(event.fixes, "edit")}`);
      progress = new BuildProgress(terminal, options);
    } else if (event.kind !== "package-ended" || options.verbose || options.explain) progress.show(event);
  };
}

function listing(edits: readonly Entry[], reviews: readonly Entry[], { backups }: Journal): string[] {
  const lines = (title: string, items: readonly string[]): string[] =>
    items.length === 0 ? [] : [`${title}:`, ...items.map((item) => `  ${item}`)];
  const told = ({ file, line, reason, rule }: Entry): string => `${displayPath(file)}:${line}: ${reason} [${rule}]`;
  const kept = backups.map(({ file, copy }) => `${displayPath(file)}: ${displayPath(copy)}`);
  return [...lines("Edits", edits.map(told)), ...lines("Backups", kept), ...lines("To review", reviews.map(told))];
}

/** The copy is gone by the time that anybody reads of it, and its logs with it. */
function withoutCopy({ results, problems }: Mended, copy: ScratchCopy): Mended {
  const real = <T>(value: T): T => JSON.parse(copy.withOriginalPaths(JSON.stringify(value))) as T;
  return {
    problems: real(problems),
    results: results.map(({ pkg, failure, warnings = [], ...rest }) => ({
      ...rest,
      pkg: Object.create(pkg, { dir: { value: real(pkg.dir) } }) as typeof pkg,
      warnings: real(warnings),
      failure: failure && real({ ...failure, log: undefined }),
    })),
  };
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
