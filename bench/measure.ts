// Takes the measurements. A time counts only once the command has succeeded and its outputs have been checked.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { rosbuildForm, writeFiles, type Form } from "./forms.js";
import { Site, type Launch } from "./site.js";
import { builders, stock, tsbuild, type Builder, type Tool } from "./tools.js";
import { layeredMain, workloadNamed } from "./workloads.js";

/** Seconds, except `memory`, which is megabytes. */
export type Phase = "cold" | "no-op" | "edit" | "memory" | "pack" | "run" | "plan";

/** What one tool is to do with one workload. */
export interface Trial {
  readonly workload: string;
  readonly tool: Tool;
  readonly phases: ReadonlySet<Phase>;
}

export interface Bench {
  readonly scratch: string;
  readonly signal: AbortSignal;
  readonly record: (phase: Phase, value: number) => void;
}

/** A short command is repeated within a run, up to these limits, because its time is mostly noise. */
const REPEATS = 7;
const REPEAT_SECONDS = 1.5;

export async function measure(trial: Trial, bench: Bench): Promise<void> {
  const { tool, phases } = trial;
  const atSite = async (form: Form, work: (site: Site) => Promise<void>): Promise<void> => {
    const site = new Site(bench.scratch, workloadNamed(trial.workload) ?? [], form, bench.signal);
    await work(site).finally(() => site.remove());
  };
  for (const phase of ["pack", "run", "plan"] as const) {
    if (!phases.has(phase)) continue;
    await atSite(rosbuildForm, async (site) => {
      // The first run fills the file cache, and rospack's.
      await commands[phase](site, tool);
      await repeat(bench, phase, () => commands[phase](site, tool));
    });
  }
  if (isBuilder(tool) && (["cold", "no-op", "edit", "memory"] as const).some((phase) => phases.has(phase))) {
    await atSite(builders[tool].form, (site) => measureBuilds(site, builders[tool].launch(site), phases, bench));
  }
}

function isBuilder(tool: Tool): tool is Builder {
  return tool in builders;
}

async function repeat({ record }: Bench, phase: Phase, once: (count: number) => Promise<number>): Promise<void> {
  for (let count = 1, spent = 0; count <= REPEATS && spent < REPEAT_SECONDS; count++) {
    const seconds = await once(count);
    record(phase, seconds);
    spent += seconds;
  }
}

async function measureBuilds(site: Site, plain: Launch, phases: ReadonlySet<Phase>, bench: Bench): Promise<void> {
  const memoryFile = join(site.root, "..", "peak-memory");
  const launch = phases.has("memory") ? notingMemory(plain, memoryFile) : plain;
  let megabytes = 0;
  const build = async (verify: () => Promise<void> = () => site.verifyBuild()): Promise<number> => {
    const { seconds } = await site.time(launch);
    if (phases.has("memory")) megabytes = Math.max(megabytes, (Number(readFileSync(memoryFile, "utf8")) * 1024) / 1e6);
    await verify();
    return seconds;
  };

  bench.record("cold", await build());
  if (phases.has("no-op") || phases.has("memory")) await repeat(bench, "no-op", () => build());
  if (phases.has("memory")) bench.record("memory", megabytes);

  const leaf = site.workload.at(-1);
  const program = leaf?.programs[0];
  if (!phases.has("edit") || leaf === undefined || program === undefined) return;
  await repeat(bench, "edit", (count) => {
    // Each edit is new, so that no compiler cache has seen it.
    writeFiles(join(site.root, site.form.packageFolder(leaf)), { [program.source]: layeredMain(leaf.name, count) });
    return build(() => site.verifyProgram(leaf, { ...program, prints: String(Number(program.prints) + count) }));
  });
}

function notingMemory({ argv: [node = "", ...args], env }: Launch, file: string): Launch {
  const probe = new URL("peak-memory.js", import.meta.url).href;
  return { argv: [node, "--import", probe, ...args], env: { ...env, PEAK_MEMORY_FILE: file } };
}

/** The commands that need no build first. Each gives its seconds. */
const commands = {
  async pack(site: Site, tool: Tool): Promise<number> {
    const args = ["libs-only-l", site.workload[0]?.name ?? ""];
    const launch = tool === "tsbuild" ? tsbuild("pack", ...args) : stock(site, ["rospack", ...args]);
    const { seconds, stdout } = await site.time(launch);
    if (!/\b(lib)?roscpp\b/.test(stdout)) throw new Error(`roscpp is not among the libraries: ${stdout}`);
    return seconds;
  },

  async run(site: Site, tool: Tool): Promise<number> {
    const [file, mark] = ["trivial/test/trivial.test", "trivial/test/ran"];
    rmSync(join(site.root, mark), { force: true });
    const { seconds } = await site.time(tool === "tsbuild" ? tsbuild("rostest", file) : stock(site, ["rostest", file]));
    site.verifyExists(mark);
    return seconds;
  },

  async plan(site: Site, tool: Tool): Promise<number> {
    if (tool === "node") return (await site.time({ argv: [process.execPath, "-e", ""] })).seconds;
    const { seconds, stdout } = await site.time(tsbuild("make", "--dry-run", "--json"));
    const { packages } = JSON.parse(stdout) as { packages: { status: string }[] };
    const planned = packages.filter(({ status }) => status === "would-build").length;
    if (planned !== site.workload.length) throw new Error(`${planned} of ${site.workload.length} were planned`);
    return seconds;
  },
};
