import { setTimeout as sleep } from "node:timers/promises";
import type { Supervision } from "../../system/action.js";
import { diagnostic, type Diagnostic } from "../../system/diagnostic.js";
import { realPath } from "../../system/paths.js";
import { writtenFiles } from "../freshness/ledger.js";
import { ABSENT, subjectOf, type Probe } from "../freshness/probes.js";
import { Authorship, type Change } from "./authorship.js";
import { Surveyor, type Scope, type Survey } from "./survey.js";

export type WatchEvent =
  | { readonly kind: "waiting" }
  | { readonly kind: "changed"; readonly reason: string; readonly others: number }
  | { readonly kind: "diagnostic"; readonly diagnostic: Diagnostic };

/** What a run tells the watcher, to keep it from taking the run's work for edits. */
export interface RunTraces {
  /** What it wrote, beyond the files in the packages' ledgers. */
  readonly outputs: readonly string[];
  /** When its last command ended, as `Date.now()` counts. */
  readonly quietSince: number;
}

/** Polling, unlike inotify, has no limit on folders and sees through network and container mounts. */
const POLL_MS = 300;
/** A large workspace is polled less often, so that waiting takes about this share of a core. */
const POLL_SHARE = 0.05;
/** An editor or a checkout writes in bursts, which get this long to end. */
const SETTLE_MS = 60;
const MAX_SETTLES = 20;

/** Calls `run` now, and again after each change to what it depends on. Ends when the signal fires. */
export async function watch(
  scope: Scope,
  run: () => Promise<RunTraces>,
  supervision: Supervision<WatchEvent>,
): Promise<void> {
  try {
    await new Watcher(scope, supervision).loop(run);
  } catch (error) {
    if (!supervision.signal.aborted) throw error;
  }
}

class Watcher {
  readonly #surveyor: Surveyor;
  readonly #authorship = new Authorship();

  constructor(
    scope: Scope,
    private readonly supervision: Supervision<WatchEvent>,
  ) {
    this.#surveyor = new Surveyor(scope);
  }

  async loop(run: () => Promise<RunTraces>): Promise<never> {
    const { signal, report } = this.supervision;
    for (let before = this.#surveyor.survey(); ;) {
      const began = Date.now();
      const earlierOutputs = outputsOf(before);
      const traces = await run();
      signal.throwIfAborted();
      this.#surveyor.forget();
      const after = this.#surveyor.survey();
      const outputs = new Set([...earlierOutputs, ...outputsOf(after), ...traces.outputs.map(realPath)]);
      const changes = this.#changesDuring(before, after, began).filter(({ probe }) => !outputs.has(subjectOf(probe)));

      let edits = this.#editsAmong(changes, after, traces);
      if (edits.length === 0) report({ kind: "waiting" });
      before = await this.#settled(edits.length === 0 ? await this.#nextChange(after) : after);
      const later = differences(after, before);
      this.#authorship.edited(later);
      edits = [...edits, ...later];
      report({ kind: "changed", ...describe(edits, before) });
    }
  }

  /** Leaves out what the builds have already taken in, such as a folder that their own outputs came to. */
  #changesDuring(before: Survey, after: Survey, began: number): Change[] {
    const agreed = new Map<Probe, boolean>();
    for (const [probe, answer] of after.packages.flatMap((pkg) => this.#surveyor.recorded(pkg))) {
      const now = after.answers.get(probe) ?? ABSENT;
      // An answer about a file starts with its change time.
      const agrees = answer === undefined ? !(parseFloat(now) >= began) : answer === now;
      agreed.set(probe, agrees && agreed.get(probe) !== false);
    }
    return differences(before, after).filter(({ probe }) => {
      // The stamps may no longer ask about what is still there.
      if (!after.answers.has(probe)) return after.observer?.observe(probe) === ABSENT;
      // Only for a file that has just come into view do the stamps tell whether it changed.
      return !agreed.get(probe) || (probe.startsWith("file:") && before.answers.has(probe));
    });
  }

  #editsAmong(changes: readonly Change[], after: Survey, { quietSince }: RunTraces): Change[] {
    const isLate = ({ probe, after }: Change): boolean => probe.startsWith("file:") && parseFloat(after) > quietSince;
    const late = changes.filter(isLate);
    const { edits, dropped } = this.#authorship.judge(
      changes.filter((change) => !isLate(change)),
      after.answers.keys(),
    );
    this.#authorship.edited(late);
    if (dropped.length > 0) {
      const message = `${describe(dropped, after).reason} during the run again, so the run is taken to have written it`;
      const hint = "if you edited it, save it once more";
      this.supervision.report({ kind: "diagnostic", diagnostic: diagnostic("note", message, { hint }) });
    }
    return [...edits, ...late];
  }

  async #nextChange(last: Survey): Promise<Survey> {
    for (let pause = POLL_MS; ;) {
      await sleep(pause, undefined, { signal: this.supervision.signal });
      // Time on the processor, so that a busy machine does not also make the pause long.
      const used = process.cpuUsage();
      const now = this.#surveyor.survey();
      if (differences(last, now).length > 0) return now;
      const { user, system } = process.cpuUsage(used);
      pause = Math.max(POLL_MS, (user + system) / 1000 / POLL_SHARE);
    }
  }

  async #settled(first: Survey): Promise<Survey> {
    let last = first;
    for (let count = 0; count < MAX_SETTLES; count++) {
      await sleep(SETTLE_MS, undefined, { signal: this.supervision.signal });
      const now = this.#surveyor.survey();
      if (differences(last, now).length === 0) break;
      last = now;
    }
    return last;
  }
}

function outputsOf({ packages }: Survey): string[] {
  return packages.flatMap(({ dir }) => writtenFiles(dir));
}

function differences(earlier: Survey, later: Survey): Change[] {
  return [...new Set([...earlier.answers.keys(), ...later.answers.keys()])]
    .map((probe) => ({
      probe,
      before: earlier.answers.get(probe) ?? ABSENT,
      after: later.answers.get(probe) ?? ABSENT,
    }))
    .filter(({ before, after }) => before !== after);
}

/** Names a file where there is one, since that is what a person changed. */
function describe(changes: readonly Change[], { observer }: Survey): { reason: string; others: number } {
  const files = changes.filter(({ probe }) => probe.startsWith("file:"));
  const [first, ...others] = files.length > 0 ? files : changes;
  return {
    reason: (first && observer?.explain(first.probe, first.before)) ?? "the workspace changed",
    others: others.length,
  };
}
