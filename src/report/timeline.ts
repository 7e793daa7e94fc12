import type { RunRecord, Span } from "./recording.js";

/** A package's build, or one test. */
export interface Stage {
  readonly pkg: string;
  readonly test?: string;
  readonly spans: readonly Span[];
}

export function actionName({ action: { pkg, step, label } }: Span): string {
  return `${pkg}: ${step}${label === undefined ? "" : ` ${label}`}`;
}

export function duration(spans: readonly Span[]): number {
  return spans.reduce((sum, { start, end }) => sum + end - start, 0);
}

function isTesting({ action: { step } }: Span): boolean {
  return step === "test" || step === "node";
}

export function byPackage(spans: readonly Span[]): Map<string, Span[]> {
  const groups = new Map<string, Span[]>();
  for (const span of spans) groups.set(span.action.pkg, [...(groups.get(span.action.pkg) ?? []), span]);
  return groups;
}

/** Deals spans, sorted by their start, into the fewest lanes in which none overlap. */
export function lanesOf(spans: readonly Span[]): Span[][] {
  const lanes: Span[][] = [];
  for (const span of spans) {
    const free = lanes.find((lane) => (lane.at(-1)?.end ?? 0) <= span.start);
    if (free === undefined) lanes.push([span]);
    else free.push(span);
  }
  return lanes;
}

/**
 * The work that no number of packages at once would overlap: the chain of dependencies that took longest to build,
 * and then the longest test, since tests start when the whole build has ended.
 */
export function criticalPath({ plan, spans }: Pick<RunRecord, "plan" | "spans">): Stage[] {
  const work = byPackage(spans.filter((span) => !isTesting(span)));
  const chains = new Map<string, Chain>();
  for (const { pkg, after } of plan) {
    const own = work.get(pkg.name) ?? [];
    const below = longest(after.flatMap(({ name }) => chains.get(name) ?? []));
    // A head start runs beside the dependencies, so only the longer of the two is on the path.
    const isAheadLonger = duration(own.filter(({ action }) => action.isAhead)) > (below?.length ?? 0);
    const previous = isAheadLonger ? undefined : below;
    const stage = { pkg: pkg.name, spans: own.filter(({ action }) => isAheadLonger || !action.isAhead) };
    chains.set(pkg.name, { stage, previous, length: (previous?.length ?? 0) + duration(stage.spans) });
  }
  const stages: Stage[] = [];
  for (let link = longest([...chains.values()]); link?.length; link = link.previous) stages.unshift(link.stage);

  const tests = spans.filter(({ action }) => action.step === "test");
  const [slowest] = tests.sort((a, b) => duration([b]) - duration([a]));
  return slowest ? [...stages, { pkg: slowest.action.pkg, test: slowest.action.label, spans: [slowest] }] : stages;
}

interface Chain {
  readonly stage: Stage;
  readonly previous?: Chain;
  readonly length: number;
}

/** The first of equals, so that a chain does not run on into packages that had no work. */
function longest(chains: readonly Chain[]): Chain | undefined {
  return chains.reduce<Chain | undefined>(
    (best, each) => (best && best.length >= each.length ? best : each),
    undefined,
  );
}
