// `npm run bench`: times tsbuild beside the stock tools, on workloads that it makes in a temporary folder.
import { Command, InvalidArgumentError } from "commander";
import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { exitStatus, printJson, wholeNumber } from "../src/cli/command.js";
import { catkinForm, floorForm, hasFloor, rosbuildForm, writeFiles } from "./forms.js";
import { measure, type Phase, type Trial } from "./measure.js";
import { describeMachine, markdown, resultOf, Samples } from "./results.js";
import { rows, type Row } from "./rows.js";
import { cli, TOOLS } from "./tools.js";
import { WORKLOAD_NAMES, workloadNamed } from "./workloads.js";
import { record, replay } from "./replay.js";
import { Site } from "./site.js";

interface Options {
  readonly only?: readonly string[];
  readonly tools?: readonly string[];
  readonly runs: number;
  readonly json?: boolean;
  readonly replay?: string;
  readonly write?: readonly string[];
}

const rowNames = rows.map(({ name }) => name);
const command: Command = new Command("npm run bench --")
  .description("Time tsbuild beside the stock tools. Exits with 1 if a tool fails, but not for a missed target.")
  .option("--only <rows>", `rows, or their first words: ${rowNames.join(", ")}`, oneOrMoreOf(rowNames))
  .option("--tools <tools>", `of ${TOOLS.join(", ")}`, oneOrMoreOf(TOOLS))
  .option("--runs <n>", "how many times to take each measurement", wholeNumber(1), 3)
  .option("--json", "print every sample and figure as JSON")
  .option("--write <name folder...>", `only write a workload (${WORKLOAD_NAMES}), in each of its forms`)
  .option("--replay <name>", "only build a workload once, and replay that through the scheduler with more jobs")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? exitStatus.success : exitStatus.usage))
  .parse();

function oneOrMoreOf(known: readonly string[]): (text: string) => string[] {
  return (text) =>
    text.split(",").flatMap((word) => {
      const matches = known.filter((name) => name === word || name.startsWith(`${word}-`));
      if (matches.length === 0) throw new InvalidArgumentError(`Choose from ${known.join(", ")}.`);
      return matches;
    });
}

function write([name = "", folder]: readonly string[]): void {
  const workload = workloadNamed(name);
  if (workload === undefined || folder === undefined) command.error(`give one of ${WORKLOAD_NAMES}, then a folder`);
  for (const form of [rosbuildForm, catkinForm, ...(hasFloor(workload) ? [floorForm] : [])]) {
    // npm runs scripts in the project's folder, and says here where the user was.
    const root = resolve(process.env.INIT_CWD ?? ".", folder, form.name);
    writeFiles(root, form.files(workload));
    console.log(root);
  }
}

async function showReplay(name: string): Promise<void> {
  const workload = workloadNamed(name) ?? command.error(`give one of ${WORKLOAD_NAMES}`);
  const site = new Site(realpathSync(tmpdir()), workload, rosbuildForm, new AbortController().signal);
  const timeline = await record(site).finally(() => site.remove());
  for (const jobs of [2, 16, 64]) {
    const [waiting, ahead] = [await replay(timeline, jobs, false), await replay(timeline, jobs, true)];
    console.log(`${jobs} jobs: ${ahead.toFixed(1)} s, and ${waiting.toFixed(1)} s without head starts`);
  }
}

/** Rows share their builds: a no-op follows the cold build that another row times. */
function trialsFor(chosen: readonly Row[], tools: readonly string[]): Trial[] {
  const trials = new Map<string, Trial & { phases: Set<Phase> }>();
  for (const { workload, tool, phase } of chosen.flatMap(({ quantities }) => quantities)) {
    const key = `${workload} ${tool}`;
    const trial = trials.get(key) ?? { workload, tool, phases: new Set() };
    if (tools.includes(tool)) trials.set(key, trial);
    trial.phases.add(phase);
  }
  return [...trials.values()];
}

async function bench({ only = rowNames, tools = TOOLS, runs, json }: Options): Promise<number> {
  if (!existsSync(cli)) command.error(`${cli} is missing: run "npm run build" first`);
  const chosen = rows.filter(({ name }) => only.includes(name));
  const trials = trialsFor(chosen, tools);
  const machine = describeMachine();
  const samples = new Samples();
  const failures = new Map<Trial, string>();
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "tsbuild-bench-")));
  const interruption = new AbortController();
  const { signal } = interruption;
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => interruption.abort());

  // Tools take turns within each run, so that a slow spell of the machine falls on all of them.
  for (let run = 1; run <= runs; run++) {
    for (const trial of trials) {
      if (signal.aborted || failures.has(trial)) continue;
      const { workload, tool } = trial;
      const note = (phase: Phase, value: number): void => {
        samples.of({ workload, tool, phase }).push(value);
        process.stderr.write(` ${phase} ${value.toFixed(3)}`);
      };
      process.stderr.write(`[${run}/${runs}] ${workload}, ${tool}:`);
      await measure(trial, { scratch, signal, record: note }).catch((error: Error) => {
        if (signal.aborted) return;
        failures.set(trial, `${workload}, ${tool}: ${error.message}`);
        process.stderr.write(` FAILED: ${error.message}`);
      });
      process.stderr.write("\n");
    }
  }
  rmSync(scratch, { recursive: true, force: true });

  const results = chosen.map((row) => resultOf(row, samples));
  if (json) printJson({ machine, runs, rows: results, failures: [...failures.values()] });
  else process.stdout.write(markdown(results, machine, runs));
  if (signal.aborted) return exitStatus.interrupted;
  return failures.size > 0 ? exitStatus.failure : exitStatus.success;
}

const options = command.opts<Options>();
if (options.write) write(options.write);
else if (options.replay) await showReplay(options.replay);
else process.exitCode = await bench(options);
