// Replays a recorded build through the real scheduler on a simulated clock, for more jobs than a machine has cores.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { PlannedPackage } from "../src/make/plan.js";
import { schedule, type HeadersReady } from "../src/make/scheduling/schedule.js";
import { buildTree } from "../src/system/places.js";
import type { Package } from "../src/workspace/package.js";
import type { Site } from "./site.js";
import { tsbuild } from "./tools.js";

/** One package's part of a build, in seconds. */
export interface Recorded {
  readonly name: string;
  readonly after: readonly string[];
  /** All that is neither a compile nor a link. It is replayed as coming first. */
  readonly setup: number;
  readonly compiles: readonly number[];
  readonly links: readonly number[];
}

/** Builds with one job, so that no duration holds a wait. */
export async function record(site: Site): Promise<Recorded[]> {
  const { stdout } = await site.time(tsbuild("make", "-j1", "--json"));
  await site.verifyBuild();
  const { packages } = JSON.parse(stdout) as { packages: { name: string; path: string; seconds: number }[] };
  return site.workload.map(({ name, siblings }) => {
    const { path = "", seconds = 0 } = packages.find((each) => each.name === name) ?? {};
    const log = readFileSync(join(buildTree({ dir: path }), ".ninja_log"), "utf8");
    const edges = [...log.matchAll(/^(\d+)\t(\d+)\t\d+\t(.*)\t/gm)].map(([, start, end, output = ""]) => ({
      isCompile: output.endsWith(".o"),
      seconds: (Number(end) - Number(start)) / 1000,
    }));
    const times = (isCompile: boolean): number[] =>
      edges.flatMap((edge) => (edge.isCompile === isCompile ? edge.seconds : []));
    const setup = Math.max(0, seconds - edges.reduce((sum, edge) => sum + edge.seconds, 0));
    return { name, after: siblings, setup, compiles: times(true), links: times(false) };
  });
}

/** A clock, and the job budget that all packages share. */
class Machine {
  now = 0;
  readonly #ends: { readonly time: number; readonly wake: () => void }[] = [];
  readonly #waiting: (() => void)[] = [];

  constructor(private free: number) {}

  async run(seconds: number): Promise<void> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((wake) => this.#waiting.push(wake));
    await new Promise<void>((wake) => this.#ends.push({ time: this.now + seconds, wake }));
    const next = this.#waiting.shift();
    if (next === undefined) this.free++;
    else next();
  }

  /** Moves the clock to each end in turn, until nothing runs. */
  async runOut(): Promise<void> {
    for (await nextTurn(); this.#ends.length > 0; await nextTurn()) {
      const [first] = this.#ends.sort((a, b) => a.time - b.time).splice(0, 1);
      this.now = first?.time ?? this.now;
      first?.wake();
    }
  }
}

/** The seconds that the build would take. Without head starts, a package waits until its dependencies have linked. */
export async function replay(timeline: readonly Recorded[], jobs: number, headStarts: boolean): Promise<number> {
  const machine = new Machine(jobs);
  const packages = new Map(timeline.map(({ name }) => [name, { name } as Package]));
  const recorded = new Map(
    timeline.map((each): [PlannedPackage, Recorded] => {
      const [pkg, ...after] = [each.name, ...each.after].map((name) => packages.get(name)) as [Package, ...Package[]];
      return [{ pkg, after, requested: true, recipe: { kind: "cmake", args: [] } }, each];
    }),
  );
  const compiled = new Set<PlannedPackage>();
  const compile = async (planned: PlannedPackage, headersReady: HeadersReady): Promise<void> => {
    const { setup = 0, compiles = [] } = recorded.get(planned) ?? {};
    await machine.run(setup);
    if (headStarts) headersReady();
    await Promise.all(compiles.map((seconds) => machine.run(seconds)));
    compiled.add(planned);
  };
  const build = async (planned: PlannedPackage, headersReady: HeadersReady): Promise<void> => {
    if (!compiled.has(planned)) await compile(planned, headersReady);
    for (const seconds of recorded.get(planned)?.links ?? []) await machine.run(seconds);
  };
  const worker = { build, startAhead: headStarts ? compile : () => Promise.resolve() };
  await Promise.all([schedule([...recorded.keys()], jobs, worker, new AbortController().signal), machine.runOut()]);
  return machine.now;
}
