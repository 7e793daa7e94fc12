import { setTimeout as sleep } from "node:timers/promises";
import type { Supervision } from "../../system/action.js";
import { diagnostic, type Diagnostic } from "../../system/diagnostic.js";
import { realPath } from "../../system/paths.js";
import { ABSENT, keyOf, type Change, type Probe } from "../freshness/probes.js";
import { reasonFor } from "../freshness/reasons.js";
import { writtenFiles } from "../outputs/ledger.js";
import { Authorship } from "./authorship.js";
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
      const changes = this.#changesDuring(before, after, began).filter(({ subject }) => !outputs.has(subject));

      let edits = this.#editsAmong(changes, after, traces);
      const isQuiet = edits.length === 0 && before.layout === after.layout;
      if (isQuiet) report({ kind: "waiting" });
      before = await this.#settled(isQuiet ? await this.#nextChange(after) : after);
      const later = differences(after, before);
      this.#authorship.edited(later);
      edits = [...edits, ...later];
      report({ kind: "changed", ...describe(edits) });
    }
  }

  /** Leaves out what the builds have already taken in, such as a folder that their own outputs came to. */
  #changesDuring(before: Survey, after: Survey, began: number): Change[] {
    const agreed = new Map<string, boolean>();
    for (const asked of after.packages.flatMap((pkg) => this.#surveyor.recorded(pkg))) {
      const key = keyOf(asked);
      const now = after.facts.get(key)?.answer ?? ABSENT;
      const agrees = asked.answer === undefined ? changedAt(asked, after) < began : asked.answer === now;
      agreed.set(key, agrees && agreed.get(key) !== false);
    }
    return differences(before, after).filter((change) => {
      const key = keyOf(change);
      // The stamps may no longer ask about what is still there.
      if (!after.facts.has(key)) return after.observer?.answer(change) === ABSENT;
      // Only for a file that has just come into view do the stamps tell whether it changed.
      return !agreed.get(key) || (change.kind === "file" && before.facts.has(key));
    });
  }

  #editsAmong(changes: readonly Change[], after: Survey, { quietSince }: RunTraces): Change[] {
    const isLate = (change: Change): boolean => change.kind === "file" && changedAt(change, after) > quietSince;
    const late = changes.filter(isLate);
    const { edits, dropped } = this.#authorship.judge(
      changes.filter((change) => !isLate(change)),
      after.facts.values(),
    );
    this.#authorship.edited(late);
    if (dropped.length > 0) {
      const message = `${describe(dropped).reason} during the run again, so the run is taken to have written it`;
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
      if (!isSame(last, now)) return now;
      const { user, system } = process.cpuUsage(used);
      pause = Math.max(POLL_MS, (user + system) / 1000 / POLL_SHARE);
    }
  }

  async #settled(first: Survey): Promise<Survey> {
    let last = first;
    for (let count = 0; count < MAX_SETTLES; count++) {
      await sleep(SETTLE_MS, undefined, { signal: this.supervision.signal });
      const now = this.#surveyor.survey();
      if (isSame(last, now)) break;
      last = now;
    }
    return last;
  }
}

function outputsOf({ packages }: Survey): string[] {
  return packages.flatMap(writtenFiles);
}

function changedAt({ subject }: Probe, { observer }: Survey): number {
  return observer?.state(subject)?.ctimeMs ?? 0;
}

function isSame(earlier: Survey, later: Survey): boolean {
  return earlier.layout === later.layout && differences(earlier, later).length === 0;
}

function differences(earlier: Survey, later: Survey): Change[] {
  return [...new Map([...earlier.facts, ...later.facts])]
    .map(([key, fact]) => ({
      ...fact,
      answer: earlier.facts.get(key)?.answer ?? ABSENT,
      now: later.facts.get(key)?.answer ?? ABSENT,
    }))
    .filter(({ answer, now }) => answer !== now);
}

/** Names a file where there is one, since that is what a person changed. */
function describe(changes: readonly Change[]): { reason: string; others: number } {
  const files = changes.filter(({ kind }) => kind === "file");
  const [first, ...others] = files.length > 0 ? files : changes;
  return { reason: first === undefined ? "the workspace changed" : reasonFor(first), others: others.length };
}
